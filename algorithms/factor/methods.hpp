#pragma once

#include "algorithms/factor/factorization.hpp"

/// The shipped Cholesky factorizations. Their options are in the table, in factorizations.cpp.
namespace sparsecube {

/// Fan-in (Ashcraft, Eisenstat and Liu 1990; Simitçi 1994, Figure 4.10). A node sums its own
/// updates to a column and sends the owner one message for all of them.
void fan_in(sim::Node& node, LocalFactor& factor);

/// Fan-in that never waits while it has work (after Ashcraft, Eisenstat, Liu, Peyton and Sherman
/// 1990). It sends the same messages, but takes columns by priority as they become ready, and
/// starts on later updates with the columns that it has already finished.
void fan_in_computing_ahead(sim::Node& node, LocalFactor& factor);

/// Fan-out (George, Heath, Liu and Ng 1988). A finished column goes once to each node that owns a
/// column that it updates. Columns are applied as they arrive, or by priority if they have one.
void fan_out(sim::Node& node, LocalFactor& factor);

/// Fan-both (Ashcraft 1993). The nodes form a grid, and cmod(j, k) is computed in the grid row of
/// j's owner and the grid column of k's. So finished columns travel only within a grid column and
/// sums of updates only within a grid row. One row makes it fan-in, and one column fan-out.
FactorPrograms prepare_fan_both(const Layout&, const sim::Machine&, const Options&);
int fan_both_grid_rows(int nodes, const Options&);

/// Supernodal Cholesky (Smelyanskiy, Skedzielewski and Dulong 2005, Figure 2), on messages in place
/// of locks. Each supernode has its cmods from its descendants and then its cdiv, and a node always
/// does the most urgent task that is ready.
FactorPrograms prepare_supernodal(const Layout&, const sim::Machine&, const Options&);

/// Multifrontal Cholesky with each front dealt out in two dimensions over the nodes that own its
/// subtree (after Gupta, Karypis and Kumar 1997).
FactorPrograms prepare_multifrontal(const Layout&, const sim::Machine&, const Options&);

}  // namespace sparsecube
