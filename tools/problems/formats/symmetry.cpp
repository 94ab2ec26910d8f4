#include "tools/problems/formats/symmetry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/problems/formats/stored_matrix.hpp"

namespace sparsecube {
namespace {

/// Beside its row and column, a gap over this is a difference of substance, whatever the digits.
constexpr double most_relative_gap = 1e-2;

double gap_of(const Asymmetry& odd) { return std::abs(odd.entry.value - odd.mirror); }

bool is_explained(const Asymmetry& odd, const SparseMatrix& a, const Rounding& rounding) {
  const auto [i, j, value] = odd.entry;
  const double diagonal =
      std::sqrt(std::abs(value_at(a, i, i))) * std::sqrt(std::abs(value_at(a, j, j)));
  const double scale = std::max({std::abs(value), std::abs(odd.mirror), diagonal});
  const double digits = rounding.error(value) + rounding.error(odd.mirror);
  return gap_of(odd) <= std::min(digits, most_relative_gap * scale) + rounding.noise() * scale;
}

}  // namespace

std::optional<Asymmetry> find_asymmetry(const SparseMatrix& a, const WrittenDigits& written) {
  std::optional<Rounding> rounding;
  std::optional<Asymmetry> largest;
  for (Index j = 0; j < a.columns(); ++j) {
    for (Count p = a.pattern.pointers[j]; p < a.pattern.pointers[j + 1]; ++p) {
      const Index i = a.pattern.indices[p];
      Asymmetry odd{{i, j, a.values[p]}, value_at(a, j, i)};
      if (odd.entry.value == odd.mirror) continue;
      if (!rounding) rounding.emplace(a.values, written);
      odd.is_rounding = is_explained(odd, a, *rounding);
      if (!odd.is_rounding) return odd;
      if (!largest || gap_of(odd) > gap_of(*largest)) largest = odd;
    }
  }
  return largest;
}

SparseMatrix symmetric_part(const SparseMatrix& a) {
  std::vector<Entry> lower;
  for (const auto [i, j, value] : entries_of(a)) {
    if (value != value_at(a, j, i)) {
      lower.push_back({std::max(i, j), std::min(i, j), value / 2});
    } else if (i >= j) {
      lower.push_back({i, j, value});
    }
  }
  return assemble(a.rows, a.rows, lower);
}

std::string rounding_warning(const Asymmetry& asymmetry, std::string_view what) {
  const auto [i, j, value] = asymmetry.entry;
  return fmt::format(
      "{0} is symmetric only to within the rounding of its digits: at worst, entry ({1},{2}) is "
      "{3} and ({2},{1}) is {4}; the mean of each such pair is used",
      what, i + 1, j + 1, value, asymmetry.mirror);
}

}  // namespace sparsecube
