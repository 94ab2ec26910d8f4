#include "tools/problems/forms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/problems/formats/symmetry.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

/// A number of entries in the lower triangle of A·Aᵀ that is over `most` only if the true one is.
double normal_entries(const SparseMatrix& a, double most) {
  double upper_bound = a.rows;
  for (Index j = 0; j < a.columns(); ++j) {
    const double clique = a.pattern.size(j) * (a.pattern.size(j) + 1.0) / 2;
    if (clique > most) return clique;
    upper_bound += clique;
  }
  if (upper_bound <= most) return upper_bound;
  const Lists by_row = transpose(a.pattern, a.rows);
  std::vector<Index> seen_in(a.rows, -1);
  Count count = a.rows;
  for (Index i = 0; i < a.rows && static_cast<double>(count) <= most; ++i) {
    for (const Index j : by_row[i]) {
      const auto rows = a.rows_of(j);
      for (auto other = rows.rbegin(); *other > i; ++other) {
        count += seen_in[*other] != i ? 1 : 0;
        seen_in[*other] = i;
      }
    }
  }
  return static_cast<double>(count);
}

SymmetricMatrix require_finite(SymmetricMatrix a, const std::string& what) {
  if (all_finite(a.lower.values)) return a;
  throw InputError(what + " overflows; scale the values down");
}

/// Raises each diagonal entry that does not dominate its row, and returns how many there were.
Index make_dominant(SparseMatrix& lower_with_diagonal) {
  SparseMatrix& a = lower_with_diagonal;
  std::vector<double> others(a.rows);
  Index raised = 0;
  for (Index j = 0; j < a.rows; ++j) {
    for (Count p = a.pattern.pointers[j] + 1; p < a.pattern.pointers[j + 1]; ++p) {
      others[j] += std::abs(a.values[p]);
      others[a.pattern.indices[p]] += std::abs(a.values[p]);
    }
    double& diagonal = a.values[a.pattern.pointers[j]];
    if (diagonal > others[j]) continue;
    diagonal = others[j] + std::max(1.0, 1e-8 * others[j]);
    ++raised;
  }
  return raised;
}

SymmetricMatrix sum_form(const SparseMatrix& a, const std::string& name, Warnings& warnings) {
  std::vector<Entry> entries = entries_of(a);
  for (Entry& entry : entries) {
    if (entry.row < entry.column) std::swap(entry.row, entry.column);
    if (entry.row == entry.column) entry.value *= 2;
  }
  for (Index j = 0; j < a.rows; ++j) entries.push_back({j, j, 0});
  SparseMatrix lower = assemble(a.rows, a.rows, entries);
  if (const Index raised = make_dominant(lower)) {
    warnings.push_back(fmt::format(
        "{}: diagonal entries of A + Aᵀ ({} of {}) were raised to make it diagonally dominant",
        name, raised, a.rows));
  }
  return require_finite({std::move(lower)}, name + ": A + Aᵀ");
}

std::string how_to_ask(const std::string& name, std::string_view form) {
  return fmt::format(R"({{"name": "{}", "form": "{}"}})", name, form);
}

void require_square(const SparseMatrix& a, const std::string& name) {
  if (a.rows == a.columns()) return;
  throw InputError(fmt::format(
      "{}: the matrix is rectangular ({} by {}); to factor A·Aᵀ + I, give the problem as {}", name,
      a.rows, a.columns(), how_to_ask(name, "aat")));
}

SparseMatrix lower_triangle(const StoredMatrix& whole, const std::string& name,
                            Warnings& warnings) {
  const SparseMatrix& a = whole.matrix;
  const std::optional<Asymmetry> odd = find_asymmetry(a, whole.written);
  if (!odd) return select_entries(a, [](const Entry& entry) { return entry.row >= entry.column; });
  if (odd->is_rounding) {
    warnings.push_back(rounding_warning(*odd, name + ": the matrix"));
    return symmetric_part(a);
  }
  const auto [i, j] = std::minmax(odd->entry.row, odd->entry.column);
  throw InputError(fmt::format(
      "{0}: the matrix is not symmetric: entry ({1},{2}) is {3}, but ({2},{1}) is {4}; give the "
      "problem as {5} for A + Aᵀ, or as {6} for A·Aᵀ + I",
      name, i + 1, j + 1, value_at(a, i, j), value_at(a, j, i), how_to_ask(name, "a-plus-at"),
      how_to_ask(name, "aat")));
}

}  // namespace

SymmetricMatrix symmetric_form(StoredMatrix stored, const Choice& choice, Warnings& warnings) {
  const std::string& name = choice.name;
  if (stored.matrix.rows == 0) throw InputError(name + ": the matrix has no rows");
  const std::string form = choice.options.has("form") ? choice.options.text("form") : "";
  if (form == "aat") return normal_form(both_triangles(std::move(stored)), name);
  require_square(stored.matrix, name);
  if (form == "a-plus-at") return sum_form(both_triangles(std::move(stored)), name, warnings);
  if (!stored.is_lower_triangle) stored.matrix = lower_triangle(stored, name, warnings);
  if (stored.is_pattern) return with_dominant_values(stored.matrix);
  return {std::move(stored.matrix)};
}

SymmetricMatrix normal_form(const SparseMatrix& a, const std::string& name) {
  require_within_limit("entries", normal_entries(a, static_cast<double>(limit("entries"))),
                       name + ": a lower bound on the number of entries in A·Aᵀ");
  return require_finite(normal_matrix(a, 1), name + ": A·Aᵀ");
}

SymmetricMatrix with_dominant_values(const SparseMatrix& lower_pattern) {
  SparseMatrix lower{.rows = lower_pattern.rows};
  for (Index j = 0; j < lower.rows; ++j) {
    lower.pattern.indices.push_back(j);
    for (const Index i : lower_pattern.rows_of(j)) {
      if (i != j) lower.pattern.indices.push_back(i);
    }
    lower.pattern.end_list();
  }
  lower.values.assign(lower.nonzeros(), -1);
  make_dominant(lower);
  return {std::move(lower)};
}

}  // namespace sparsecube
