#pragma once

#include "algorithms/factor/column_work.hpp"
#include "algorithms/sparse/matrix.hpp"
#include "sim/machine.hpp"

/// The seconds that fan-in's steps take, from the prices of a machine.
namespace sparsecube {

/// The steps that concern one column, with `count` entries below the diagonal.
struct ColumnCosts {
  ColumnCosts(const sim::Machine& machine, Count count);

  /// From the end of a send until the receive may start and not wait, if no link is busy.
  double transit(int hops) const { return first_hop + (hops - 1) * further_hop; }
  /// The processor time of the column if it needs no message.
  double local() const { return gather + subtract + divide + modify; }
  /// The processor time, on all nodes together, that one more contributing node costs.
  double message() const { return gather + send + receive + subtract; }

  double divide;    ///< cdiv
  double modify;    ///< all the cmods of which the column is the source
  double gather;    ///< turning a node's sum of updates to the column into a vector
  double subtract;  ///< taking such a vector from the column
  double send;
  double receive;
  double forward;  ///< on each node in between, where the machine stores and forwards
  double first_hop;
  double further_hop;
};

/// One cmod, whose source has that many entries from the target's row down.
inline double modification_seconds(const sim::Prices& prices, Count entries) {
  return prices.of(work_of::cmods(1, entries) + work_of::relink(1));
}

std::vector<ColumnCosts> column_costs(const sim::Machine& machine, const Lists& pattern);

}  // namespace sparsecube
