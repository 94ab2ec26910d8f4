#pragma once

#include <span>
#include <vector>

#include "algorithms/optimize/program.hpp"

/// Units in which the nodes solve a program. All are powers of two, so they change no digit.
namespace sparsecube {

struct Scales {
  std::vector<double> rows;     ///< each row is multiplied by this
  std::vector<double> columns;  ///< a variable is this times the scaled one
  double objective = 1;
};

/// Brings entries, bounds and costs near 1 together, in whatever units the program was written.
Scales balanced_scales(const Program& program);

/// The program's own units.
Scales unit_scales(const Program& program);

/// Stays near the program's own units.
Scales modest_scales(const Program& program);

/// Units in which an approximate answer has no large entries.
Scales scales_around(const Program& program, std::span<const double> x);

}  // namespace sparsecube
