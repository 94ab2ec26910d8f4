#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sparsecube::test {

std::filesystem::path source_folder();
std::filesystem::path build_folder();

/// SPARSECUBE_DATA, or empty if it is not set.
std::filesystem::path data_folder();

/// A new folder that is removed with all in it.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::string& name, std::string_view contents) const;

 private:
  std::filesystem::path path_;
};

}  // namespace sparsecube::test

/// Skips a test that needs the data sets if they are absent, except in CI, where that is a failure.
#define REQUIRE_DATA()                                                       \
  if (sparsecube::test::data_folder().empty()) {                             \
    ASSERT_EQ(std::getenv("CI"), nullptr) << "CI must set SPARSECUBE_DATA";  \
    GTEST_SKIP() << "set SPARSECUBE_DATA to the folder of the problem sets"; \
  }
