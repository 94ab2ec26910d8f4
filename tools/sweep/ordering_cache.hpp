#pragma once

#include <filesystem>

#include "algorithms/direct/analysis.hpp"

namespace sparsecube {

/// The ordering of `graph` that a worker left in `folder` under the same `method`, else
/// `compute`'s, which is then left there. A folder that cannot be written only makes it slower.
Ordering cached_ordering(const std::filesystem::path& folder, const std::string& method,
                         const Graph& graph, const std::function<Ordering()>& compute);

}  // namespace sparsecube
