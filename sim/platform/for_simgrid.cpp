// Writes a platform file again as SimGrid gets it.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "sim/platform/file.hpp"

namespace sparsecube::sim {
namespace {

void set(pugi::xml_node element, const char* name, const std::string& value) {
  element.remove_attribute(name);
  element.append_attribute(name) = value.c_str();
}

std::string in_base_unit(double amount, Unit unit) {
  return fmt::format("{}{}", amount, unit == Unit::seconds ? "s" : "Bps");
}

class SimGridWriter {
 public:
  explicit SimGridWriter(const PlatformFile& file) : file_(file) {
    xml_.append_child(pugi::node_doctype)
        .set_value(R"(platform SYSTEM "https://simgrid.org/simgrid.dtd")");
    const pugi::xml_node platform = xml_.append_child("platform");
    set(platform, "version", "4.1");
    add_loopback(platform);
    // SimGrid 4 crashes on a torus, fat tree or dragonfly that has no zone around it.
    world_ = pugi::xml_node(platform).append_child("zone");
    set(world_, "id", "sparsecube:world");
    set(world_, "routing", "Full");
  }

  /// A simple file's cluster, cut down to the hosts that the nodes and their routes need.
  SimGridPlatform write_part(int nodes) {
    HostGroup group = file_.groups.front();
    if (file_.machine.hypercube) {
      group.hosts = static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::max(nodes, 2))));
      group.sides.assign(std::countr_zero(static_cast<unsigned>(group.hosts)), 2);
    } else if (group.topology == Topology::flat) {
      group.hosts = (nodes + group.cores - 1) / group.cores;
    }
    group.numbers = {{0, group.hosts - 1}};
    pugi::xml_node cluster = copy(group.element, world_);
    set(cluster, "id", "machine");
    set(cluster, "prefix", "node");
    set(cluster, "suffix", "");
    cluster.remove_attribute("router_id");
    adapt_hosts(group, cluster);
    for (int k = 0; k < group.hosts; ++k) {
      result_.hosts.insert(result_.hosts.end(), group.cores, "node" + std::to_string(k));
    }
    return finish();
  }

  SimGridPlatform write_whole(int nodes, std::size_t elements) {
    std::map<pugi::xml_node, pugi::xml_node> copies;
    for (std::size_t k = 0; k < elements; ++k) {
      const pugi::xml_node element = file_.elements[k];
      const auto parent = copies.find(element.parent());
      copies[element] = copy(element, parent == copies.end() ? world_ : parent->second);
    }
    for (const HostGroup& group : file_.groups) {
      if (copies.contains(group.element)) adapt_hosts(group, copies[group.element]);
    }
    for (const Host& host : file_.hosts) {
      result_.hosts.insert(result_.hosts.end(), file_.groups[host.group].cores, host.name);
    }
    if (!file_.machine.stores_and_forwards()) result_.hosts.resize(nodes);
    result_.precision = std::clamp(shortest_latency_ * 1e-6, 1e-13, result_.precision);
    return finish();
  }

 private:
  void add_loopback(pugi::xml_node platform) const {
    pugi::xml_node config = platform.append_child("config");
    for (const auto& [key, value] : {std::pair{"network/loopback-bw", file_.loopback.bandwidth},
                                     std::pair{"network/loopback-lat", file_.loopback.latency}}) {
      const pugi::xml_node setting = config.append_child("prop");
      set(setting, "id", key);
      set(setting, "value", fmt::format("{}", value));
    }
  }

  pugi::xml_node copy(pugi::xml_node element, pugi::xml_node parent) {
    const pugi::xml_node result = parent.append_child(element.name());
    // SimGrid's format lets a link go without a latency, but its parser does not.
    if (is_element(element, "link")) set(result, "latency", "0s");
    for (const pugi::xml_attribute attribute : element.attributes()) {
      const std::optional<Unit> unit = link_unit(attribute.name());
      const double amount = file_.link_amount(attribute);
      if (unit == Unit::bytes_per_second && amount == 0) continue;
      if (unit == Unit::seconds && amount > 0) {
        shortest_latency_ = std::min(shortest_latency_, amount);
      }
      set(result, attribute.name(), unit ? in_base_unit(amount, *unit) : attribute.value());
    }
    if (element.attribute("coordinates")) scale_coordinates(element, result);
    return result;
  }

  /// The distances between coordinates are latencies.
  void scale_coordinates(pugi::xml_node element, pugi::xml_node result) const {
    std::vector<double> coordinates = coordinates_of(file_.document, element);
    for (double& each : coordinates) each *= file_.changes.latency_scale;
    set(result, "coordinates", fmt::format("{}", fmt::join(coordinates, " ")));
  }

  void adapt_hosts(const HostGroup& group, pugi::xml_node element) {
    // Our price lists time the work, and SimGrid the messages.
    set(element, "speed", "1f");
    element.remove_attribute("pstate");
    std::vector<std::string> ranges;
    for (const auto& [first, last] : group.numbers) {
      ranges.push_back(fmt::format("{}-{}", first, last));
    }
    if (!ranges.empty()) set(element, "radical", fmt::format("{}", fmt::join(ranges, ",")));
    if (group.topology == Topology::torus) {
      set(element, "topo_parameters", fmt::format("{}", fmt::join(group.sides, ",")));
    }
    if (element.attribute("sharing_policy").value() == std::string_view("FATPIPE")) {
      result_.unshared_clusters.emplace_back(element.attribute("id").value());
    }
    if (group.cores > 1) join_cores(group, element);
  }

  /// SimGrid has no route from a host to itself in a torus, or in a zone without routing.
  void join_cores(const HostGroup& group, pugi::xml_node element) const {
    if (group.topology == Topology::torus && !element.attribute("loopback_bw")) {
      set(element, "loopback_bw", in_base_unit(file_.loopback.bandwidth, Unit::bytes_per_second));
      set(element, "loopback_lat", in_base_unit(file_.loopback.latency, Unit::seconds));
    }
    if (strcasecmp(element.parent().attribute("routing").value(), "None") == 0) {
      set(element.parent(), "routing", "Full");
    }
  }

  SimGridPlatform finish() {
    std::ostringstream text;
    xml_.save(text, "");
    result_.xml = text.str();
    return std::move(result_);
  }

  const PlatformFile& file_;
  pugi::xml_document xml_;
  pugi::xml_node world_;
  double shortest_latency_ = largest_constant;
  SimGridPlatform result_;
};

}  // namespace

SimGridPlatform write_for_simgrid(const PlatformFile& file, int nodes, std::size_t elements) {
  SimGridWriter writer(file);
  return file.is_simple() ? writer.write_part(nodes) : writer.write_whole(nodes, elements);
}

}  // namespace sparsecube::sim
