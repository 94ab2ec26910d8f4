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

}  // namespace

std::string_view without_extensions(std::string_view file) {
  return without_any(without_any(file, {"gz", "bz2", "xz"}),
                     {"mtx", "mm",  "tri", "mps", "qps", "sif",   "rb",    "hb",    "rsa",
                      "rua", "rra", "rza", "rse", "rue", "psa",   "pua",   "pra",   "pse",
                      "isa", "iua", "ira", "tar", "tgz", "metis", "graph", "mgraph"});
}

bool has_problem_extension(std::string_view file, std::string_view name) {
  return file.size() > name.size() && same_word(without_extensions(file), name);
}

}  // namespace sparsecube
