#pragma once

#include <memory>
#include <span>
#include <vector>

#include "algorithms/optimize/method.hpp"
#include "algorithms/optimize/passes/standard_form.hpp"
#include "algorithms/optimize/systems/system.hpp"

namespace sparsecube {

using Vector = std::vector<double>;

/// A primal-dual point, or a direction from one. The variables x are the node's columns, then a
/// slack for each of its rows that is no equation. Each finite bound has a distance t and a dual z.
struct Point {
  Vector x, y, t, z;
};

/// sign·(x[variable] - value) = t ≥ 0, so the sign is 1 for a lower bound and -1 for an upper one.
struct Bound {
  Index variable = 0;
  double sign = 1;
  double value = 0;
  double weight = 1;  ///< turns its residual into a relative one
};

/// Turns residuals into relative ones. The thesis holds them against the largest right-hand side or
/// cost. We hold each against its own as well, so that one large number cannot excuse the rest.
class Yardstick {
 public:
  Yardstick(const StandardForm& form, bool as_published);

  /// The weight of a residual beside `size`. Times `unit`, both are in the user's units.
  double primal_weight(double size, double unit) const { return weight(size, unit, largest_side_); }
  double dual_weight(double size, double unit) const { return weight(size, unit, largest_cost_); }

 private:
  double weight(double size, double unit, double largest) const;

  bool as_published_;
  double largest_side_ = 0;
  double largest_cost_ = 0;
};

/// Sums and maxima over all nodes, found with one exchange.
struct Totals {
  Vector sums;
  Vector maxima;
};

/// A node's part of: minimize cᵀx + ½xᵀQx subject to Ax = b and the bounds, where A has a column
/// -eᵢ for each slack. Its methods are called on all nodes together, in the phase "vector".
class LocalProgram {
 public:
  LocalProgram(sim::Node& node, const StandardForm& form, const PreparedSystem& system,
               const Yardstick& yardstick);

  Index variables() const { return length(cost); }
  Index rows() const { return length(b); }
  Index columns() const { return variables() - length(slack_rows); }

  Vector multiply(std::span<const double> x);
  Vector multiply_transposed(std::span<const double> y);
  /// Empty for a linear program.
  Vector multiply_quadratic(std::span<const double> x);

  /// As NewtonSolver, but with an entry of h and f for each slack too, and G = regularization·I.
  /// The matrix that is factored has `shift` added to G, and to H in the columns.
  void factorize(std::span<const double> h, double regularization, double shift);
  void solve(std::span<double> f, std::span<double> g);

  Totals combine(Totals own);
  /// Charges one loop over `entries` entries.
  void charge_each(Index entries, const sim::Work& work);

  sim::Node& node;
  const StandardForm& form;
  bool indefinite;  ///< as the PreparedSystem's
  Vector cost, b;
  Vector lower, upper;  ///< of each variable
  std::vector<Bound> bounds;
  std::vector<Index> free_variables;
  std::vector<Index> slack_rows;
  Vector row_weight, variable_weight;  ///< as a Bound's

 private:
  void add_variable(double its_cost, double least, double most, double scale,
                    const Yardstick& yardstick);

  std::unique_ptr<Products> products_;
  std::unique_ptr<NewtonSolver> solver_;
  Vector slack_d_;
  sim::Reservation memory_;
};

}  // namespace sparsecube
