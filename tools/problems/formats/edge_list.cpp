// Graphs with one edge a line, as NetworkX, SNAP, KONECT and spreadsheets write them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tools/problems/formats/edge_lines.hpp"
#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/names.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/text/extensions.hpp"

namespace sparsecube {
namespace {

/// Whether lines of words make a graph: all are alike, and some vertex is at both ends of edges.
bool links_names(EdgeLines edges) {
  NameTable starts;
  std::vector<std::string_view> ends;
  for (int width = 0; edges.next(); width = edges.fields().count) {
    const Words& fields = edges.fields();
    const bool is_edge = fields.count == 2 || (fields.count == 3 && parse_real(fields[2]));
    if (!is_edge || (width > 0 && fields.count != width)) return false;
    if (width == 0 && parse_real(fields[0]) && parse_real(fields[1])) return false;
    if (starts.find(fields[0]) < 0) starts.add(fields[0]);
    ends.push_back(fields[1]);
  }
  return ends.size() > 1 && std::any_of(ends.begin(), ends.end(), [&](std::string_view name) {
           return !parse_real(name) && starts.find(name) >= 0;
         });
}

class EdgeListReader {
 public:
  EdgeListReader(const Source& source, Warnings& warnings)
      : cursor_(source),
        is_declared_(edge_evidence(source) == EdgeEvidence::declared),
        warnings_(warnings) {}

  StoredMatrix read() && {
    while (cursor_.next()) read_edge(cursor_.fields());
    if (edges_.entries.empty()) lines_.fail("the file lists no edges");
    if (const auto numbers = vertex_numbers()) {
      number_in_order(*numbers);
    } else {
      warn_of_stray_name();
    }
    return is_matrix() ? as_matrix() : as_graph();
  }

 private:
  Index vertex(std::string_view name) {
    if (name.empty()) lines_.fail("a vertex is missing");
    if (!is_declared_ && !vertex_number(name)) {
      lines_.fail(quote(name) + " is not a vertex's number; if the vertices have names, let the " +
                  "file's name end in .edges");
    }
    if (const Index known = names_.find(name); known >= 0) return known;
    if (names_.count() >= most_vertices_) {
      require_within_limit("order", names_.count() + 1.0, lines_.at("the vertex count"));
    }
    return names_.add(name);
  }

  void read_edge(const Words& fields) {
    if (fields.count < 2 || (fields.count > 3 && !is_declared_)) {
      lines_.fail("a line of an edge list must hold two vertices, and may hold a weight");
    }
    const auto count = static_cast<Count>(edges_.entries.size());
    if (count >= most_edges_) {
      require_within_limit("entries", static_cast<double>(count + 1), lines_.at("the edge count"));
    }
    if (count == 0) first_width_ = fields.count;
    // A first line of two counts may come before weighted edges.
    if (count <= 1 && fields.count >= first_width_) width_ = fields.count;
    if (fields.count != width_ && !is_declared_) {
      lines_.fail(fmt::format("this line of an edge list has {} numbers, but earlier ones have {}",
                              fields.count, width_));
    }
    const bool has_value = fields.count == 3 && (!is_declared_ || parse_real(fields[2]));
    if (has_value) edges_.written.note(fields[2]);
    all_have_values_ = all_have_values_ && has_value;
    edges_.add({vertex(fields[0]), vertex(fields[1]), has_value ? lines_.real(fields[2]) : 1},
               lines_.number());
    edges_.rows = edges_.columns = names_.count();
  }

  /// Nothing if any vertex has a name.
  std::optional<std::vector<Count>> vertex_numbers() const {
    std::vector<Count> numbers;
    for (Index v = 0; v < names_.count(); ++v) {
      const std::optional<Count> number = vertex_number(names_[v]);
      if (!number) return {};
      numbers.push_back(*number);
    }
    return numbers;
  }

  /// Whether no edge after the first has larger numbers than these.
  bool later_edges_within(const std::vector<Count>& numbers, Count rows, Count columns) const {
    return std::all_of(edges_.entries.begin() + 1, edges_.entries.end(), [&](const Entry& edge) {
      return numbers[edge.row] <= rows && numbers[edge.column] <= columns;
    });
  }

  /// Removes a first line that counts the vertices and edges. Returns those vertices, or 0.
  Count take_counts(const std::vector<Count>& numbers) {
    const Count vertices = numbers[edges_.entries[0].row];
    const Count edges = numbers[edges_.entries[0].column];
    const Count found = length(edges_.entries) - 1;
    const Count line = edges_.lines[0];
    const bool fits = found > 0 && later_edges_within(numbers, vertices, vertices);
    if (cursor_.is_dimacs()) {
      // Some files list each edge in both directions, and count it once.
      if (!fits || found < edges) {
        lines_.fail(line, "these numbers of vertices and edges do not fit the lines that follow");
      }
    } else if (fits && found == edges && first_width_ == 2) {
      warnings_.push_back(lines_.at(line, "this is taken as the numbers of vertices and edges"));
    } else {
      if (!is_declared_) doubt_first_edge(numbers);
      return 0;
    }
    require_within_limit("order", static_cast<double>(vertices),
                         lines_.at(line, "the vertex count"));
    edges_.entries.erase(edges_.entries.begin());
    edges_.lines.erase(edges_.lines.begin());
    return vertices;
  }

  /// It may rather hold the sizes of a faulty file in another format.
  void doubt_first_edge(const std::vector<Count>& numbers) {
    const auto [i, j, third] = edges_.entries[0];
    const Count rows = numbers[i];
    const Count columns = numbers[j];
    const Count found = length(edges_.entries) - 1;
    const Count zero = std::find(numbers.begin(), numbers.end(), 0) != numbers.end() ? 1 : 0;
    const bool is_count = width_ == 3 && third == std::floor(third) && third > 1;
    const bool may_be_sizes =
        (rows == columns && is_count && third == static_cast<double>(found) && rows > 1) ||
        ((rows == columns || is_count) && later_edges_within(numbers, rows - zero, columns - zero));
    if (may_be_sizes || found == 0 || first_width_ != width_) {
      // Line 0 lets the other format's reader report its fault.
      throw LineError(lines_.at(edges_.lines[0],
                                "these sizes do not fit the lines that follow; if they are an "
                                "edge, let the file's name end in .edges"),
                      0);
    }
    if (zero == 0 && rows == found && later_edges_within(numbers, rows, rows)) {
      warnings_.push_back(lines_.at(
          edges_.lines[0], "this is read as an edge list, since it is faulty as a METIS graph"));
    }
  }

  /// A stray name, as from a row of units, would put all the numbers out of order.
  void warn_of_stray_name() {
    std::vector<Index> named;
    for (Index v = 0; v < names_.count(); ++v) {
      if (!vertex_number(names_[v])) named.push_back(v);
    }
    if (2 * length(named) > names_.count()) return;
    const auto edge =
        std::find_if(edges_.entries.begin(), edges_.entries.end(),
                     [&](const Entry& e) { return e.row == named[0] || e.column == named[0]; });
    warnings_.push_back(lines_.at(edges_.lines[edge - edges_.entries.begin()],
                                  quote(names_[named[0]]) +
                                      " is taken as a vertex, though most are numbers; so "
                                      "all go in the order in which they come"));
  }

  /// Numbers may start anywhere and have gaps, which are closed unless the file counts its
  /// vertices.
  void number_in_order(const std::vector<Count>& numbers) {
    const Count stated = cursor_.starts_with_edge() ? 0 : take_counts(numbers);
    std::vector<bool> is_used(numbers.size());
    for (const Entry& edge : edges_.entries) is_used[edge.row] = is_used[edge.column] = true;
    std::vector<Count> kept;
    for (std::size_t v = 0; v < numbers.size(); ++v) {
      if (is_used[v]) kept.push_back(numbers[v]);
    }
    std::sort(kept.begin(), kept.end());
    kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
    const Count base = std::min<Count>(kept[0], 1);
    if (kept.back() - base < stated) {
      kept.resize(stated);
      std::iota(kept.begin(), kept.end(), base);
    }
    std::vector<Index> place;
    place.reserve(numbers.size());
    for (const Count number : numbers) {
      place.push_back(
          static_cast<Index>(std::lower_bound(kept.begin(), kept.end(), number) - kept.begin()));
    }
    for (Entry& edge : edges_.entries) edge = {place[edge.row], place[edge.column], edge.value};
    edges_.rows = edges_.columns = length(kept);
    unused_numbers_ = kept.back() + 1 - base - length(kept);
  }

  /// No graph has a weighted loop at every vertex, and every positive definite matrix has.
  bool is_matrix() const {
    std::vector<bool> has_loop(edges_.rows);
    for (const Entry& edge : edges_.entries) {
      if (edge.row == edge.column) has_loop[edge.row] = true;
    }
    const auto is_one = [](const Entry& edge) { return edge.value == 1; };
    return all_have_values_ && unused_numbers_ == 0 &&
           std::find(has_loop.begin(), has_loop.end(), false) == has_loop.end() &&
           !std::all_of(edges_.entries.begin(), edges_.entries.end(), is_one);
  }

  StoredMatrix as_matrix() {
    infer_symmetry(edges_, lines_, warnings_);
    return store(std::move(edges_), lines_, warnings_);
  }

  StoredMatrix as_graph() {
    if (width_ > 2) {
      warnings_.push_back(
          lines_.at(edges_.lines[0], "this is read as an edge list, and its weights are left out"));
    }
    if (unused_numbers_ > 0) {
      warnings_.push_back(lines_.at(
          edges_.lines[0],
          fmt::format(
              "numbers that are in no edge ({} here) are left out, which leaves {} vertices",
              unused_numbers_, edges_.rows)));
    }
    edges_.symmetry = Symmetry::symmetric;
    edges_.is_pattern = true;
    for (Index v = 0; v < edges_.rows; ++v) edges_.add({v, v, 1}, lines_.number());
    return store(std::move(edges_), lines_, warnings_);
  }

  EdgeLines cursor_;
  const Lines& lines_ = cursor_.file();
  bool is_declared_;
  Warnings& warnings_;
  NameTable names_;
  Listing edges_;
  int first_width_ = 0;  ///< the fields on the first line
  int width_ = 0;        ///< and on the others
  bool all_have_values_ = true;
  Count unused_numbers_ = 0;
  Count most_vertices_ = limit("order");
  Count most_edges_ = limit("entries");
};

}  // namespace

EdgeEvidence edge_evidence(const Source& source) {
  EdgeLines edges(source);
  if (edges.is_declared() || links_names(edges)) return EdgeEvidence::declared;
  if (is_named_as_counted(source.name) || !edges.next()) return EdgeEvidence::none;
  const Words& fields = edges.fields();
  const bool is_edge = fields.count <= 3 && vertex_number(fields[0]) && vertex_number(fields[1]);
  return is_edge ? EdgeEvidence::possible : EdgeEvidence::none;
}

StoredMatrix read_edge_list(const Source& source, Warnings& warnings) {
  return EdgeListReader(source, warnings).read();
}

}  // namespace sparsecube
