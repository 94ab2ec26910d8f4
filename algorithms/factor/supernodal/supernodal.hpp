#pragma once

#include "algorithms/factor/factorization.hpp"
#include "algorithms/factor/supernodal/placement.hpp"

namespace sparsecube {

/// Supernodal Cholesky (Smelyanskiy, Skedzielewski and Dulong 2005, Figure 2), on messages in place
/// of locks. Each supernode has its cmods from its descendants and then its cdiv, and a node always
/// does the most urgent task that is ready.
FactorPrograms prepare_supernodal(const Layout& layout, const sim::Machine& machine,
                                  const SupernodalSettings& settings);

}  // namespace sparsecube
