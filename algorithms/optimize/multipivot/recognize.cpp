#include "algorithms/optimize/multipivot/recognize.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "sim/errors.hpp"

namespace sparsecube {
namespace {

/// A row whose dominance is less than this share of its diagonal has none but for rounding.
constexpr double least_dominance = 1e-12;

std::string name_or_number(const std::vector<std::string>& names, Index k) {
  return names.empty() ? std::to_string(k + 1) : '"' + names[k] + '"';
}

class Recognizer {
 public:
  explicit Recognizer(const Program& stated) : stated_(stated), rows_(transpose(stated.matrix)) {}

  RecognizedProgram recognize() {
    if (stated_.is_quadratic()) throw InputError("the objective is quadratic");
    if (stated_.columns() < 1 || stated_.columns() > ConstraintSet::most_variables) {
      throw InputError(fmt::format("it has {} columns, and the method takes 1 to {}",
                                   stated_.columns(), ConstraintSet::most_variables));
    }
    sign_ = find_sign();
    sets_.resize(stated_.columns());
    for (Index i = 0; i < stated_.rows(); ++i) add_row(i);

    RecognizedProgram result{.sign = sign_};
    for (Index j = 0; j < stated_.columns(); ++j) {
      result.program.objective.push_back(weight(j));
      result.floors.push_back(sign_ > 0 ? stated_.column_lower[j] : -stated_.column_upper[j]);
      add_bound(j);
    }
    const auto sets = std::make_shared<const std::vector<ConstraintSet>>(std::move(sets_));
    result.program.constraints_of = [sets](Index j) { return (*sets)[j]; };
    return result;
  }

 private:
  std::string row(Index i) const { return "row " + name_or_number(stated_.row_names, i); }
  std::string column(Index j) const { return "column " + name_or_number(stated_.column_names, j); }
  /// The side towards which the objective pushes the stated variables, and the other.
  const char* pushed() const { return sign_ > 0 ? "above" : "below"; }
  const char* opposite() const { return sign_ > 0 ? "below" : "above"; }

  bool is_free(Index i) const {
    return stated_.row_lower[i] == -infinity && stated_.row_upper[i] == infinity;
  }
  /// What turns a row with one side into a ≤ row.
  double side(Index i) const { return stated_.row_upper[i] < infinity ? 1 : -1; }
  double gain(Index j) const { return (stated_.maximize ? 1 : -1) * stated_.objective[j]; }

  /// The place of the row's largest entry.
  Index diagonal_of(Index i) const {
    const std::span<const double> values = rows_.values_of(i);
    const auto largest = std::ranges::max_element(values, {}, [](double a) { return std::abs(a); });
    return static_cast<Index>(largest - values.begin());
  }

  /// The objective decides, or without one the first row.
  double find_sign() const {
    for (Index j = 0; j < stated_.columns(); ++j) {
      if (gain(j) != 0) return std::copysign(1, gain(j));
    }
    for (Index i = 0; i < stated_.rows(); ++i) {
      if (is_free(i) || rows_.values_of(i).empty()) continue;
      return std::copysign(1, side(i) * rows_.values_of(i)[diagonal_of(i)]);
    }
    return 1;
  }

  double weight(Index j) const {
    if (sign_ * gain(j) < 0) {
      throw InputError("the cost of " + column(j) + " has another sign than the costs before it");
    }
    return sign_ * gain(j);
  }

  void add_row(Index i) {
    const double lower = stated_.row_lower[i];
    const double upper = stated_.row_upper[i];
    const std::span<const Index> columns = rows_.rows_of(i);
    const std::span<const double> values = rows_.values_of(i);
    if (is_free(i) || (columns.empty() && lower <= 0 && upper >= 0)) return;
    if (columns.empty()) throw InputError(row(i) + " has no entries, and cannot be met");
    if (lower > -infinity && upper < infinity) {
      throw InputError(row(i) + " is an equation or a range, and not one inequality");
    }
    const Index diagonal = diagonal_of(i);
    require_dominance(i, diagonal);
    ConstraintSet& set = sets_[columns[diagonal]];
    for (Index p = 0; p < length(columns); ++p) {
      if (p != diagonal) set.add_entry(columns[p], values[p] / values[diagonal]);
    }
    set.end_constraint(sign_ * (upper < infinity ? upper : lower) / values[diagonal]);
  }

  void require_dominance(Index i, Index diagonal) const {
    const std::span<const Index> columns = rows_.rows_of(i);
    const std::span<const double> values = rows_.values_of(i);
    double rest = 0;
    for (Index p = 0; p < length(columns); ++p) {
      if (p == diagonal) continue;
      if ((values[p] > 0) == (values[diagonal] > 0)) {
        throw InputError(fmt::format("in {}, {} has the sign of the largest entry, that of {}",
                                     row(i), column(columns[p]), column(columns[diagonal])));
      }
      rest += std::abs(values[p]);
    }
    if (!(rest < (1 - least_dominance) * std::abs(values[diagonal]))) {
      throw InputError(fmt::format(
          "{} is not strictly dominant: its largest entry is {:g}, and the others add up to {:g}",
          row(i), std::abs(values[diagonal]), rest));
    }
    if (sign_ * side(i) * values[diagonal] < 0) {
      throw InputError(fmt::format("{} bounds {} from {}, but the objective needs bounds from {}",
                                   row(i), column(columns[diagonal]), opposite(), pushed()));
    }
  }

  void add_bound(Index j) {
    const double bound = sign_ > 0 ? stated_.column_upper[j] : -stated_.column_lower[j];
    if (bound < infinity) sets_[j].end_constraint(bound);
    if (sets_[j].size() == 0) {
      throw InputError(fmt::format("no row bounds {} from {}", column(j), pushed()));
    }
  }

  const Program& stated_;
  SparseMatrix rows_;
  double sign_ = 1;
  std::vector<ConstraintSet> sets_;
};

}  // namespace

RecognizedProgram recognize_dominant(const Program& stated) {
  return Recognizer(stated).recognize();
}

}  // namespace sparsecube
