#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "sim/platform/document.hpp"

namespace sparsecube::sim {

/// The elements that describe hosts and the network, in the order of the file. Leaves out those
/// that cannot change our times, such as disks, and refuses those that we would not honour.
std::vector<pugi::xml_node> network_elements(const PlatformDocument& document);

/// The unit of an attribute that gives a link's latency or bandwidth.
std::optional<Unit> link_unit(std::string_view attribute);

/// A host's or router's place in a Vivaldi zone: three numbers, or none.
std::vector<double> coordinates_of(const PlatformDocument& document, pugi::xml_node element);

/// The link between the cores of a host, where the file gives it no other. The defaults are
/// SimGrid's.
struct Loopback {
  double bandwidth = 1e10;
  double latency = 0;
};

/// Reads the <config> blocks, and refuses a setting that asks for another model than ours.
Loopback read_config(const PlatformDocument& document);

}  // namespace sparsecube::sim
