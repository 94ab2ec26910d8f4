#pragma once

#include <functional>
#include <span>

#include "algorithms/mapping/mapping.hpp"

/// Fast models of the factorizations by columns. Each follows every node's clock through the same
/// steps as its node program, but computes nothing, has no noise, and lets messages share a link
/// without slowing each other.
namespace sparsecube {

/// Predicts the seconds of a factorization from valid owners, and priorities or none. It keeps
/// working storage between calls, and a reference to its problem.
using FactorModel = std::function<double(std::span<const Index>, std::span<const double>)>;

/// Empty if that factorization has no model.
FactorModel model_of(const Choice& factor, const MappingProblem& problem);

bool is_plain_fan_in(const Choice& factor);

FactorModel compute_ahead_model(const MappingProblem& problem);
FactorModel fan_out_model(const MappingProblem& problem);
FactorModel fan_both_model(const MappingProblem& problem, int grid_rows);

}  // namespace sparsecube
