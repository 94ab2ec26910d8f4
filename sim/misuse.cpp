#include "sim/misuse.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"

namespace sparsecube::sim {
namespace {

std::string describe_next(std::string_view phase) {
  return phase.empty() ? "finishes" : fmt::format("enters phase \"{}\"", phase);
}

}  // namespace

void fail_for_destination(int source, int destination, int nodes) {
  throw RunError(fmt::format("node {} sends to node {}, but the nodes are 0 to {}", source,
                             destination, nodes - 1));
}

void fail_for_phases(int node, std::string_view phase, int other, std::string_view other_phase) {
  throw RunError(fmt::format("node {} {} while node {} {}", node, describe_next(phase), other,
                             describe_next(other_phase)));
}

}  // namespace sparsecube::sim
