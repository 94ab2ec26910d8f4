#pragma once

#include <string>
#include <variant>
#include <vector>

#include "algorithms/optimize/program.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/problems/formats/stored_matrix.hpp"
#include "tools/problems/text/source.hpp"

/// One reader a format. Each takes decoded text or unpacked bytes, and throws InputError with the
/// file and, in text, the line.
namespace sparsecube {

inline constexpr std::string_view complex_refusal =
    "complex values are not supported; give a real matrix or a pattern";

bool has_matrix_market_banner(const Source& source);
/// Also reads coordinates without a banner, as CHOLMOD writes them.
Listing list_matrix_market(const Source& source, Warnings& warnings);
StoredMatrix read_matrix_market(const Source& source, Warnings& warnings);

bool has_harwell_boeing_header(const Source& source);
/// Also reads Rutherford-Boeing.
StoredMatrix read_harwell_boeing(const Source& source, Warnings& warnings);

/// The pattern of the graph, with a full diagonal. Weights are checked and left out.
StoredMatrix read_metis_graph(const Source& source);

enum class EdgeEvidence { none, possible, declared };
/// What the file's name and first lines say of its being an edge list.
EdgeEvidence edge_evidence(const Source& source);
/// The pattern of the graph, with a full diagonal; or a matrix, if the lines give its diagonal.
StoredMatrix read_edge_list(const Source& source, Warnings& warnings);

/// Nothing unless the lines are the rows of a dense matrix, of order 3 or more.
std::optional<StoredMatrix> read_square_table(const Source& source, Warnings& warnings);

bool has_octave_heading(const Source& source);
StoredMatrix read_octave(const Source& source, Warnings& warnings);

/// Of versions 5 to 7.3, and of version 4.
bool is_mat_file(std::string_view bytes);
StoredMatrix read_mat_file(const Source& bytes, Warnings& warnings);
bool is_mat4_file(std::string_view bytes);
StoredMatrix read_mat4_file(const Source& bytes, Warnings& warnings);

bool is_numpy_array(std::string_view bytes);
StoredMatrix read_npy(const Source& bytes, Warnings& warnings);
StoredMatrix read_npz(const Source& bytes, Warnings& warnings);

bool has_lp_objective(const Source& source);
/// CPLEX's LP format, with a quadratic objective.
Program read_lp(const Source& source, Warnings& warnings);

/// Fixed or free MPS, with the quadratic sections of QPS.
Program read_mps(const Source& source, Warnings& warnings);

/// The blocks that a .dec file gives to the rows of `program`.
BlockTree read_decomposition(const Source& source, const Program& program, Warnings& warnings);

/// A Matrix Market file of any kind, or a bare list.
NumberTable read_numbers(const Source& source);

using MatrixOrProgram = std::variant<StoredMatrix, Program>;

/// These tell the format by the contents: of decoded text, and of a file as it is stored.
MatrixOrProgram read_text_format(const Source& source, Warnings& warnings);
MatrixOrProgram read_any_format(Source stored, Warnings& warnings);

}  // namespace sparsecube
