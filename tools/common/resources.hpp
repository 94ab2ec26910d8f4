#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sparsecube {

std::string version();

/// For a library in another's program, which cannot find them beside that program.
void look_for_resources_in(const std::filesystem::path& folder);

/// The folder that holds the shipped platforms/ and scenarios/.
std::filesystem::path resource_folder();

/// The files of one kind under a folder of the resources, without that folder and the extension.
std::vector<std::string> shipped_names(const std::string& folder, const std::string& extension);

}  // namespace sparsecube
