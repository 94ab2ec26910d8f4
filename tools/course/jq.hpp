#pragma once

#include <filesystem>

#include "tools/common/json.hpp"

namespace sparsecube::course {

/// The first result of a jq program, which may include the modules in a folder. Throws InputError
/// with jq's message.
Json run_jq(const std::string& program, const Json& input, const std::filesystem::path& modules);

}  // namespace sparsecube::course
