#include <fmt/format.h>

#include <algorithm>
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

}  // namespace

void digest_messages(Digest& digest, const sim::Trace& trace, std::size_t budget) {
  for (const auto& [first, messages, bytes] : at_most(budget / bytes_per_message, trace, digest)) {
    std::string& integers = digest.arrays["messageIntegers"];
    for (const Count value : {Count{first->source}, Count{first->destination}, Count{first->phase},
                              Count{first->label}, messages}) {
      put<Index>(integers, value);
    }
    std::string& reals = digest.arrays["messageReals"];
    for (const double value : {first->sent, first->arrived, first->received, 1.0 * bytes}) {
      put<double>(reals, value);
    }
  }
}

}  // namespace sparsecube::report
