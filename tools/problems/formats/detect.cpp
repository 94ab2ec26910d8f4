#include "tools/problems/formats/formats.hpp"

namespace sparsecube {
namespace {

bool is_digits(std::string_view word, std::string_view digits = "0123456789") {
  return !word.empty() && word.find_first_not_of(digits) == std::string_view::npos;
}

/// A graph and a list of coordinates without a banner both start with a line of counts.
StoredMatrix read_bare_numbers(const Source& source, const Words& counts, Warnings& warnings) {
  const auto as_graph = [&] { return read_metis_graph(source); };
  const auto as_coordinates = [&] { return read_matrix_market(source, warnings); };
  if (counts.count == 2) return as_graph();
  const bool may_be_graph = counts[2].size() <= 3 && is_digits(counts[2], "01");
  return may_be_graph ? either_reading(as_graph, as_coordinates) : as_coordinates();
}

}  // namespace

MatrixOrProgram read_any_format(const Source& source, Warnings& warnings) {
  if (has_matrix_market_banner(source)) return read_matrix_market(source, warnings);
  if (has_harwell_boeing_header(source)) return read_harwell_boeing(source, warnings);
  Lines lines(source);
  if (!lines.next_content("%#*$")) lines.fail("the file is empty, or has only comments");
  const Words first(lines.text(), "%#");
  if (is_any_of(first[0], {"NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"})) {
    return read_mps(source, warnings);
  }
  if (is_digits(first[0]) && is_digits(first[1])) return read_bare_numbers(source, first, warnings);
  lines.fail(quote(trim(lines.text())) +
             " starts no known format: Matrix Market, Harwell-Boeing, Rutherford-Boeing, "
             "METIS graph, MPS or QPS");
}

}  // namespace sparsecube
