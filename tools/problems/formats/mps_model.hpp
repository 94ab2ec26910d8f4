#pragma once

#include <optional>
#include <vector>

#include "algorithms/optimize/program.hpp"
#include "tools/problems/formats/names.hpp"
#include "tools/problems/formats/stored_matrix.hpp"

namespace sparsecube {

struct MpsRow {
  char type = 'n';  ///< n, e, l or g
  Count line = 0;   ///< of the last statement about it
  std::optional<double> right_side;
  std::optional<double> range;
};

struct MpsColumn {
  std::optional<double> lower;
  double upper = infinity;
  Count line = 0;  ///< of its last bound, or 0
  bool is_integer = false;
  bool may_be_zero = false;  ///< semicontinuous
};

/// What an MPS file says, before the format's conventions are applied. Rows include the free ones.
struct MpsModel {
  NameTable row_names;
  NameTable column_names;
  std::vector<MpsRow> rows;
  std::vector<MpsColumn> columns;
  Listing coefficients;
  Listing quadratic;  ///< general for QMATRIX, else symmetric
  Index objective_row = -1;
  bool maximize = false;
  Count first_integer_line = 0;
};

Program to_program(const MpsModel& model, const Lines& file, Warnings& warnings);

}  // namespace sparsecube
