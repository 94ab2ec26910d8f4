#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/program.hpp"

/// Serial checks of an answer, which read the user's program and the answer, and nothing else.
///
/// Each figure is a backward error in the sense of Oettli and Prager (1964): the answer is exact
/// for a program whose numbers differ by that share of themselves. So each row, column and bound is
/// judged by its own size. A figure is infinite where a number is not finite.
namespace sparsecube {

double objective_at(const Program& program, std::span<const double> x);

/// c + Q·x - Aᵀ·y.
std::vector<double> reduced_costs(const Program& program, std::span<const double> x,
                                  std::span<const double> y);

/// A sum whose terms all vanish has no size of its own. It is given that of the smallest thing that
/// the program speaks of, which is never above 1.
struct LeastSizes {
  explicit LeastSizes(const Program& program);

  double activity = 1;  ///< of a row or a variable
  double reduced_cost = 1;
  double objective = 1;
};

/// The largest violation of a row's or a column's bound, over that bound and the terms beside it.
double primal_violation(const Program& program, std::span<const double> x);

struct Optimality {
  double primal_residual = 0;
  double dual_residual = 0;  ///< the largest reduced cost with no bound to press, over its terms
  double gap = 0;            ///< between the objective and the bound that the multipliers prove

  double error() const;
};

Optimality optimality_of(const Program& program, std::span<const double> x,
                         std::span<const double> y);

/// The largest flaw of a proof, which is little more than the rounding of the program's numbers.
inline constexpr double allowed_flaw = 1e-12;

/// Weights y on the rows prove a program infeasible if their bounds put yᵀAx above all that the
/// columns' bounds allow (Farkas's lemma). The flaw is the largest share of its terms that an entry
/// of yᵀA keeps, among those that must vanish for that. It is infinite if the bounds don't clash.
double farkas_flaw(const Program& program, std::span<const double> y);

/// The same for a direction that improves the objective, and must meet no bound and no curvature.
double ray_flaw(const Program& program, std::span<const double> direction);

/// Whether some row or column has a lower bound above its upper one.
bool has_crossed_bounds(const Program& program);

/// Whether Q is positive semidefinite up to rounding, or negative semidefinite for a maximum.
bool is_convex(const Program& program);

}  // namespace sparsecube
