#include "sim/platform.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/platform_constants.hpp"

namespace sparsecube::sim {

void Platform::apply(const PlatformChanges& changes) {
  for (const NamedConstant& constant : constants_of(machine_)) {
    if (constant.scaled == Scaled::by_speed) constant.value /= changes.speed_scale;
    if (constant.scaled == Scaled::by_latency) constant.value *= changes.latency_scale;
    if (constant.scaled == Scaled::by_bandwidth) constant.value /= changes.bandwidth_scale;
  }
  machine_.bandwidth *= changes.bandwidth_scale;
  if (bus_bandwidth_) *bus_bandwidth_ *= changes.bandwidth_scale;
  link_latency_ *= changes.latency_scale;
  bus_latency_ *= changes.latency_scale;
  // In a flat cluster a route is the sender's link, the bus and the receiver's link.
  machine_.hop_latency = torus_.empty() ? 2 * link_latency_ + bus_latency_ : link_latency_;

  if (!changes.dimension) return;
  if (!machine_.hypercube && !torus_.empty()) {
    throw InputError(file_ + " is a torus but no hypercube, so it takes no \"dimension\"");
  }
  machine_.nodes = 1 << *changes.dimension;
}

std::map<std::string, double> Platform::constants() const {
  Machine machine = machine_;
  std::map<std::string, double> values{
      {"nodes", machine.nodes}, {"bw", machine.bandwidth}, {"lat", link_latency_}};
  for (const NamedConstant& constant : constants_of(machine)) {
    values.emplace(constant.name, constant.value);
  }
  if (bus_bandwidth_) values.insert({{"bb_bw", *bus_bandwidth_}, {"bb_lat", bus_latency_}});
  return values;
}

std::string Platform::note(const std::string& name) const {
  const auto found = notes_.find(name);
  return found == notes_.end() ? "" : found->second;
}

std::string Platform::text_with(const std::map<std::string, double>& values) const {
  std::map<std::pair<std::size_t, std::size_t>, std::string, std::greater<>> last_first;
  for (const auto& [name, value] : values) {
    last_first[places_.at(name)] = format_quantity(value, unit_of(name));
  }
  std::string text = text_;
  for (const auto& [place, value] : last_first) text.replace(place.first, place.second, value);
  return text;
}

SimGridPlatform Platform::for_simgrid(int nodes) const {
  std::vector<int> sides = torus_;
  int count = sides.empty() ? nodes : machine_.nodes;
  if (machine_.hypercube) {
    count = static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::max(nodes, 2))));
    sides.assign(std::countr_zero(static_cast<unsigned>(count)), 2);
  }
  std::string topology;
  for (const int side : sides) topology += (topology.empty() ? "" : ",") + std::to_string(side);
  if (!topology.empty()) topology = R"(topology="TORUS" topo_parameters=")" + topology + '"';
  if (bus_bandwidth_) {
    topology = fmt::format(R"(bb_bw="{}Bps" bb_lat="{}s" bb_sharing_policy="{}")", *bus_bandwidth_,
                           bus_latency_, bus_sharing_);
  }
  // SimGrid 4 crashes on a torus that has no zone around it.
  SimGridPlatform platform{fmt::format(
      R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
<zone id="world" routing="Full">
<cluster id="machine" prefix="node" suffix="" radical="0-{}" speed="1f" bw="{}Bps" lat="{}s"
 sharing_policy="{}" {}/>
</zone>
</platform>
)",
      count - 1, machine_.bandwidth, link_latency_, sharing_, topology)};
  for (int k = 0; k < count; ++k) platform.hosts.push_back("node" + std::to_string(k));
  return platform;
}

}  // namespace sparsecube::sim
