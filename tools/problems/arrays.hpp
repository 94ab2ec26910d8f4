#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// The numbers of a Matrix Market array or vector, or of a bare list with one row a line.
struct NumberTable {
  std::vector<std::vector<double>> columns;
  std::vector<Count> line_of_row;  ///< where each entry of the first column stands, for errors
};

NumberTable read_number_table(const std::filesystem::path& path);

/// A table of one row or one column, such as a right-hand side.
std::vector<double> read_vector(const std::filesystem::path& path);

/// The text of a Matrix Market file, with every digit that a value needs. An array's columns have
/// equal lengths.
std::string real_array_text(const std::vector<std::span<const double>>& columns,
                            const std::string& comment);
std::string integer_array_text(std::span<const Index> values, const std::string& comment);
std::string coordinate_text(const SparseMatrix& matrix, const std::string& comment);

}  // namespace sparsecube
