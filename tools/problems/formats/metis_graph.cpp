// The graph files of METIS (Karypis, manual of version 5, section 4.1.1).
#include <fmt/format.h>

#include "tools/problems/formats/formats.hpp"

namespace sparsecube {
namespace {

struct GraphHeader {
  Index vertices = 0;
  Count edges = 0;
  Count vertex_numbers = 0;  ///< the size and weights before a vertex's neighbours
  bool has_edge_weights = false;
};

GraphHeader read_graph_header(Lines& lines) {
  lines.next_content("%#");
  const Words words(lines.text(), "%#");
  GraphHeader header{static_cast<Index>(lines.size(words[0], "the number of vertices", "order")),
                     lines.size(words[1], "the number of edges", "entries")};
  const Count flags = words.count > 2 ? lines.whole(words[2], "the format") : 0;
  if (words.count > 4 || flags < 0 || flags > 111 || flags % 10 > 1 || flags / 10 % 10 > 1) {
    lines.fail("a graph starts with its vertices, edges, format (000 to 111) and weight count");
  }
  const Count weights = words.count > 3 ? lines.size(words[3], "the weight count", "order") : 1;
  header.vertex_numbers = flags / 100 + flags / 10 % 10 * std::max<Count>(weights, 1);
  header.has_edge_weights = flags % 10 == 1;
  return header;
}

/// A blank line is a vertex with no neighbours, unless the other lines cover all the vertices.
bool blank_lines_are_vertices(Lines lines, Index vertices) {
  Count filled = 0;
  while (lines.next_content("%#")) ++filled;
  return filled < vertices;
}

bool next_vertex_line(Lines& lines, bool may_be_blank) {
  if (!may_be_blank) return lines.next_content("%#");
  while (lines.next()) {
    if (trim(lines.text()).find_first_of("%#") != 0) return true;
  }
  return false;
}

void read_neighbours(const Lines& lines, const GraphHeader& header, Index vertex, Listing& graph) {
  std::string_view rest = lines.text().substr(0, lines.text().find_first_of("%#"));
  for (Count k = 0; k < header.vertex_numbers; ++k) lines.whole(take_word(rest), "a vertex weight");
  for (auto word = take_word(rest); !word.empty(); word = take_word(rest)) {
    const Index neighbour = lines.index(word, "a neighbour", header.vertices);
    if (neighbour == vertex) lines.fail(fmt::format("vertex {} lists itself", vertex + 1));
    if (header.has_edge_weights) lines.real(take_word(rest));
    graph.add({neighbour, vertex, 1}, lines.number());
  }
}

SparseMatrix checked_adjacency(const Listing& graph, const Lines& file) {
  SparseMatrix matrix = assemble(graph.rows, graph.rows, graph.entries);
  for (std::size_t k = 0; k < graph.entries.size(); ++k) {
    const auto [i, j, value] = graph.entries[k];
    if (value_at(matrix, i, j) > 1) {
      file.fail(graph.lines[k], fmt::format("vertex {} lists {} twice", j + 1, i + 1));
    }
    if (value_at(matrix, j, i) == 0) {
      file.fail(graph.lines[k],
                fmt::format("vertex {0} lists {1}, but {1} does not list {0}", j + 1, i + 1));
    }
  }
  return matrix;
}

}  // namespace

StoredMatrix read_metis_graph(const Source& source) {
  Lines lines(source);
  const GraphHeader header = read_graph_header(lines);
  const Count header_line = lines.number();
  const bool may_be_blank = blank_lines_are_vertices(lines, header.vertices);
  Listing graph{header.vertices, header.vertices};
  for (Index vertex = 0; vertex < header.vertices; ++vertex) {
    // The line of a last vertex with no neighbours may lack its line end.
    if (!next_vertex_line(lines, may_be_blank) && vertex + 1 < header.vertices) {
      lines.fail(fmt::format("the graph is cut short: {} vertices were promised and {} found",
                             header.vertices, vertex));
    }
    graph.add({vertex, vertex, 1}, lines.number());
    read_neighbours(lines, header, vertex, graph);
  }
  if (lines.next_content("%#")) {
    lines.fail(
        fmt::format("the graph has more than the {} vertices that were promised (a blank "
                    "line counts as one)",
                    header.vertices));
  }
  const SparseMatrix matrix = checked_adjacency(graph, lines);
  if (const Count edges = (matrix.nonzeros() - header.vertices) / 2; edges != header.edges) {
    lines.fail(header_line,
               fmt::format("{} edges were promised and {} found", header.edges, edges));
  }
  return {select_entries(matrix, [](const Entry& entry) { return entry.row >= entry.column; }),
          true, true};
}

}  // namespace sparsecube
