#pragma once

#include <string>
#include <variant>
#include <vector>

#include "algorithms/optimize/program.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/problems/formats/stored_matrix.hpp"
#include "tools/problems/text/source.hpp"

/// One reader a format. Each takes decoded text, and throws InputError with the file and line.
namespace sparsecube {

bool has_matrix_market_banner(const Source& source);
/// Also reads coordinates without a banner, as CHOLMOD writes them.
Listing list_matrix_market(const Source& source, Warnings& warnings);
StoredMatrix read_matrix_market(const Source& source, Warnings& warnings);

bool has_harwell_boeing_header(const Source& source);
/// Also reads Rutherford-Boeing.
StoredMatrix read_harwell_boeing(const Source& source, Warnings& warnings);

/// The pattern of the graph, with a full diagonal. Weights are checked and left out.
StoredMatrix read_metis_graph(const Source& source);

/// Fixed or free MPS, with the quadratic sections of QPS.
Program read_mps(const Source& source, Warnings& warnings);

/// The blocks that a .dec file gives to the rows of `program`.
BlockTree read_decomposition(const Source& source, const Program& program, Warnings& warnings);

/// A Matrix Market file of any kind, or a bare list.
NumberTable read_numbers(const Source& source);

using MatrixOrProgram = std::variant<StoredMatrix, Program>;

/// Tells the format by the contents.
MatrixOrProgram read_any_format(const Source& source, Warnings& warnings);

}  // namespace sparsecube
