#pragma once

#include "algorithms/factor/factorization.hpp"

namespace sparsecube {

/// Multifrontal Cholesky with each front dealt out in two dimensions over the nodes that own its
/// subtree (after Gupta, Karypis and Kumar 1997). A `panel_width` of zero is chosen to suit.
FactorPrograms prepare_multifrontal(const Layout& layout, const sim::Machine& machine, double relax,
                                    Index panel_width);

}  // namespace sparsecube
