#include "algorithms/optimize/check/sized_sums.hpp"
#include "algorithms/optimize/check/verification.hpp"

namespace sparsecube {
namespace {

/// Whether a proof's margin is positive, and no accident of the rounding that its flaw allows.
bool is_clear(const SizedSum& margin) {
  return margin.value() > 0 && margin.share() > 10 * allowed_flaw;
}

}  // namespace

double farkas_flaw(const Program& program, std::span<const double> y) {
  SizedSum margin;
  for (Index i = 0; i < program.rows(); ++i) {
    if (y[i] != 0) margin.add(y[i], y[i] > 0 ? program.row_lower[i] : program.row_upper[i]);
  }
  double flaw = 0;
  const std::vector<SizedSum> prices = sized_prices(program.matrix, y);
  for (Index j = 0; j < program.columns(); ++j) {
    const double price = prices[j].value();
    const double bound = price > 0 ? program.column_lower[j] : program.column_upper[j];
    if (std::isfinite(bound) && prices[j].share() > allowed_flaw) {
      margin.sum += prices[j].sum * bound;
      margin.terms += prices[j].terms * std::abs(bound);
    } else {
      flaw = worst_of(flaw, prices[j].share());
    }
  }
  return is_clear(margin) ? flaw : infinity;
}

double ray_flaw(const Program& program, std::span<const double> direction) {
  SizedSum gain;
  double flaw = 0;
  const auto head = [&](const SizedSum& change, double lower, double upper) {
    if (std::isfinite(change.value() > 0 ? upper : lower)) flaw = worst_of(flaw, change.share());
  };
  for (Index j = 0; j < program.columns(); ++j) {
    gain.add(program.maximize ? program.objective[j] : -program.objective[j], direction[j]);
    head({direction[j], std::abs(direction[j])}, program.column_lower[j], program.column_upper[j]);
  }
  const std::vector<SizedSum> rows = sized_product(program.matrix, direction);
  for (Index i = 0; i < program.rows(); ++i) {
    head(rows[i], program.row_lower[i], program.row_upper[i]);
  }
  // A fixed column's curvature only changes the slope of the others.
  const std::vector<SizedSum> bend = sized_product(both_triangles(program.quadratic), direction);
  for (Index j = 0; j < length(bend); ++j) {
    if (program.column_lower[j] != program.column_upper[j]) {
      flaw = worst_of(flaw, bend[j].share());
    } else {
      gain.add((program.maximize ? 1 : -1) * bend[j].value(), program.column_lower[j]);
    }
  }
  return is_clear(gain) ? flaw : infinity;
}

}  // namespace sparsecube
