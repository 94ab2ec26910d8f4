#pragma once

#include <filesystem>

#include "sim/platform.hpp"
#include "tools/settings/key.hpp"

namespace sparsecube {

Key platform_key();

/// The file of a shipped platform, else of the path `name` from `base`.
std::filesystem::path platform_file(const std::string& name, const std::filesystem::path& base);

sim::PlatformChanges platform_changes(const Options& options);

}  // namespace sparsecube
