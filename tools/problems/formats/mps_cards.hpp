#pragma once

#include <optional>
#include <string_view>

#include "tools/problems/text/lines.hpp"

/// Telling the lines of an MPS file apart, and cutting them into fields.
namespace sparsecube {

enum class MpsSection {
  start,
  name,
  sense,
  objective_name,
  rows,
  columns,
  right_sides,
  ranges,
  bounds,
  quadratic_triangle,
  quadratic_matrix,
  unsupported,
  end
};

/// Blank lines are comments too.
bool is_mps_comment(std::string_view line, MpsSection current);

/// The section that `line` opens, if any. A keyword is also a legal name, so this depends on the
/// `current` section.
std::optional<MpsSection> section_opened_by(std::string_view line, const Words& words,
                                            MpsSection current);

/// The fields of the current line that are not blank, cut at the columns of fixed MPS, so that
/// names may hold spaces. Fails if anything stands between the fields.
Words fixed_fields(const Lines& lines);

}  // namespace sparsecube
