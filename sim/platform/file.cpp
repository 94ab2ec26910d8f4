#include "sim/platform/file.hpp"

#include <algorithm>

#include "sim/errors.hpp"
#include "sim/platform_constants.hpp"

namespace sparsecube::sim {
namespace {

bool is_one_flat_cluster_or_torus(const PlatformFile& file) {
  const HostGroup& first = file.groups.front();
  return is_element(first.element, "cluster") &&
         (first.topology == Topology::flat || first.topology == Topology::torus) &&
         std::ranges::all_of(file.elements, [&](pugi::xml_node element) {
           return is_zone(element) || element == first.element;
         });
}

Machine scaled(Machine machine, const PlatformChanges& changes) {
  for (const NamedConstant& constant : constants_of(machine)) {
    if (constant.scaled == Scaled::by_speed) constant.value /= changes.speed_scale;
    if (constant.scaled == Scaled::by_latency) constant.value *= changes.latency_scale;
    if (constant.scaled == Scaled::by_bandwidth) constant.value /= changes.bandwidth_scale;
  }
  machine.noise = changes.noise;
  return machine;
}

void add_nodes(const PlatformFile& file, Machine& machine) {
  machine.nodes = 0;
  for (const HostGroup& group : file.groups) machine.nodes += group.hosts * group.cores;
  std::vector<Prices> prices;
  for (const Prices& written : file.properties.prices) {
    prices.push_back(scaled({.prices = written}, file.changes).prices);
  }
  if (std::ranges::count(prices, machine.prices) == std::ssize(prices)) return;
  for (const Host& host : file.hosts) {
    machine.node_prices.insert(machine.node_prices.end(), file.groups[host.group].cores,
                               prices[host.group]);
  }
}

/// Until SimGrid has given the routes, the file's first link stands for them.
void add_first_link(const PlatformFile& file, Machine& machine) {
  machine.bandwidth = largest_constant;
  for (const pugi::xml_node element : file.elements) {
    const auto amount = [&](const char* name) { return file.link_amount(element.attribute(name)); };
    if (amount("bw") + amount("bandwidth") == 0) continue;
    machine.bandwidth = amount("bw") + amount("bandwidth");
    machine.hop_latency = amount("lat") + amount("latency");
    if (file.is_simple() && file.groups[0].topology == Topology::flat) {
      // A route is the sender's link, the bus and the receiver's link.
      machine.hop_latency = 2 * amount("lat") + amount("bb_lat");
    }
    return;
  }
}

}  // namespace

PlatformFile::PlatformFile(std::string text, std::string name, const PlatformChanges& scenario)
    : document(std::move(text), std::move(name)),
      changes(scenario),
      loopback(read_config(document)),
      elements(network_elements(document)),
      groups(host_groups(document, elements)),
      properties(read_properties(document, elements, groups)),
      machine(scaled(properties.machine, changes)) {
  if (!is_one_flat_cluster_or_torus(*this)) hosts = named_hosts(document, groups);
  loopback.bandwidth *= changes.bandwidth_scale;
  loopback.latency *= changes.latency_scale;
  const std::vector<int> sides = plain_torus();
  machine.hypercube = !sides.empty() && std::ranges::max(sides) == 2;
  add_nodes(*this, machine);
  add_first_link(*this, machine);

  if (!changes.dimension) return;
  if (!is_resizable()) {
    throw InputError(document.file() +
                     R"( is no hypercube or single flat cluster, so it takes no "dimension")");
  }
  machine.nodes = 1 << *changes.dimension;
}

bool PlatformFile::is_resizable() const {
  return machine.hypercube || (is_simple() && groups[0].topology == Topology::flat);
}

std::vector<int> PlatformFile::plain_torus() const {
  const HostGroup& group = groups.front();
  const bool has_limiters = link_amount(group.element.attribute("limiter_link")) > 0;
  return is_simple() && group.cores == 1 && !has_limiters ? group.sides : std::vector<int>{};
}

double PlatformFile::link_amount(pugi::xml_attribute attribute) const {
  const std::optional<Unit> unit = link_unit(attribute.name());
  if (!unit) return 0;
  return document.optional_amount(attribute, *unit) *
         (unit == Unit::seconds ? changes.latency_scale : changes.bandwidth_scale);
}

}  // namespace sparsecube::sim
