#include "algorithms/network/benchmarks.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

/// One call of an operation on one node. Says whether the node got the right values.
using NetworkOperation = std::function<bool(sim::Node&, Index reals)>;

/// Node k's values count on from those of node k - 1, so that all are different.
std::vector<double> values_of_node(int node, Count reals) {
  std::vector<double> values(reals);
  std::iota(values.begin(), values.end(), static_cast<double>(node * reals));
  return values;
}

std::vector<double> sum_over_nodes(int nodes, Index reals) {
  std::vector<double> sum = values_of_node(0, reals);
  for (double& value : sum) value = nodes * (value + 0.5 * reals * (nodes - 1));
  return sum;
}

NetworkOperation ping_pong_with(int partner) {
  return [partner](sim::Node& node, Index reals) {
    const sim::Tag ball{node.open_channel()};
    if (node.id() == partner) node.send(0, ball, node.receive(ball).payload);
    if (node.id() != 0) return true;
    node.send(partner, ball, {.reals = values_of_node(0, reals)});
    return node.receive(ball).payload.reals == values_of_node(0, reals);
  };
}

/// The first node at each distance from node 0: the nearest distances, and the farthest.
std::map<int, int> partners_by_distance(const sim::Multicomputer& computer) {
  constexpr std::size_t most_distances = 24;
  std::map<int, int> partners;
  for (int node = 1; node < computer.nodes(); ++node) {
    partners.emplace(computer.machine().hops(0, node), node);
  }
  while (partners.size() > most_distances) partners.erase(std::prev(partners.end(), 2));
  return partners;
}

bool broadcast_once(sim::Node& node, Index reals) {
  return sim::broadcast(node, 0, {.reals = values_of_node(node.id(), reals)}).reals ==
         values_of_node(0, reals);
}

bool reduce_once(sim::Node& node, Index reals) {
  const auto sum = sim::reduce(node, 0, values_of_node(node.id(), reals), sim::Reduction::sum);
  return node.id() != 0 || sum == sum_over_nodes(node.nodes(), reals);
}

bool all_reduce_once(sim::Node& node, Index reals) {
  return sim::all_reduce(node, values_of_node(node.id(), reals), sim::Reduction::sum) ==
         sum_over_nodes(node.nodes(), reals);
}

bool all_gather_once(sim::Node& node, Index reals) {
  return sim::all_gather(node, {.reals = values_of_node(node.id(), reals)}).reals ==
         values_of_node(0, Count{reals} * node.nodes());
}

}  // namespace

std::vector<NetworkMeasurement> measure_network(sim::Multicomputer& computer, Index reals,
                                                int repeats) {
  std::vector<NetworkMeasurement> measurements;
  const auto measure = [&](const std::string& name, int hops, const NetworkOperation& operation) {
    const double start = computer.record().time;
    const std::vector<sim::Payload> verdicts = computer.run([&](sim::Node& node) {
      bool correct = true;
      for (int call = 0; call < repeats; ++call) {
        node.enter_phase(name);
        correct = operation(node, reals) && correct;
      }
      return sim::Payload{.integers = {correct}};
    });
    const int ways = name == "ping_pong" ? 2 : 1;
    measurements.push_back({name, computer.machine().bytes_of({.integers = 0, .reals = reals}),
                            hops, (computer.record().time - start) / (ways * repeats),
                            std::all_of(verdicts.begin(), verdicts.end(),
                                        [](auto& v) { return v.integers[0] != 0; })});
  };
  for (const auto& [hops, partner] : partners_by_distance(computer)) {
    measure("ping_pong", hops, ping_pong_with(partner));
  }
  measure("broadcast", 0, broadcast_once);
  measure("reduce", 0, reduce_once);
  measure("all_reduce", 0, all_reduce_once);
  measure("all_gather", 0, all_gather_once);
  return measurements;
}

}  // namespace sparsecube
