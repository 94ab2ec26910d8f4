#pragma once

#include "algorithms/factor/column_work.hpp"
#include "algorithms/sparse/matrix.hpp"
#include "sim/machine.hpp"

/// The seconds that fan-in's steps take, from the prices of a machine.
namespace sparsecube {

/// The steps that concern one column, with `count` entries below the diagonal.
struct ColumnCosts {
  ColumnCosts(const sim::Machine& machine, Count count)
      : ColumnCosts(machine, count, {.reals = count + 1}) {}
  /// For a message that is no sum of updates.
  ColumnCosts(const sim::Machine& machine, Count count, sim::Words message);

  /// From the end of a send until the receive may start and not wait, if no link is busy.
  double transit(int hops) const { return first_hop + (hops - 1) * further_hop; }
  double transit(const sim::Route& route) const {
    const double on_link = wire_bytes / route.bandwidth;
    return on_link + route.latency + (packets - 1) * route.latency / (route.forwarders + 1) +
           route.forwarders * (on_link + forward) / packets - paid_early;
  }
  /// How long the message keeps its sender's next one from leaving.
  double departure(const sim::Route& route) const {
    return wire_bytes / route.bandwidth + packets * route.latency / (route.forwarders + 1);
  }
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
  double wire_bytes;
  double packets;
  double paid_early;  ///< the part of `receive` that comes before the wait
};

/// Whether a message's time depends on its route in a way that transit(hops) does not tell. That is
/// judged from the first node and the last, and is not so on a hypercube, a bus or a crossbar.
bool routes_differ(const sim::Machine& machine, int nodes);

/// One cmod, whose source has that many entries from the target's row down.
inline double modification_seconds(const sim::Prices& prices, Count entries) {
  return prices.of(work_of::cmods(1, entries) + work_of::relink(1));
}

std::vector<ColumnCosts> column_costs(const sim::Machine& machine, const Lists& pattern);

}  // namespace sparsecube
