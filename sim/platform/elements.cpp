#include "sim/platform/elements.hpp"

#include <fmt/format.h>
#include <strings.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/suggest.hpp"

namespace sparsecube::sim {
namespace {

using Names = std::vector<std::string>;

constexpr int deepest_nesting = 64;

/// SimGrid's elements for hosts and networks, with their attributes.
const std::map<std::string, Names, std::less<>>& vocabulary() {
  static const Names zone{"id", "routing"};
  static const Names zone_route{"src", "dst", "gw_src", "gw_dst", "symmetrical"};
  static const std::map<std::string, Names, std::less<>> table{
      {"zone", zone},
      {"AS", zone},
      {"cluster", split("id prefix suffix radical speed core bw lat sharing_policy topology "
                        "topo_parameters bb_bw bb_lat bb_sharing_policy router_id limiter_link "
                        "loopback_bw loopback_lat",
                        ' ')},
      {"cabinet", {"id", "prefix", "suffix", "radical", "speed", "bw", "lat"}},
      {"host",
       split("id speed core pstate coordinates speed_file availability_file state_file", ' ')},
      {"peer",
       split("id speed bw_in bw_out lat coordinates speed_file availability_file state_file", ' ')},
      {"router", {"id", "coordinates"}},
      {"link",
       split("id bandwidth latency sharing_policy bandwidth_file latency_file state_file", ' ')},
      {"backbone", {"id", "bandwidth", "latency"}},
      {"host_link", {"id", "up", "down"}},
      {"route", {"src", "dst", "symmetrical"}},
      {"bypassRoute", {"src", "dst"}},
      {"zoneRoute", zone_route},
      {"ASroute", zone_route},
      {"bypassZoneRoute", zone_route},
      {"bypassASroute", zone_route},
      {"link_ctn", {"id", "direction"}}};
  return table;
}

bool among(const Names& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// Whether the element is read elsewhere, or cannot change our times.
bool is_passed_over(pugi::xml_node element) {
  static const Names names{"prop",  "disk",  "storage", "storage_type", "mount",
                           "trace", "actor", "process", "random"};
  return among(names, element.name()) ||
         (is_element(element, "config") && is_element(element.parent(), "platform"));
}

void require_one_of(const PlatformDocument& document, pugi::xml_attribute attribute,
                    const Names& values) {
  if (!attribute || among(values, attribute.value())) return;
  document.fail(attribute, fmt::format(R"({}="{}" is not supported; {})", attribute.name(),
                                       attribute.value(), suggest(attribute.value(), values)));
}

void refuse_wifi(const PlatformDocument& document, pugi::xml_attribute attribute) {
  if (strcasecmp(attribute.value(), "wifi") != 0) return;
  document.fail(attribute, fmt::format(R"({}="{}": Wi-Fi is not modelled; use wired links)",
                                       attribute.name(), attribute.value()));
}

void refuse_profile(const PlatformDocument& document, pugi::xml_attribute attribute) {
  const std::string_view name = attribute.name();
  if (!name.ends_with("_file") || *attribute.value() == '\0') return;
  document.fail(attribute,
                fmt::format(R"("{}" gives {}, which is not modelled; remove it)", name,
                            name == "state_file" ? "a profile of failures"
                                                 : "an availability profile (change over time)"));
}

void check_attributes(const PlatformDocument& document, pugi::xml_node element,
                      const Names& known) {
  refuse_wifi(document, element.attribute("routing"));
  refuse_wifi(document, element.attribute("sharing_policy"));
  for (const pugi::xml_attribute attribute : element.attributes()) {
    const std::string_view name = attribute.name();
    if (!among(known, name)) {
      const std::string cure =
          name == "power" ? "convert this old file with simgrid_update_xml" : suggest(name, known);
      document.fail(attribute,
                    fmt::format(R"(the attribute "{}" is not supported; {})", name, cure));
    }
    if (element.attribute(attribute.name()) != attribute) {
      document.fail(attribute, fmt::format(R"("{}" is given twice; remove one)", name));
    }
    refuse_profile(document, attribute);
    const bool optional =
        name.starts_with("bb_") || name.starts_with("loopback_") || name == "limiter_link";
    if (const std::optional<Unit> unit = link_unit(name)) {
      optional ? document.optional_amount(attribute, *unit) : document.amount(attribute, *unit);
    }
  }
  require_one_of(document, element.attribute("topology"),
                 {"FLAT", "TORUS", "FAT_TREE", "DRAGONFLY"});
  require_one_of(document, element.attribute("sharing_policy"),
                 {"SPLITDUPLEX", "SHARED", "FATPIPE", "FULLDUPLEX"});
  require_one_of(document, element.attribute("bb_sharing_policy"), {"SHARED", "FATPIPE"});
  coordinates_of(document, element);
  if (is_element(element, "peer") &&
      document.optional_amount(element.attribute("lat"), Unit::seconds) > 0) {
    document.warn(element, R"(SimGrid ignores a peer's "lat"; put it in the third coordinate)");
  }
}

[[noreturn]] void refuse_element(const PlatformDocument& document, pugi::xml_node element) {
  if (element.type() != pugi::node_element) document.fail(element, "expected a tag, and not text");
  if (is_element(element, "trace_connect")) {
    document.fail(element,
                  "<trace_connect> gives a profile of availability or failures, which is not "
                  "modelled; remove it");
  }
  if (is_element(element, "include")) {
    document.fail(element, "SimGrid no longer reads <include>; copy that file's contents here");
  }
  Names known{"prop"};
  for (const auto& [name, attributes] : vocabulary()) known.push_back(name);
  document.fail(element, fmt::format("<{}> does not belong here; {}", element.name(),
                                     suggest(element.name(), known)));
}

void collect(const PlatformDocument& document, pugi::xml_node element, int depth,
             std::vector<pugi::xml_node>& elements) {
  if (is_passed_over(element)) return;
  if (depth > deepest_nesting) document.fail(element, "the zones are nested too deeply");
  if (depth > 0 || !is_element(element, "platform")) {
    const auto known = vocabulary().find(std::string_view(element.name()));
    if (known == vocabulary().end()) refuse_element(document, element);
    check_attributes(document, element, known->second);
    elements.push_back(element);
  }
  for (const pugi::xml_node child : element.children()) {
    collect(document, child, depth + 1, elements);
  }
}

/// Whether a setting is about parts of SimGrid that we don't use, or asks for what we do anyway.
bool is_harmless_setting(const std::string& key, const std::string& value) {
  static const Names unused = split(
      "tracing path contexts/ cpu/ disk/ storage/ smpi/ ns3/ model-check/ debug/ exception/ "
      "precision/ surf/precision maxmin/precision network/optim network/maxmin-selective-update",
      ' ');
  static const std::map<std::string, Names> ours{
      {"network/model", {"CM02"}},
      {"network/crosstraffic", {"0", "no", "off", "false"}},
      {"network/latency-factor", {"1", "1.0"}},
      {"network/bandwidth-factor", {"1", "1.0"}},
      {"network/weight-S", {"0", "0.0"}},
      {"network/TCP-gamma", {"0", "0.0"}},
      {"host/model", {"default", "compound"}}};
  if (key.starts_with("plugin")) return (key + value).find("dvfs") == std::string::npos;
  if (const auto found = ours.find(key); found != ours.end()) return among(found->second, value);
  return std::ranges::any_of(unused, [&](auto& start) { return key.starts_with(start); });
}

}  // namespace

std::vector<pugi::xml_node> network_elements(const PlatformDocument& document) {
  const pugi::xml_node root = document.root();
  if (!is_element(root, "platform") && !is_zone(root) && !is_element(root, "cluster")) {
    document.fail(root, "expected a <platform>; start from a copy of ipsc2.xml");
  }
  if (root.next_sibling()) document.fail(root.next_sibling(), "this stands outside the platform");
  std::vector<pugi::xml_node> elements;
  collect(document, root, 0, elements);
  return elements;
}

std::optional<Unit> link_unit(std::string_view attribute) {
  static const Names latencies{"lat", "latency", "bb_lat", "loopback_lat"};
  static const Names bandwidths{"bw",    "bandwidth",   "bw_in",       "bw_out",
                                "bb_bw", "loopback_bw", "limiter_link"};
  if (among(latencies, attribute)) return Unit::seconds;
  if (among(bandwidths, attribute)) return Unit::bytes_per_second;
  return std::nullopt;
}

std::vector<double> coordinates_of(const PlatformDocument& document, pugi::xml_node element) {
  const pugi::xml_attribute attribute = element.attribute("coordinates");
  std::vector<double> coordinates;
  for (const std::string& word : split(attribute.value(), ' ')) {
    coordinates.push_back(parse_quantity(word, Unit::plain).value_or(HUGE_VAL));
  }
  const auto is_sound = [](double each) { return std::abs(each) <= largest_constant; };
  if (!coordinates.empty() &&
      (coordinates.size() != 3 || !std::ranges::all_of(coordinates, is_sound))) {
    document.fail(attribute, R"(write "coordinates" as three numbers, as in "12.5 -3 0.2")");
  }
  return coordinates;
}

Loopback read_config(const PlatformDocument& document) {
  Loopback loopback;
  for (const pugi::xml_node config : document.root().children("config")) {
    for (const pugi::xml_node setting : config.children()) {
      const std::string key = document.required(setting, "id").value();
      const pugi::xml_attribute value = document.required(setting, "value");
      if (key == "network/loopback-bw") {
        loopback.bandwidth = document.amount(value, key, value.value(), Unit::bytes_per_second);
      } else if (key == "network/loopback-lat") {
        loopback.latency = document.amount(value, key, value.value(), Unit::seconds);
      } else if (!is_harmless_setting(key, value.value())) {
        document.fail(
            setting, fmt::format(R"(<config> sets {} to "{}", which is not supported: hosts keep )"
                                 "their speed, and a message takes its latency plus its bytes over "
                                 "the bandwidth (the model CM02); remove the setting",
                                 key, value.value()));
      }
    }
  }
  return loopback;
}

}  // namespace sparsecube::sim
