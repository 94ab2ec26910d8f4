#pragma once

#include <nlohmann/json_fwd.hpp>

namespace sparsecube {

/// Keeps keys in the order written, so that results read well and come out the same every time.
using Json = nlohmann::ordered_json;

}  // namespace sparsecube
