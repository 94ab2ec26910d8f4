#include "sim/multicomputer.hpp"

namespace sparsecube::sim {

int Record::phase_index(std::string_view name) {
  for (std::size_t k = 0; k < phases.size(); ++k) {
    if (phases[k].name == name) return static_cast<int>(k);
  }
  phases.push_back({.name = std::string(name)});
  trace.phases.emplace_back(name);
  return static_cast<int>(phases.size()) - 1;
}

void Multicomputer::charge_host(std::string_view phase, const Work& work) {
  const int index = record_.phase_index(phase);
  record_.phases[index].host_time += machine_.host_slowdown * machine_.prices.of(work);
}

}  // namespace sparsecube::sim
