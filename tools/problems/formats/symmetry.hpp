#pragma once

#include <optional>
#include <string>

#include "algorithms/sparse/matrix.hpp"
#include "tools/problems/formats/rounding.hpp"

namespace sparsecube {

/// An entry that differs from its mirror image.
struct Asymmetry {
  Entry entry;
  double mirror = 0;
  bool is_rounding = false;  ///< the rounding of the file's digits explains it, and all others
};

/// Of a square matrix: the first that rounding cannot explain, or else the largest, if there is
/// any.
std::optional<Asymmetry> find_asymmetry(const SparseMatrix& a, const WrittenDigits& written);

/// The lower triangle of (A + Aᵀ)/2.
SparseMatrix symmetric_part(const SparseMatrix& a);

/// The warning about an asymmetry that is rounding. `what` names the matrix.
std::string rounding_warning(const Asymmetry& asymmetry, std::string_view what);

}  // namespace sparsecube
