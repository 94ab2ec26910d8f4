#pragma once

#include <string>

#include "algorithms/optimize/method.hpp"
#include "algorithms/optimize/program.hpp"
#include "algorithms/random.hpp"

namespace sparsecube::test {

/// A program built around its answer, so that no solver has a say in what is right.
struct Planted {
  Program program;
  Status status = Status::optimal;
  double optimum = 0;
  double terms = 0;  ///< the sum of the magnitudes that make up the optimum
};

/// Entries, bounds and costs near 1, around a point and multipliers that make an optimum.
Planted planted_optimum(Index rows, Index columns, bool quadratic, Random& random);

/// The same program, shuffled, with each row and column in units of up to 10^±decades.
Planted disguised(const Planted& planted, double decades, Random& random);

/// An optimum, a contradiction or a ray in a program with chains, stray tiny entries, and rows,
/// columns and bounds of sizes from 1e-12 to 1e12. `traits` says which it got.
Planted planted_awkward(Random& random, std::string& traits);

/// Whether an objective is the planted one, by its own size, and as far as its terms let it be
/// known.
bool is_optimum(const Planted& planted, double objective);

}  // namespace sparsecube::test
