#pragma once

#include <optional>
#include <string_view>

#include "tools/problems/text/lines.hpp"

/// The dialects of edge lists: NetworkX's, SNAP's, KONECT's, DIMACS's and those of spreadsheets.
namespace sparsecube {

/// Nothing for a name.
std::optional<Count> vertex_number(std::string_view word);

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
  /// Whether the first line ends as NetworkX's do, in braces.
  bool has_attributes() const { return has_attributes_; }

 private:
  bool is_at_heading() const;

  Lines lines_;
  Words fields_;
  bool is_dimacs_ = false;
  bool has_attributes_ = false;
  bool is_declared_ = false;
};

}  // namespace sparsecube
