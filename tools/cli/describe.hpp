#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sparsecube {

/// `sparsecube list`: one key's values, "scenarios", "data" or "limits", or all if `topic` is
/// empty.
void print_list(const std::string& topic);
void print_schema();

/// `sparsecube info`. `problem` is a name or a JSON object, and each option is NAME=VALUE.
void print_problem_size(const std::string& problem, const std::vector<std::string>& options,
                        const std::filesystem::path& data, bool as_json);

}  // namespace sparsecube
