#pragma once

#include <string>

#include "algorithms/options.hpp"
#include "tools/problems/formats/stored_matrix.hpp"

namespace sparsecube {

/// The symmetric matrix that a file stands for, or the one that the option `form` makes of it.
/// Throws InputError, which tells of that option, if the matrix is rectangular, or is further from
/// symmetric than rounding explains.
SymmetricMatrix symmetric_form(StoredMatrix stored, const Choice& choice, Warnings& warnings);

/// A·Aᵀ + I, refused before it is stored if it is over the limits. `name` starts the message.
SymmetricMatrix normal_form(const SparseMatrix& a, const std::string& name);

/// -1 for each entry off the diagonal, and on it one more than the row has of those.
SymmetricMatrix with_dominant_values(const SparseMatrix& lower_pattern);

}  // namespace sparsecube
