#pragma once

#include <string>

#include "tools/problems/formats/stored_matrix.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube {

struct Fingerprint {
  ProblemSize size;
  std::string digest;
};

/// The same for every faithful copy of a matrix, whatever its format, order of entries, triangle
/// and explicit zeros. The digest is the SHA-256 of a line "ROWS COLUMNS" and then, column after
/// column, a line "ROW COLUMN VALUE" for each nonzero: from 1, as %.14e, and no VALUE in a pattern.
Fingerprint fingerprint_of(const StoredMatrix& stored);

}  // namespace sparsecube
