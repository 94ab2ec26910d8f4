#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/problems/formats/saved/confined.hpp"
#include "tools/problems/formats/saved/saved_matrix.hpp"
#include "tools/problems/text/source.hpp"

namespace sparsecube {

/// The arrays of a variable, unchecked. A dense one has no pointers or indices.
struct MatlabArrays {
  bool is_logical = false;
  std::vector<double> pointers, indices, values, imaginary;
};

/// A MAT-file as matio reads it. matio and HDF5 can crash or loop on a damaged file, so they only
/// ever run in a child process. Each call throws InputError if that fails.
class MatioFile {
 public:
  /// Keeps a temporary copy of the bytes, since matio reads only from a path.
  explicit MatioFile(const Source& bytes);
  ~MatioFile();
  MatioFile(const MatioFile&) = delete;
  MatioFile& operator=(const MatioFile&) = delete;

  /// Those at the top, and the fields of structures there.
  std::vector<SavedVariable> variables() const;
  MatlabArrays arrays(const std::string& variable) const;

 private:
  std::string from_child(const std::function<std::string()>& work) const;

  std::string name_;
  Confinement bounds_;
  std::filesystem::path folder_;
  std::filesystem::path copy_;
};

}  // namespace sparsecube
