#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sparsecube {

std::string version();

/// The folder that holds the shipped platforms/ and scenarios/.
std::filesystem::path resource_folder();

/// The files of one kind under a folder of the resources, without that folder and the extension.
std::vector<std::string> shipped_names(const std::string& folder, const std::string& extension);

}  // namespace sparsecube
