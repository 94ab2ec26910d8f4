#pragma once

#include <cstdint>
#include <vector>

namespace sparsecube {

using Index = std::int32_t;  ///< a row, a column or a vertex
using Count = std::int64_t;  ///< a number of entries, operations or bytes

namespace sim {

/// What a message carries. Its size follows from the machine's word sizes.
struct Payload {
  std::vector<Index> integers;
  std::vector<double> reals;
};

}  // namespace sim
}  // namespace sparsecube
