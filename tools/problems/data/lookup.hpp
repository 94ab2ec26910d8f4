#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "tools/problems/problem.hpp"

namespace sparsecube {

/// The file that is `stem` with known extensions, whatever the letter case of its name.
std::optional<std::filesystem::path> with_any_extension(const std::filesystem::path& stem);

/// Searches as load_problem does. Throws InputError with the command that fetches the problem, or
/// with the nearest name.
std::filesystem::path find_problem_file(const std::string& name, const ProblemSearch& search);

}  // namespace sparsecube
