#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/platform.hpp"
#include "sim/platform/hosts.hpp"

namespace sparsecube::sim {

/// What a file's <prop> entries say. A host inherits those of the zones around it.
struct Properties {
  Machine machine;             ///< with the prices of the fastest hosts, and no network
  std::vector<Prices> prices;  ///< for each group of hosts
  std::map<std::string, std::string> notes;
  std::vector<FittedConstant> fitted;
  std::vector<ConstantRange> ranges;
  std::multimap<std::string, pugi::xml_attribute> ranged;  ///< wherever those constants stand
  /// Where the constants stand that the file gives once, as plain amounts.
  std::map<std::string, pugi::xml_attribute> places;
};

Properties read_properties(const PlatformDocument& document,
                           const std::vector<pugi::xml_node>& elements,
                           const std::vector<HostGroup>& groups);

}  // namespace sparsecube::sim
