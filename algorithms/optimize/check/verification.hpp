#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/passes/standard_form.hpp"

/// Serial checks of an answer against the user's own program. They take nothing from the nodes.
/// Each figure is relative, zero for a perfect answer, and infinite where a number is not finite.
namespace sparsecube {

double objective_at(const Program& program, std::span<const double> x);

/// c + Q·x - Aᵀ·y.
std::vector<double> reduced_costs(const Program& program, std::span<const double> x,
                                  std::span<const double> y);

/// The largest violation of a row, over 1 + the largest Σ|aᵢⱼ·xⱼ|, or of a column's bounds, over
/// 1 + the largest of those sums and the |xⱼ|.
double primal_violation(const Program& program, std::span<const double> x);

struct Optimality {
  double primal_residual = 0;
  double dual_residual = 0;  ///< the largest multiplier that has no bound to press against
  double gap = 0;            ///< between the objective and the bound that the multipliers prove

  double error() const;
};

Optimality optimality_of(const Program& program, std::span<const double> x,
                         std::span<const double> y);

/// Weights y on the rows prove a program infeasible if their bounds put yᵀAx above all that the
/// columns' bounds allow. A flaw of ε leaves room only for points with an entry or a row's activity
/// above 1/ε of its unit.
double farkas_flaw(const Program& program, std::span<const double> y, const NaturalUnits& units);

/// How far a direction that improves the objective runs into bounds or curvature, for each unit of
/// improvement. A flaw of ε leaves room only for an optimum with a multiplier above 1/ε.
double ray_flaw(const Program& program, std::span<const double> direction,
                const NaturalUnits& units);

/// Whether some row or column has a lower bound above its upper one.
bool has_crossed_bounds(const Program& program);

/// Whether Q is positive semidefinite up to rounding, or negative semidefinite for a maximum.
bool is_convex(const Program& program);

}  // namespace sparsecube
