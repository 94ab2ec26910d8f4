#pragma once

/// The one header that a program with algorithms of its own includes. docs/extending.md lists what
/// it promises.

#include <cstdlib>

#include "algorithms/factor/aggregator.hpp"
#include "algorithms/factor/factorization.hpp"
#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "algorithms/random.hpp"
#include "algorithms/schedule/policy.hpp"
#include "sim/collectives.hpp"
#include "tools/cli/command_line.hpp"

#ifdef SPARSECUBE_PACKAGE_RESOURCES
namespace sparsecube {
/// The library cannot know where it was installed, so the CMake package passes on where the
/// platforms and scenarios are. A user's own setting stands.
inline const int package_resources_set =
    setenv("SPARSECUBE_RESOURCES", SPARSECUBE_PACKAGE_RESOURCES, /*overwrite=*/0);
}  // namespace sparsecube
#endif
