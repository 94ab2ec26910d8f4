#pragma once

#include <optional>
#include <vector>

#include "algorithms/optimize/program.hpp"
#include "tools/problems/formats/names.hpp"
#include "tools/problems/formats/stored_matrix.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {

struct StatedRow {
  char type = 'n';  ///< n, e, l or g
  Count line = 0;   ///< of the last statement about it
  std::optional<double> right_side;
  std::optional<double> range;
  std::optional<double> upper;  ///< of a g row that has two sides
};

struct StatedColumn {
  std::optional<double> lower;
  double upper = infinity;
  Count line = 0;  ///< of its last bound, or 0
  bool is_integer = false;
  bool may_be_zero = false;  ///< semicontinuous
};

/// What an MPS or LP file says, before the conventions are applied. Rows include the free ones.
struct StatedProgram {
  NameTable row_names;
  NameTable column_names;
  std::vector<StatedRow> rows;
  std::vector<StatedColumn> columns;
  Listing coefficients;
  Listing quadratic;  ///< general for QMATRIX, else symmetric
  Index objective_row = -1;
  bool maximize = false;
  Count first_integer_line = 0;
  Count first_huge_bound_line = 0;  ///< of one that counts as infinite, and may not be meant so
  Count most_names = limit("order");
  Count most_entries = limit("entries");

  /// These fail on the file's current line if a limit is passed. A name must be new.
  void add_row(const StatedRow& row, const Lines& file);
  Index add_column(std::string_view name, const Lines& file);
  void add_entry(Listing& listing, const Entry& entry, const Lines& file) const;

  /// Sets a column's `is_integer` or `may_be_zero`.
  void relax(bool& property, const Lines& file);

  /// Both formats write infinity as any magnitude from 1e20 up.
  double bound_from(std::string_view word, const Lines& file);
};

Program to_program(const StatedProgram& model, const Lines& file, Warnings& warnings);

}  // namespace sparsecube
