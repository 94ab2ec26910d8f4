#pragma once

#include "algorithms/optimize/loop/newton.hpp"

namespace sparsecube {

/// Mehrotra's starting point (1992): least-squares estimates, pushed well inside the bounds.
Point starting_point(LocalProgram& program, const Method& method);

/// Moves the point by one iteration of the method, and returns that iteration's last linear solve.
LinearSolve take_step(LocalProgram& program, Point& point, const Residuals& residuals,
                      const Method& method, Shift& shift);

}  // namespace sparsecube
