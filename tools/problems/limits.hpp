#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/payload.hpp"

namespace sparsecube {

/// A bound on the size of input, well above real use. `--limit NAME=VALUE` adjusts it.
struct Limit {
  std::string name;
  std::string summary;
  Count value = 0;
};

/// file_bytes, expanded_bytes, expansion, order, entries, fill, nodes, nesting and runs.
const std::vector<Limit>& limits();
Count limit(std::string_view name);

/// Takes "NAME=VALUE". Throws InputError if either is wrong.
void set_limit(const std::string& assignment);

/// Throws InputError if `amount` is over the limit. `what` starts the message, as in
/// "a.mtx, line 2: the order", and the message ends with the way to raise the limit.
void require_within_limit(std::string_view name, double amount, const std::string& what);

}  // namespace sparsecube
