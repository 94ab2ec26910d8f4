#include "sim/simgrid/routes.hpp"

#include <algorithm>
#include <set>

namespace sparsecube::sim {
namespace {

/// The two directions of a SPLITDUPLEX link are two links to SimGrid.
std::string without_direction(std::string name) {
  for (const std::string_view direction : {"_UP", "_DOWN"}) {
    if (name.ends_with(direction)) return name.substr(0, name.size() - direction.size());
  }
  return name;
}

/// SimGrid names a link of a torus "ID_link_from_A_to_B".
void find_ends_in_torus(TracedLink& link) {
  link.from = std::stoi(link.name.substr(link.name.rfind("_from_") + 6));
  link.to = std::stoi(link.name.substr(link.name.rfind('_') + 1));
}

}  // namespace

const Routes::Way& Routes::way(int from, int to) {
  const Count key = Count{from} * engine_->nodes() + to;
  if (const auto found = ways_.find(key); found != ways_.end()) return found->second;
  const Engine::Path path = engine_->path(from, to);
  Way way;
  if (stores_and_forwards_ && !engine_->share_host(from, to)) {
    way.forwarders = forwarders_on(from, path.links);
  }
  way.route = {static_cast<int>(path.links.size()), static_cast<int>(way.forwarders.size()),
               path.latency, path.bandwidth};
  return ways_[key] = std::move(way);
}

int Routes::next_stop(int source, int destination, int here) {
  const std::vector<int>& stops = way(source, destination).forwarders;
  const auto next = here == source ? stops.begin() : std::ranges::find(stops, here) + 1;
  return next == stops.end() ? destination : *next;
}

/// SimGrid tells a route's links and not its hosts. A route passes through a host if it is made of
/// the routes to and from that host, which may share the host's limiter.
std::vector<int> Routes::forwarders_on(int from, const std::vector<Engine::Link>& links) {
  if (links.size() < 2) return {};
  const RouteEnds& ends = ends_from(from);
  std::vector<int> stops{from};
  std::size_t crossed = 0;
  for (std::size_t count = 1; count <= links.size(); ++count) {
    const auto end = ends.find({count, links[count - 1]});
    if (end == ends.end() || engine_->share_host(stops.back(), end->second)) continue;
    const std::vector<Engine::Link> leg = engine_->path(stops.back(), end->second).links;
    const std::size_t fresh = count - crossed;
    const bool fits = leg.size() == fresh || (crossed > 0 && leg.size() == fresh + 1);
    if (!fits || !std::equal(leg.rbegin(), leg.rend(), links.rend() - static_cast<Count>(count))) {
      continue;
    }
    stops.push_back(end->second);
    crossed = count;
  }
  if (crossed < links.size()) return {};
  return {stops.begin() + 1, stops.end() - 1};
}

const Routes::RouteEnds& Routes::ends_from(int from) {
  const auto [ends, is_new] = ends_.try_emplace(from);
  for (int to = 0; is_new && to < engine_->nodes(); ++to) {
    if (engine_->share_host(from, to)) continue;
    const std::vector<Engine::Link> links = engine_->path(from, to).links;
    if (!links.empty()) ends->second.try_emplace({links.size(), links.back()}, to);
  }
  return ends->second;
}

void Routes::describe_in(Trace& trace) const {
  std::set<std::pair<int, int>> pairs;
  for (const TracedMessage& message : trace.messages) {
    pairs.emplace(message.source, message.destination);
  }
  TracedNetwork network{trace.network.sides};
  std::map<std::string, int> numbers;
  for (const auto& [from, to] : pairs) {
    TracedRoute& route = network.routes.emplace_back(TracedRoute{from, to});
    for (const Engine::Link link : engine_->path(from, to).links) {
      const auto [entry, is_new] = numbers.try_emplace(without_direction(Engine::name_of(link)),
                                                       static_cast<int>(numbers.size()));
      route.links.push_back(entry->second);
      if (!is_new) continue;
      network.links.push_back({entry->first});
      if (!network.sides.empty()) find_ends_in_torus(network.links.back());
    }
  }
  trace.network = std::move(network);
}

}  // namespace sparsecube::sim
