#include "tests/support/paths.hpp"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace sparsecube::test {

std::filesystem::path source_folder() { return SPARSECUBE_SOURCE; }

std::filesystem::path build_folder() { return SPARSECUBE_BUILD; }

std::filesystem::path data_folder() {
  const char* folder = std::getenv("SPARSECUBE_DATA");
  return folder && *folder ? std::filesystem::absolute(folder) : std::filesystem::path();
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "sparsecube-test-XXXXXX";
  if (!mkdtemp(name.data())) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(const std::string& name, std::string_view contents) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << contents;
  return file;
}

}  // namespace sparsecube::test
