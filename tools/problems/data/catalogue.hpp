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
  std::string_view checksum;  ///< the SHA-256 of the file, or the digest of an archive's matrix

  /// The collection packs its archives anew from time to time, so their bytes prove nothing.
  bool is_archive() const { return extension == ".tar.gz"; }
  std::string full_name() const { return std::string(set) + "/" + std::string(name); }
  std::string file_name() const { return full_name() + std::string(extension); }
  std::string url() const { return std::string(origin).append(name).append(extension); }
};

std::span<const CatalogueEntry> catalogue();

}  // namespace sparsecube
