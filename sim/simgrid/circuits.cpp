#include "sim/simgrid/circuits.hpp"

#include <algorithm>

namespace sparsecube::sim {

const std::vector<int>& Circuits::links_between(int from, int to) {
  const auto [route, is_new] = routes_.try_emplace(Count{from} * engine_.nodes() + to);
  std::vector<int>& links = route->second;
  if (!is_new) return links;
  for (const Engine::Link link : engine_.path(from, to).links) {
    if (!Engine::is_contended(link)) continue;
    const int number = numbers_.try_emplace(link, static_cast<int>(numbers_.size())).first->second;
    if (std::ranges::count(links, number) == 0) links.push_back(number);
  }
  queues_.resize(numbers_.size());
  if (!hypercube_) std::ranges::sort(links);
  return links;
}

void Circuits::open(int from, int to) {
  circuits_[from] = {to, &links_between(from, to)};
  extend(from);
}

void Circuits::extend(int from) {
  Circuit& circuit = circuits_[from];
  for (; circuit.held < circuit.links->size(); ++circuit.held) {
    std::vector<int>& queue = queues_[(*circuit.links)[circuit.held]];
    queue.push_back(from);
    if (queue.size() > 1) return;
  }
  on_complete(from, circuit.to);
}

void Circuits::close(int from) {
  for (const int link : *circuits_[from].links) {
    std::vector<int>& queue = queues_[link];
    queue.erase(queue.begin());
    if (queue.empty()) continue;
    const int next = queue.front();
    ++circuits_[next].held;
    extend(next);
  }
}

}  // namespace sparsecube::sim
