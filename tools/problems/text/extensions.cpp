#include "tools/problems/text/extensions.hpp"

#include <initializer_list>

#include "tools/problems/text/lines.hpp"

namespace sparsecube {
namespace {

std::string_view without_any(std::string_view file, std::initializer_list<std::string_view> ends) {
  const auto dot = file.rfind('.');
  if (dot == std::string_view::npos) return file;
  return is_any_of(file.substr(dot + 1), ends) ? file.substr(0, dot) : file;
}

std::string_view without_packing(std::string_view file) {
  return without_any(file, {"gz", "bz2", "xz"});
}

}  // namespace

bool is_named_as_edge_list(std::string_view file) {
  const std::string_view unpacked = without_packing(file);
  return without_any(unpacked, {"edges", "edgelist", "el", "ncol"}) != unpacked;
}

bool is_named_as_counted(std::string_view file) {
  const std::string_view unpacked = without_packing(file);
  return without_any(unpacked, {"mtx", "mm", "tri", "metis", "graph", "mgraph"}) != unpacked;
}

std::string_view without_extensions(std::string_view file) {
  const std::string_view unpacked = without_packing(file);
  if (is_named_as_edge_list(file) || is_named_as_counted(file)) {
    return unpacked.substr(0, unpacked.rfind('.'));
  }
  return without_any(unpacked, {"mps", "qps", "sif", "rb",  "hb",  "rsa", "rua", "rra",
                                "rza", "rse", "rue", "psa", "pua", "pra", "pse", "isa",
                                "iua", "ira", "tar", "tgz", "lp",  "mat", "npz", "npy"});
}

bool has_problem_extension(std::string_view file, std::string_view name) {
  return file.size() > name.size() && same_word(without_extensions(file), name);
}

}  // namespace sparsecube
