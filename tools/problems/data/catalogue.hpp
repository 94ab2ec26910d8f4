#pragma once

#include <span>
#include <string>
#include <string_view>

#include "tools/problems/problem.hpp"

namespace sparsecube {

/// A public problem: where it is kept, and how to know that a download is the right one.
struct CatalogueEntry {
  std::string_view set;
  std::string_view name;
  std::string_view extension;  ///< of the file as its origin serves it
  std::string_view origin;     ///< its URL, up to the name
  ProblemSize size;
  std::string_view checksum;  ///< SHA-256, or empty for an archive, which its size must vouch for

  std::string full_name() const { return std::string(set) + "/" + std::string(name); }
  std::string file_name() const { return full_name() + std::string(extension); }
  std::string url() const { return std::string(origin).append(name).append(extension); }
};

std::span<const CatalogueEntry> catalogue();

}  // namespace sparsecube
