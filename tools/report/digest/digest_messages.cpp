#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "algorithms/random.hpp"
#include "tools/report/digest/digest.hpp"

namespace sparsecube::report {
namespace {

/// A message that stands for itself and some that followed it on the same route.
struct Convoy {
  const sim::TracedMessage* first;
  Count messages;
  Count bytes;
};

/// A phase and two nodes, or two subcubes of 2^`blur` nodes.
std::uint64_t route_of(const sim::TracedMessage& message, int blur) {
  const auto part = [](int number, int shift) {
    return static_cast<std::uint64_t>(number) << shift;
  };
  return part(message.phase, 44) ^ part(message.source >> blur, 22) ^
         part(message.destination >> blur, 0);
}

/// A route's first convoy is cut short at random, or all routes would show theirs in bursts.
std::vector<Convoy> convoys_of(const sim::Trace& trace, int blur, Index size) {
  struct Open {
    std::size_t convoy = 0;
    Index room = 0;
  };
  std::vector<Convoy> convoys;
  std::unordered_map<std::uint64_t, Open> routes;
  Random random(0);
  for (const sim::TracedMessage& message : trace.messages) {
    const auto [route, is_new] = routes.try_emplace(route_of(message, blur));
    Open& open = route->second;
    if (open.room == 0) {
      open = {convoys.size(), is_new ? 1 + random.below(size) : size};
      convoys.push_back({&message, 0, 0});
    }
    --open.room;
    ++convoys[open.convoy].messages;
    convoys[open.convoy].bytes += message.bytes;
  }
  return convoys;
}

std::vector<Convoy> at_most(std::size_t most, const sim::Trace& trace, Digest& digest) {
  const std::size_t count = trace.messages.size();
  if (count <= most) return convoys_of(trace, 0, 1);
  int blur = 0;
  const auto count_routes = [&] {
    std::unordered_set<std::uint64_t> routes;
    for (const sim::TracedMessage& message : trace.messages) routes.insert(route_of(message, blur));
    return routes.size();
  };
  std::size_t routes = count_routes();
  for (; 2 * routes > most && (1 << blur) < digest.nodes; routes = count_routes()) ++blur;
  const std::size_t size = 1 + count / (most > routes ? most - routes : 1);
  std::vector<Convoy> convoys = convoys_of(trace, blur, static_cast<Index>(size));
  digest.omissions.push_back(fmt::format(
      "Of {} messages, {} are kept, and each stands for up to {} on its route. A phase's traffic "
      "is exact{}, and that of a shorter time is an estimate.",
      count_text(count), count_text(convoys.size()), count_text(size),
      blur == 0 ? "" : fmt::format(" only between groups of {} nodes", 1 << blur)));
  return convoys;
}

/// A torus's links have their ends, and any others their names.
void digest_links(Digest& digest, const sim::TracedNetwork& network) {
  for (const int side : network.sides) put<Index>(digest.arrays["sides"], side);
  for (const sim::TracedLink& link : network.links) {
    if (network.sides.empty()) {
      digest.arrays["linkNames"] += link.name + '\0';
    } else {
      for (const int end : {link.from, link.to}) put<Index>(digest.arrays["linkEnds"], end);
    }
  }
}

/// How many messages fit beside their routes: with all routes, or with one each.
std::size_t room_for_messages(const std::vector<sim::TracedRoute>& routes, std::size_t budget) {
  std::size_t bytes = 0;
  for (const sim::TracedRoute& route : routes) bytes += (3 + route.links.size()) * sizeof(Index);
  return std::max((budget - std::min(budget, bytes)) / bytes_per_message,
                  budget / (bytes_per_message + bytes / std::max<std::size_t>(routes.size(), 1)));
}

/// Each route that a convoy takes, as its two nodes, the number of its links, and those.
void digest_routes(Digest& digest, const std::vector<sim::TracedRoute>& routes,
                   const std::vector<Convoy>& convoys) {
  if (routes.empty()) return;
  std::set<std::pair<int, int>> taken;
  for (const Convoy& convoy : convoys) {
    taken.emplace(convoy.first->source, convoy.first->destination);
  }
  std::string& array = digest.arrays["routes"];
  for (const auto& [source, destination, links] : routes) {
    if (!taken.contains({source, destination})) continue;
    for (const Index value : {source, destination, length(links)}) put<Index>(array, value);
    for (const int link : links) put<Index>(array, link);
  }
}

}  // namespace

void digest_messages(Digest& digest, const StoredTrace& stored, std::size_t budget) {
  const sim::Trace& trace = stored.trace;
  const std::size_t before = digest.bytes();
  digest_links(digest, trace.network);
  budget -= std::min(budget, digest.bytes() - before);
  const std::vector<Convoy> convoys =
      at_most(room_for_messages(trace.network.routes, budget), trace, digest);
  digest_routes(digest, trace.network.routes, convoys);
  for (const auto& [first, messages, bytes] : convoys) {
    const Index column = stored.tasks.column_of(first->phase, first->label);
    std::string& integers = digest.arrays["messageIntegers"];
    for (const Count value : {Count{first->source}, Count{first->destination}, Count{first->phase},
                              Count{column}, messages}) {
      put<Index>(integers, value);
    }
    std::string& reals = digest.arrays["messageReals"];
    for (const double value :
         {first->sent, std::max(first->sent, first->arrived), first->last_seen(), 1.0 * bytes}) {
      put<double>(reals, value);
    }
  }
}

}  // namespace sparsecube::report
