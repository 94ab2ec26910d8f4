#include "sim/simgrid/survey.hpp"

#include <fmt/format.h>

#include <map>

#include "sim/errors.hpp"
#include "sim/platform/file.hpp"
#include "sim/simgrid/routes.hpp"
#include "sim/simgrid/trial.hpp"

namespace sparsecube::sim {
namespace {

/// SimGrid seldom says where a mistake is, so this finds the shortest part of the file that has it.
[[noreturn]] void fail_to_load(const PlatformFile& file, const std::string& complaint) {
  std::size_t without = 0;
  std::size_t with = file.elements.size();
  while (with - without > 1) {
    const std::size_t middle = (with + without) / 2;
    const auto failure =
        failure_of([&] { const Engine engine(write_for_simgrid(file, 0, middle)); });
    (failure == complaint ? with : without) = middle;
  }
  const pugi::xml_node element = file.elements[with - 1];
  const bool undirected = is_element(element, "link_ctn") && !element.attribute("direction");
  file.document.fail(
      element, fmt::format("SimGrid refuses this <{}>: {}{}", element.name(), complaint,
                           undirected ? R"(; a SPLITDUPLEX link needs a "direction" here)" : ""));
}

struct TriedNode {
  int node = 0;
  const Host* host = nullptr;
};

/// The nodes whose routes stand for all: two cores of a host, and two hosts of a cluster.
std::vector<TriedNode> nodes_to_try(const PlatformFile& file, int nodes) {
  std::vector<TriedNode> tried;
  std::map<int, int> hosts_of_group;
  int node = 0;
  for (const Host& host : file.hosts) {
    const int cores = file.groups[host.group].cores;
    const int sampled = ++hosts_of_group[host.group] <= 2 ? std::min(cores, 2) : 0;
    for (int k = node; k < std::min(node + sampled, nodes); ++k) tried.push_back({k, &host});
    node += cores;
  }
  return tried;
}

struct MissingRoute {
  TriedNode from, to;
  std::string complaint;

  const TriedNode& later() const { return from.node > to.node ? from : to; }
};

/// The one between the earliest nodes. Throws if SimGrid cannot load the file.
std::optional<MissingRoute> find_missing_route(const Platform& platform, int nodes) {
  const PlatformFile& file = platform.file();
  if (file.machine.stores_and_forwards()) nodes = file.machine.nodes;
  if (file.is_simple() || nodes <= file.nodes_with_routes) return {};
  const std::vector<TriedNode> tried = nodes_to_try(file, nodes);
  const SharedArray<std::size_t> ends(2);  // equal until the file has loaded
  const std::optional<std::string> failure = failure_of([&] {
    const Engine engine(platform.for_simgrid(nodes));
    for (std::size_t later = 1; later < tried.size(); ++later) {
      for (std::size_t earlier = 0; earlier < later; ++earlier) {
        for (const auto& [from, to] : {std::pair{earlier, later}, std::pair{later, earlier}}) {
          ends[0] = from;
          ends[1] = to;
          engine.path(tried[from].node, tried[to].node);
        }
      }
    }
  });
  if (failure && ends[0] == ends[1]) fail_to_load(file, *failure);
  if (failure) return MissingRoute{tried[ends[0]], tried[ends[1]], *failure};
  file.nodes_with_routes = nodes;
  return {};
}

}  // namespace

void require_routes(const Platform& platform, int nodes) {
  const std::optional<MissingRoute> missing = find_missing_route(platform, nodes);
  if (!missing) return;
  const PlatformFile& file = platform.file();
  const TriedNode& later = missing->later();
  const std::string cure = file.machine.stores_and_forwards()
                               ? "add one, since with packet_bytes every host may have to forward"
                               : fmt::format("add one, or run on {} node{}", later.node,
                                             later.node == 1 ? "" : "s at most");
  file.document.fail(
      file.groups[later.host->group].element,
      fmt::format(R"(there is no route from host "{}" to host "{}" ({}); {})",
                  missing->from.host->name, missing->to.host->name, missing->complaint, cure));
}

int nodes_with_routes(const Platform& platform, int most) {
  const std::optional<MissingRoute> missing = find_missing_route(platform, most);
  return missing ? std::min(missing->later().node, most) : most;
}

Machine survey_machine(const Platform& platform, int nodes, Count seed) {
  Machine machine = platform.machine_for(nodes, seed);
  if (machine.hypercube) return machine;
  require_routes(platform, nodes);
  const auto table = std::make_shared<SharedArray<Route>>(Count{nodes} * nodes);
  const auto entry = [table, nodes](int from, int to) -> Route& {
    return (*table)[Count{from} * nodes + to];
  };
  const std::optional<std::string> failure = failure_of([&] {
    Routes routes(std::make_shared<Engine>(platform.for_simgrid(nodes)),
                  machine.stores_and_forwards());
    for (int from = 0; from < nodes; ++from) {
      for (int to = 0; to < nodes; ++to) {
        if (from != to) entry(from, to) = routes.between(from, to);
      }
    }
  });
  if (failure) throw RunError("SimGrid cannot give the routes: " + *failure);
  add_routes(machine, platform, nodes, entry);
  return machine;
}

void add_routes(Machine& machine, const Platform& platform, int nodes,
                std::function<Route(int, int)> routes) {
  machine.routes = std::move(routes);
  if (platform.file().is_simple() || nodes == 1) return;
  const Route across = machine.routes(0, nodes - 1);
  machine.bandwidth = across.bandwidth;
  machine.hop_latency = across.latency;
}

}  // namespace sparsecube::sim
