#include "sim/platform/hosts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "sim/payload.hpp"

namespace sparsecube::sim {
namespace {

constexpr int most_nodes = 1 << 20;

void read_radical(const PlatformDocument& document, HostGroup& group) {
  const pugi::xml_attribute radical = document.required(group.element, "radical");
  Count hosts = 0;
  for (const std::string& range : split(radical.value(), ',')) {
    const std::vector<std::string> ends = split(range, '-');
    const bool shaped = ends.size() == 1 || ends.size() == 2;
    const auto first = shaped ? whole_number(ends.front()) : std::nullopt;
    const auto last = shaped ? whole_number(ends.back()) : std::nullopt;
    if (!first || !last || *last < *first) {
      document.fail(radical, R"(write "radical" as in "0-127")");
    }
    group.numbers.emplace_back(*first, *last);
    hosts += Count{*last} - *first + 1;
  }
  if (hosts < 1 || hosts > most_nodes) {
    document.fail(radical, fmt::format(R"("radical" must give 1 to {} nodes)", most_nodes));
  }
  group.hosts = static_cast<int>(hosts);
}

/// "speed" lists one for each power state, and "pstate" chooses.
double read_speed(const PlatformDocument& document, pugi::xml_node element) {
  const pugi::xml_attribute speed = document.required(element, "speed");
  std::vector<std::string> speeds = split(speed.value(), ',');
  if (speeds.empty()) speeds.emplace_back();
  const pugi::xml_attribute pstate = element.attribute("pstate");
  const double state = pstate ? document.amount(pstate, Unit::plain) : 0;
  if (state != std::floor(state) || state >= static_cast<double>(speeds.size())) {
    document.fail(
        pstate, fmt::format(R"("pstate" must be a whole number from 0 to {})", speeds.size() - 1));
  }
  return document.amount(speed, "speed", speeds[static_cast<int>(state)], Unit::flops);
}

int read_cores(const PlatformDocument& document, pugi::xml_node element) {
  const int cores = whole_number(element.attribute("core").as_string("1")).value_or(0);
  if (cores < 1) document.fail(element.attribute("core"), R"(write "core" as 1 or more)");
  return cores;
}

/// Lists of positive numbers, as in "2;4,4". Empty if the text is anything else.
std::vector<std::vector<int>> number_lists(const std::string& text) {
  std::vector<std::vector<int>> lists;
  for (const std::string& list : split(text, ';')) {
    lists.emplace_back();
    for (const std::string& number : split(list, ',')) {
      if (lists.back().emplace_back(whole_number(number).value_or(0)) == 0) return {};
    }
  }
  return lists;
}

double product(const std::vector<int>& factors) {
  return std::accumulate(factors.begin(), factors.end(), 1.0, std::multiplies<>());
}

/// The hosts that a cluster's "topo_parameters" call for.
double read_shape(const PlatformDocument& document, pugi::xml_attribute shape, HostGroup& group) {
  const std::vector<std::vector<int>> lists = number_lists(shape.value());
  const auto require_lengths = [&](const std::vector<std::size_t>& lengths, const char* form) {
    const auto size = [](const std::vector<int>& list) { return list.size(); };
    if (std::ranges::equal(lists, lengths, {}, size)) return;
    document.fail(shape, fmt::format(R"(write "topo_parameters" as {})", form));
  };
  const std::size_t first_length = lists.empty() ? 0 : lists[0].size();
  if (group.topology == Topology::torus) {
    if (first_length > 0) group.sides = lists[0];
    std::erase(group.sides, 1);
    require_lengths({group.sides.empty() ? first_length + 1 : first_length},
                    R"(sides of 2 or more, as in "2,2,2")");
    return product(group.sides);
  }
  if (group.topology == Topology::fat_tree) {
    const std::size_t levels = first_length > 0 ? lists[0][0] : 0;
    require_lengths(
        {1, levels, levels, levels},
        R"(levels, and each level's children, parents and parallel links: "2;4,4;1,2;1,1")");
    if (product(lists[2]) * std::ranges::max(lists[3]) > most_nodes) {
      document.fail(shape, "this fat tree has too many switches or links");
    }
    return product(lists[1]);
  }
  require_lengths(
      {2, 2, 2, 1},
      R"(groups, chassis and routers, each with its links, and nodes: "3,4;4,3;5,1;2")");
  if (lists[0][0] > lists[2][0]) {
    document.fail(shape,
                  "SimGrid cannot route in a dragonfly with more groups than routers in a "
                  "chassis; give it fewer groups");
  }
  return product({lists[0][0], lists[1][0], lists[2][0], lists[3][0]});
}

/// A link with a latency needs a bandwidth too.
bool has_link(const PlatformDocument& document, pugi::xml_node cluster, const char* bandwidth,
              const char* latency) {
  if (document.optional_amount(cluster.attribute(latency), Unit::seconds) > 0) {
    document.amount(document.required(cluster, bandwidth), Unit::bytes_per_second);
  }
  return document.optional_amount(cluster.attribute(bandwidth), Unit::bytes_per_second) > 0;
}

void read_cluster(const PlatformDocument& document, HostGroup& group) {
  const pugi::xml_node cluster = group.element;
  document.required(cluster, "bw");
  document.required(cluster, "lat");
  has_link(document, cluster, "loopback_bw", "loopback_lat");
  const bool has_bus = has_link(document, cluster, "bb_bw", "bb_lat");
  const std::string_view name = cluster.attribute("topology").as_string("FLAT");
  if (name == "FLAT") return;
  if (has_bus) {
    document.fail(cluster, fmt::format("a {} has no bus; remove bb_bw and bb_lat", name));
  }
  group.topology = name == "TORUS"      ? Topology::torus
                   : name == "FAT_TREE" ? Topology::fat_tree
                                        : Topology::dragonfly;
  const pugi::xml_attribute shape = document.required(cluster, "topo_parameters");
  if (const double hosts = read_shape(document, shape, group); hosts != group.hosts) {
    document.fail(
        shape, fmt::format(R"("topo_parameters" gives {} nodes and "radical" {}; make them agree)",
                           hosts, group.hosts));
  }
}

/// The name with each number behind a mark and its length, so that keys sort in natural order.
std::string natural_key(std::string_view name) {
  constexpr std::string_view digits = "0123456789";
  std::string key;
  while (!name.empty()) {
    std::string_view number = name.substr(0, name.find_first_not_of(digits));
    if (number.empty()) key += name.front();
    name.remove_prefix(std::max<std::size_t>(number.size(), 1));
    if (number.empty()) continue;
    number.remove_prefix(std::min(number.find_first_not_of('0'), number.size()));
    key += fmt::format("0{:04}{}", number.size(), number);
  }
  return key;
}

}  // namespace

std::vector<HostGroup> host_groups(const PlatformDocument& document,
                                   const std::vector<pugi::xml_node>& elements) {
  std::vector<HostGroup> groups;
  Count nodes = 0;
  for (const pugi::xml_node element : elements) {
    const bool numbered = is_element(element, "cluster") || is_element(element, "cabinet");
    if (!numbered && !is_element(element, "host") && !is_element(element, "peer")) continue;
    HostGroup& group = groups.emplace_back(HostGroup{element});
    if (numbered) read_radical(document, group);
    if (is_element(element, "cluster")) read_cluster(document, group);
    group.speed = read_speed(document, element);
    group.cores = read_cores(document, element);
    nodes += Count{group.hosts} * group.cores;
    if (nodes > most_nodes) {
      document.fail(element, fmt::format("a platform may have {} cores at most", most_nodes));
    }
  }
  if (groups.empty()) {
    document.fail(document.root(),
                  "this has no <cluster> or <host>; start from a copy of ipsc2.xml");
  }
  return groups;
}

std::vector<Host> named_hosts(const PlatformDocument& document,
                              const std::vector<HostGroup>& groups) {
  std::vector<std::tuple<std::string, std::string, int>> keyed;
  for (int g = 0; g < std::ssize(groups); ++g) {
    const auto add = [&](const std::string& name) {
      keyed.emplace_back(natural_key(name), name, g);
    };
    const auto text = [&](const char* name) {
      return document.required(groups[g].element, name).value();
    };
    if (groups[g].numbers.empty()) add(text("id"));
    for (const auto& [first, last] : groups[g].numbers) {
      for (Count k = first; k <= last; ++k) {
        add(text("prefix") + std::to_string(k) + text("suffix"));
      }
    }
  }
  std::sort(keyed.begin(), keyed.end());
  std::vector<Host> hosts;
  for (auto& [key, name, group] : keyed) {
    if (!hosts.empty() && hosts.back().name == name) {
      document.fail(groups[group].element,
                    fmt::format(R"(two hosts are called "{}"; rename one)", name));
    }
    hosts.push_back({std::move(name), group});
  }
  return hosts;
}

}  // namespace sparsecube::sim
