#pragma once

#include <string>
#include <vector>

#include "sim/platform/document.hpp"

namespace sparsecube::sim {

enum class Topology { flat, torus, fat_tree, dragonfly };

/// The equal hosts of one <cluster> or <cabinet>, or one <host> or <peer>.
struct HostGroup {
  pugi::xml_node element;
  int hosts = 1;
  int cores = 1;
  double speed = 0;
  std::vector<std::pair<int, int>> numbers;  ///< ranges, from "radical"
  Topology topology = Topology::flat;
  std::vector<int> sides;  ///< of a torus, without those of length one
};

struct Host {
  std::string name;
  int group = 0;
};

/// Throws if there are none, or too many.
std::vector<HostGroup> host_groups(const PlatformDocument& document,
                                   const std::vector<pugi::xml_node>& elements);

/// In the natural order of their names, in which "n9" comes before "n10".
std::vector<Host> named_hosts(const PlatformDocument& document,
                              const std::vector<HostGroup>& groups);

}  // namespace sparsecube::sim
