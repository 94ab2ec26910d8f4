#pragma once

#include <string_view>

/// Extensions serve to find a file. Its contents tell its format, unless it has no mark of its own.
namespace sparsecube {

bool is_named_as_edge_list(std::string_view file);
/// Whether the extension is that of a format which starts with counts: METIS's or Matrix Market.
bool is_named_as_counted(std::string_view file);

/// "pilot.ja" for "pilot.ja.mps.gz". Letter case does not matter.
std::string_view without_extensions(std::string_view file);

/// Whether `file` is `name` and known extensions, whatever the letter case.
bool has_problem_extension(std::string_view file, std::string_view name);

}  // namespace sparsecube
