#pragma once

#include "algorithms/factor/local_factor.hpp"

/// The Cholesky factorizations whose unit of work is a column.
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

}  // namespace sparsecube
