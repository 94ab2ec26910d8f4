#pragma once

#include <cstring>
#include <string>

namespace sparsecube {

/// Orders names as a reader would, with a run of digits as one number: 5.2 comes before 5.10.
inline bool natural_less(const std::string& a, const std::string& b) {
  return strverscmp(a.c_str(), b.c_str()) < 0;
}

}  // namespace sparsecube
