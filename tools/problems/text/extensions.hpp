#pragma once

#include <string_view>

/// Extensions serve only to find a file. Its contents tell its format.
namespace sparsecube {

/// "pilot.ja" for "pilot.ja.mps.gz". Letter case does not matter.
std::string_view without_extensions(std::string_view file);

/// Whether `file` is `name` and known extensions, whatever the letter case.
bool has_problem_extension(std::string_view file, std::string_view name);

}  // namespace sparsecube
