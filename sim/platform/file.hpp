#pragma once

#include <string>
#include <vector>

#include "sim/platform.hpp"
#include "sim/platform/elements.hpp"
#include "sim/platform/hosts.hpp"
#include "sim/platform/properties.hpp"

namespace sparsecube::sim {

/// All that was read from a platform file, with a scenario's changes.
struct PlatformFile {
  PlatformFile(std::string text, std::string name, const PlatformChanges& scenario);

  /// Whether the file is one flat cluster or torus and no more. Its nodes are then in the order of
  /// their places in it, all its routes exist, and SimGrid need load only the part in use.
  bool is_simple() const { return hosts.empty(); }
  bool is_resizable() const;
  /// The sides of a simple torus whose only links join neighbouring nodes. Otherwise empty.
  std::vector<int> plain_torus() const;
  /// A link's latency or bandwidth, scaled. Zero if the attribute gives none.
  double link_amount(pugi::xml_attribute attribute) const;

  PlatformDocument document;
  PlatformChanges changes;
  Loopback loopback;
  std::vector<pugi::xml_node> elements;
  std::vector<HostGroup> groups;
  std::vector<Host> hosts;  ///< not listed in a simple file, which may have millions
  Properties properties;
  Machine machine;
  mutable int nodes_with_routes = 0;  ///< the most that have passed require_routes
};

/// The file as SimGrid gets it: scaled, and without what we pass over. To find a mistake, it can be
/// cut short after some of its `elements`.
SimGridPlatform write_for_simgrid(const PlatformFile& file, int nodes, std::size_t elements);

}  // namespace sparsecube::sim
