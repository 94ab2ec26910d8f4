#include "algorithms/mapping/column_costs.hpp"

namespace sparsecube {

ColumnCosts::ColumnCosts(const sim::Machine& machine, Count count, sim::Words message)
    : divide(machine.prices.of(work_of::cdiv(count))),
      modify(machine.prices.of(work_of::cmods_from(count) + work_of::relink(count))),
      gather(machine.prices.of(work_of::gather(count + 1))),
      subtract(machine.prices.of(work_of::add(count + 1))) {
  const Count bytes = machine.bytes_of(message);
  packets = static_cast<double>(machine.packets(bytes));
  wire_bytes = machine.wire_bytes(bytes);
  paid_early = machine.receive_early_share * machine.receive_overhead;
  const double on_link = machine.bandwidth > 0 ? wire_bytes / machine.bandwidth : 0;
  send = machine.send_time(bytes);
  receive = machine.receive_time(bytes);
  forward = machine.stores_and_forwards() ? packets * machine.forward_overhead : 0;
  first_hop = on_link + packets * machine.hop_latency - paid_early;
  further_hop = machine.hop_latency;
  if (machine.stores_and_forwards()) further_hop += (on_link + forward) / packets;
}

bool routes_differ(const sim::Machine& machine, int nodes) {
  if (!machine.routes || nodes == 1) return false;
  const sim::Route first = machine.route(0, 1);
  for (const int from : {0, nodes - 1}) {
    for (int to = 0; to < nodes; ++to) {
      if (to != from && machine.route(from, to) != first) return true;
    }
  }
  return false;
}

std::vector<ColumnCosts> column_costs(const sim::Machine& machine, const Lists& pattern) {
  std::vector<ColumnCosts> costs;
  costs.reserve(pattern.count());
  for (Index j = 0; j < pattern.count(); ++j) costs.emplace_back(machine, pattern.size(j));
  return costs;
}

}  // namespace sparsecube
