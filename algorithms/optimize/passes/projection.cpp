#include "algorithms/optimize/passes/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/optimize/check/sized_sums.hpp"
#include "algorithms/optimize/passes/least_squares.hpp"

namespace sparsecube {
namespace {

using Values = std::vector<double>;

constexpr int most_projections = 30;
constexpr int most_idle_projections = 4;
/// In its own sizes, the distance from its bounds at which a row is in no danger.
constexpr double ample_room = 1e3;
/// A term that is this small a share of its row cannot help to mend it.
constexpr double negligible_share = 1e-20;
/// An entry that a step takes this much nearer to zero or to a bound is put there.
constexpr double vanishing_share = 1e-3;

/// The rows at a point, each as a share of its own size.
struct RowState {
  Values sizes;
  Values missing;  ///< to the nearest point within its bounds
  Values room;     ///< to the nearest bound, if it is within them

  RowState(const Inequalities& system, const Values& x) {
    const std::vector<SizedSum> sums = sized_product(system.matrix, x);
    for (Index i = 0; i < length(sums); ++i) {
      const long double above = sums[i].sum - system.row_lower[i];
      const long double below = system.row_upper[i] - sums[i].sum;
      const double bound = above < below ? system.row_lower[i] : system.row_upper[i];
      const double size =
          sums[i].terms + (std::isfinite(bound) ? std::abs(bound) : 0) + system.least_sizes[i];
      sizes.push_back(size > 0 ? size : 1);
      missing.push_back(static_cast<double>(above < 0 ? -above : std::min(below, 0.0L)) / sizes[i]);
      room.push_back(
          std::clamp(static_cast<double>(std::min(above, below)) / sizes[i], 0.0, ample_room));
    }
  }

  double worst() const {
    double found = 0;
    for (const double share : missing) found = worst_of(found, std::abs(share));
    return found;
  }
};

/// One step of affine scaling (Dikin 1967) towards the violated rows.
void step_towards_rows(const Inequalities& system, const RowState& rows, Values& x, double target) {
  Values freedom(x.size());
  for (Index j = 0; j < length(x); ++j) {
    freedom[j] = std::min({std::abs(x[j]), x[j] - system.lower[j], system.upper[j] - x[j]});
  }
  // Rows of unit length make conjugate gradients quick.
  SparseMatrix relative{.rows = system.matrix.rows};
  Values lengths = rows.room;
  for (double& entry : lengths) entry *= entry;
  for (Index j = 0; j < length(x); ++j) {
    const double* value = system.matrix.values_of(j).data();
    for (const Index i : system.matrix.rows_of(j)) {
      const double entry = *value++ * freedom[j] / rows.sizes[i];
      if (std::abs(entry) < negligible_share || rows.room[i] == ample_room) continue;
      relative.pattern.indices.push_back(i);
      relative.values.push_back(entry);
      lengths[i] += entry * entry;
    }
    relative.pattern.end_list();
  }
  for (double& entry : lengths) entry = std::max(std::sqrt(entry), 1e-3);
  for (Count p = 0; p < relative.nonzeros(); ++p)
    relative.values[p] /= lengths[relative.pattern.indices[p]];
  Values wanted = rows.missing;
  for (Index i = 0; i < relative.rows; ++i) {
    wanted[i] /= lengths[i];
    const double slack = rows.room[i] / lengths[i];
    if (slack > negligible_share) append_column(relative, {&i, 1}, {&slack, 1});
  }

  const Values shares = shortest_solution(relative, wanted, target / 4);
  for (Index j = 0; j < length(x); ++j) {
    double moved = x[j] + shares[j] * freedom[j];
    for (const double stop : {0.0, system.lower[j], system.upper[j]}) {
      if (std::isfinite(stop) && std::abs(moved - stop) < vanishing_share * std::abs(x[j] - stop))
        moved = stop;
    }
    x[j] = std::clamp(moved, system.lower[j], system.upper[j]);
  }
}

}  // namespace

void project(const Inequalities& system, Values& x, double target) {
  for (Index j = 0; j < length(x); ++j) x[j] = std::clamp(x[j], system.lower[j], system.upper[j]);
  Values point = x;
  double least_worst = infinity;
  double least_total = infinity;
  for (int round = 0, idle = 0; round < most_projections && idle < most_idle_projections; ++round) {
    const RowState rows(system, point);
    const double worst = rows.worst();
    const double total = squared_length(rows.missing);
    if (worst < least_worst) {
      least_worst = worst;
      x = point;
    }
    if (worst <= target || worst == infinity) return;
    idle = total < 0.8 * least_total ? 0 : idle + 1;
    least_total = std::min(least_total, total);
    step_towards_rows(system, rows, point, target);
  }
}

}  // namespace sparsecube
