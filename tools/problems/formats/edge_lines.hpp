#pragma once

#include <optional>
#include <string_view>

#include "tools/problems/text/lines.hpp"

/// The dialects of edge lists: NetworkX's, SNAP's, KONECT's, DIMACS's and those of spreadsheets.
namespace sparsecube {

/// Nothing for a name.
std::optional<Count> vertex_number(std::string_view word);

/// The places on a line of the two vertices and the weight.
using EdgeColumns = std::array<int, 3>;

/// A cursor over the edges of a file, past its comments and any heading.
class EdgeLines {
 public:
  explicit EdgeLines(const Source& source);

  /// Moves to the next edge, and returns false at the end.
  bool next();
  /// The two vertices, and then any weight and further columns. DIMACS's line of counts is first.
  const Words& fields() const { return fields_; }
  const Lines& file() const { return lines_; }

  /// Whether the file's name, heading or manner says that it lists edges.
  bool is_declared() const { return is_declared_; }
  bool is_dimacs() const { return is_dimacs_; }
  /// Whether a heading, or NetworkX's braces, show that the first line holds no counts.
  bool starts_with_edge() const { return starts_with_edge_; }

 private:
  std::optional<EdgeColumns> columns_under_heading() const;

  Lines lines_;
  Words fields_;
  std::optional<EdgeColumns> columns_;  ///< as the heading gives them
  bool is_dimacs_ = false;
  bool starts_with_edge_ = false;
  bool is_declared_ = false;
};

}  // namespace sparsecube
