#pragma once

#include "algorithms/optimize/loop/iteration.hpp"

/// Dual affine scaling (Dikin 1967; Adler, Resende, Veiga and Karmarkar 1989), for linear programs.
/// Only y and z move step by step. Each iteration estimates x and t anew, so t may be negative.
/// An iteration takes one factorization, one solve, two products and one reduction.
namespace sparsecube {

/// Every z is as large as the largest cost. It takes no factorization.
Point dual_affine_start(LocalProgram& program);

Ending iterate_dual_affine(LocalProgram& program, Point point, const Method& method);

}  // namespace sparsecube
