#include <fmt/format.h>

#include "tools/problems/formats/formats.hpp"

namespace sparsecube {
namespace {

std::string unknown_format(std::string_view what) {
  return fmt::format(
      "unknown format: {}. The known formats are Matrix Market, Harwell-Boeing, Rutherford-Boeing, "
      "MATLAB's .mat, SciPy's .npz, NumPy's .npy, Octave's text, square tables of numbers, METIS "
      "graphs, edge "
      "lists (let the name of an unusual one end in .edges), MPS, QPS and CPLEX's LP",
      what);
}

bool is_digits(std::string_view word, std::string_view digits = "0123456789") {
  return !word.empty() && word.find_first_not_of(digits) == std::string_view::npos;
}

/// A graph and a list of coordinates without a banner both start with a line of counts.
StoredMatrix read_after_counts(const Source& source, const Words& counts, Warnings& warnings) {
  const auto as_graph = [&] { return read_metis_graph(source); };
  const auto as_coordinates = [&] { return read_matrix_market(source, warnings); };
  if (counts.count == 2) return as_graph();
  const bool may_be_graph = counts[2].size() <= 3 && is_digits(counts[2], "01");
  return may_be_graph ? either_reading(as_graph, as_coordinates) : as_coordinates();
}

/// Those counts look like an edge. If neither reading fits, the one that got further is reported.
StoredMatrix read_counts_or_edges(const Source& source, const Words& counts, Warnings& warnings) {
  try {
    return read_after_counts(source, counts, warnings);
  } catch (const InputError& first) {
    const auto* const on_line = dynamic_cast<const LineError*>(&first);
    warnings.clear();
    try {
      return read_edge_list(source, warnings);
    } catch (const LineError& second) {
      if (second.line > (on_line != nullptr ? on_line->line : 2)) throw;
      if (second.line == 0) {
        throw InputError(std::string(first.what()) +
                         "; if this is an edge list, let its name end in .edges");
      }
    }
    throw;
  }
}

}  // namespace

MatrixOrProgram read_text_format(const Source& source, Warnings& warnings) {
  if (has_matrix_market_banner(source)) return read_matrix_market(source, warnings);
  if (has_harwell_boeing_header(source)) return read_harwell_boeing(source, warnings);
  if (has_octave_heading(source)) return read_octave(source, warnings);
  Lines lines(source);
  if (!lines.next_content("%#*$\\")) lines.fail("the file is empty, or has only comments");
  const Words first(lines.text(), "%#");
  if (is_any_of(first[0], {"NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"})) {
    return read_mps(source, warnings);
  }
  const EdgeEvidence edges = edge_evidence(source);
  // A graph's first vertex may be called Max.
  const bool may_be_lp = edges != EdgeEvidence::declared || trim(source.text).starts_with('\\');
  if (may_be_lp && has_lp_objective(source)) return read_lp(source, warnings);
  if (edges == EdgeEvidence::declared) return read_edge_list(source, warnings);
  if (auto table = read_square_table(source, warnings)) return std::move(*table);
  const bool has_counts = is_digits(first[0]) && is_digits(first[1]) && first.count <= 5;
  if (edges == EdgeEvidence::possible) {
    return has_counts ? read_counts_or_edges(source, first, warnings)
                      : read_edge_list(source, warnings);
  }
  if (has_counts) return read_after_counts(source, first, warnings);
  lines.fail(unknown_format("none starts with " + quote(trim(lines.text()))));
}

MatrixOrProgram read_any_format(Source stored, Warnings& warnings) {
  Source source = unpack(std::move(stored));
  if (is_mat_file(source.text)) return read_mat_file(source, warnings);
  if (is_mat4_file(source.text)) return read_mat4_file(source, warnings);
  if (is_numpy_archive(source.text)) return read_npz(source, warnings);
  if (is_numpy_array(source.text)) return read_npy(source, warnings);
  try {
    source = problem_text(std::move(source));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; {}", error.what(), unknown_format("it has no known mark")));
  }
  return read_text_format(source, warnings);
}

}  // namespace sparsecube
