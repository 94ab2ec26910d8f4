#include "tools/problems/convexify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/check/verification.hpp"
#include "tools/problems/formats/rounding.hpp"
#include "tools/problems/formats/stored_matrix.hpp"

namespace sparsecube {
namespace {

/// The most that each entry may be off. Files hold Q, or the coefficients of xᵀQx or of half of it,
/// so the digits are judged in each of those scales.
std::vector<double> rounding_errors(const std::vector<Entry>& entries) {
  std::vector<double> errors(entries.size());
  std::vector<double> written(entries.size());
  for (const auto& [on, off] : {std::pair(1.0, 1.0), {1.0, 2.0}, {0.5, 0.5}, {0.5, 1.0}}) {
    const auto factor = [&, on = on, off = off](std::size_t k) {
      return entries[k].row == entries[k].column ? on : off;
    };
    for (std::size_t k = 0; k < entries.size(); ++k) written[k] = factor(k) * entries[k].value;
    if (!all_finite(written)) continue;
    const Rounding rounding(written);
    for (std::size_t k = 0; k < entries.size(); ++k) {
      errors[k] = std::max({errors[k], rounding.error(written[k]) / factor(k),
                            rounding.noise() * std::abs(entries[k].value)});
    }
  }
  return errors;
}

/// What must be added to each diagonal entry to outweigh the errors of its row, by Gershgorin's
/// theorem in the units that make the diagonal one. `entries` start with the diagonal.
std::vector<double> diagonal_slack(const std::vector<Entry>& entries, Index order) {
  const std::vector<double> errors = rounding_errors(entries);
  const auto size = [&](Index j) { return std::sqrt(std::abs(entries[j].value) + errors[j]); };
  std::vector<double> slack(order);
  for (std::size_t k = 0; k < entries.size(); ++k) {
    const auto [i, j, value] = entries[k];
    if (value == 0 || size(i) == 0 || size(j) == 0) continue;
    slack[i] += errors[k] * size(i) / size(j);
    if (i == j) continue;
    slack[j] += errors[k] * size(j) / size(i);
    for (const Index end : {i, j}) {
      if (entries[end].value == 0) slack[end] = std::max(slack[end], errors[end]);
    }
  }
  return slack;
}

std::vector<Entry> diagonal_first(const SparseMatrix& lower) {
  std::vector<Entry> entries;
  entries.reserve(lower.rows + lower.nonzeros());
  for (Index j = 0; j < lower.rows; ++j) entries.push_back({j, j, value_at(lower, j, j)});
  for (const Entry& entry : entries_of(lower)) {
    if (entry.row != entry.column) entries.push_back(entry);
  }
  return entries;
}

}  // namespace

void mend_rounded_convexity(Program& program, const std::string& name, Warnings& warnings) {
  if (is_convex(program)) return;
  const SymmetricMatrix stated = program.quadratic;
  const Index order = stated.order();
  const std::vector<double> slack = diagonal_slack(diagonal_first(stated.lower), order);
  if (!all_finite(slack)) return;
  const auto is_convex_with = [&](double share) {
    std::vector<Entry> entries = entries_of(stated.lower);
    for (Index j = 0; j < order; ++j) {
      if (slack[j] > 0) entries.push_back({j, j, (program.maximize ? -share : share) * slack[j]});
    }
    program.quadratic = {assemble(order, order, entries)};
    return all_finite(program.quadratic.lower.values) && is_convex(program);
  };
  double share = 0.99;
  if (!is_convex_with(share)) {
    program.quadratic = stated;
    return;
  }
  while (share > 1e-3 && is_convex_with(share / 2)) share /= 2;
  is_convex_with(share);
  warnings.push_back(fmt::format(
      "{}: the objective is not {}, but by no more than the rounding of the file's digits; to "
      "make it so, the diagonal of Q was {} by at most {:.2g}",
      name, program.maximize ? "concave" : "convex", program.maximize ? "lowered" : "raised",
      share * *std::max_element(slack.begin(), slack.end())));
}

}  // namespace sparsecube
