#pragma once

#include <vector>

#include "algorithms/optimize/program.hpp"

/// An interior point has noise where the answer has zeros, and a row of such entries is off by all
/// of its own size. These take that noise out on the host. They prove nothing: the check follows.
namespace sparsecube {

/// Each aims at a residual of `target`, as the check measures it.
void round_point(const Program& program, std::vector<double>& x, double target);
void round_optimum(const Program& program, std::vector<double>& x, std::vector<double>& y,
                   double target);

void round_farkas_weights(const Program& program, std::vector<double>& y);
void round_ray(const Program& program, std::vector<double>& direction);

}  // namespace sparsecube
