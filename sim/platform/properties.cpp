#include "sim/platform/properties.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstring>
#include <set>

#include "sim/platform_constants.hpp"
#include "sim/suggest.hpp"

namespace sparsecube::sim {
namespace {

constexpr double largest_word = 1024;

/// The value of each property, by its name.
using Entries = std::map<std::string, pugi::xml_attribute>;

const std::vector<std::string>& our_properties() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all{"summary", "priced_at_speed", "fit.rows", "fit.scenarios"};
    const auto add_ranges = [&](std::string_view name) {
      for (const char* kind : {"fit.", "range."}) all.push_back(kind + std::string(name));
    };
    for (const char* link : {"bw", "lat", "bb_bw", "bb_lat"}) add_ranges(link);
    Machine machine;
    for (const NamedConstant& constant : constants_of(machine)) {
      all.emplace_back(constant.name);
      add_ranges(constant.name);
    }
    return all;
  }();
  return names;
}

bool is_about_energy(std::string_view id) {
  return id.starts_with("watt") || id.starts_with("carbon") || id.starts_with("energy");
}

/// Other tools have properties too. Those are left out, unless the name looks like a slip for one
/// of ours.
Entries own_entries(const PlatformDocument& document, pugi::xml_node element) {
  const std::vector<std::string>& known = our_properties();
  Entries entries;
  for (const pugi::xml_node property : element.children("prop")) {
    const std::string id = document.required(property, "id").value();
    if (std::find(known.begin(), known.end(), id) == known.end()) {
      if (id.starts_with("fit.") || id.starts_with("range.") || is_slip_for_one_of(id, known)) {
        document.fail(property,
                      fmt::format(R"(unknown property "{}"; {})", id, suggest(id, known)));
      }
      if (!is_about_energy(id)) {
        document.warn(property, fmt::format(R"(the unknown property "{}" is ignored)", id));
      }
      continue;
    }
    if (!entries.emplace(id, document.required(property, "value")).second) {
      document.fail(property, fmt::format(R"("{}" is given twice; remove one)", id));
    }
  }
  return entries;
}

/// Works out the constants of one group of hosts.
class ConstantsReader {
 public:
  ConstantsReader(const PlatformDocument& document, const Entries& entries)
      : document_(document), entries_(entries) {}

  Machine read(double speed) {
    double priced_at = speed;
    if (const auto found = entries_.find("priced_at_speed"); found != entries_.end()) {
      priced_at = document_.amount(found->second, found->first, found->second.value(), Unit::flops);
    }
    Machine machine;
    const std::vector<NamedConstant> constants = constants_of(machine);
    for (const NamedConstant& each : constants) {
      const std::string name(each.name);
      const auto found = entries_.find(name);
      if (found == entries_.end()) {
        const double flops = name.ends_with("multiply_add") ? 2 : 1;
        if (each.scaled == Scaled::by_speed) each.value = flops / priced_at;
      } else if (!std::strchr(found->second.value(), '*')) {
        each.value = document_.amount(found->second, name, found->second.value(), each.unit);
        plain_[name] = each.value;
      }
    }
    for (const NamedConstant& each : constants) {
      if (const auto found = entries_.find(std::string(each.name)); found != entries_.end()) {
        if (!plain_.contains(found->first)) each.value = multiple(found->second, each);
        require_in_range(found->second, each);
      }
      if (each.scaled == Scaled::by_speed) each.value *= priced_at / speed;
    }
    return machine;
  }

  /// The constants that are given as plain amounts.
  const std::map<std::string, double>& plain() const { return plain_; }
  void add_plain(const std::string& name, double value) { plain_[name] = value; }

 private:
  /// A value such as "0.85 * indexed_multiply_add", which follows another constant when that is
  /// fitted.
  double multiple(pugi::xml_attribute where, const NamedConstant& constant) const {
    const std::vector<std::string> parts = split(where.value(), '*');
    const auto base = parts.size() == 2 ? plain_.find(parts[1]) : plain_.end();
    if (base == plain_.end() || unit_of(base->first) != constant.unit) {
      document_.fail(
          where, fmt::format(R"({} is "{}"; write NUMBER * NAME, naming a constant of the same )"
                             "kind that this file gives as a plain amount",
                             constant.name, where.value()));
    }
    return document_.amount(where, "the factor", parts[0], Unit::plain) * base->second;
  }

  void require_in_range(pugi::xml_attribute where, const NamedConstant& constant) const {
    const double value = constant.value;
    if (constant.name.ends_with("_share") && value > 1) {
      document_.fail(where,
                     fmt::format("{} is a share; write a number from 0 to 1", constant.name));
    }
    if (constant.name == "holds_links" && value != 0 && value != 1) {
      document_.fail(where, "holds_links is a switch; write 0 or 1");
    }
    if (constant.name == "cache_bytes" && !entries_.contains("cache_miss")) {
      document_.fail(where, R"(a cache does nothing by itself; give "cache_miss" too)");
    }
    if (constant.unit != Unit::bytes) return;
    const bool word = constant.name == "integer_bytes" || constant.name == "real_bytes";
    const double most = word ? largest_word : largest_constant;
    if (value != std::floor(value) || value < (word ? 1 : 0) || value > most) {
      document_.fail(where, fmt::format("{} must be a whole number of bytes{}", constant.name,
                                        word ? fmt::format(" from 1 to {}", most) : ""));
    }
  }

  const PlatformDocument& document_;
  const Entries& entries_;
  std::map<std::string, double> plain_;
};

class PropertiesReader {
 public:
  PropertiesReader(const PlatformDocument& document, const std::vector<pugi::xml_node>& elements)
      : document_(document) {
    entries_[document.root()] = own_entries(document, document.root());
    for (const pugi::xml_node element : elements) {
      const Entries& entries = entries_[element] = own_entries(document, element);
      const bool has_hosts = is_zone(element) || element.attribute("speed");
      if (has_hosts || entries.empty()) continue;
      document.fail(entries.begin()->second,
                    fmt::format(R"("{}" means nothing on a <{}>; give it on a zone or a host)",
                                entries.begin()->first, element.name()));
    }
  }

  Properties read(const std::vector<HostGroup>& groups) {
    Entries all;
    for (const HostGroup& group : groups) {
      Entries entries = inherited_by(group.element);
      add_group(group, entries, groups.size() == 1 && is_element(group.element, "cluster"));
      all.merge(entries);
    }
    for (const std::string& name : repeated_) result_.places.erase(name);
    for (const auto& [id, value] : all) {
      if (id == "summary" || id == "fit.rows" || id == "fit.scenarios") {
        result_.notes[id] = value.value();
      } else if (id.starts_with("fit.")) {
        read_fitted_range(id.substr(4), value);
      } else if (id.starts_with("range.")) {
        read_range(id.substr(6), value);
      }
    }
    return std::move(result_);
  }

 private:
  Entries inherited_by(pugi::xml_node element) {
    Entries entries;
    for (; element; element = element.parent()) {
      entries.insert(entries_[element].begin(), entries_[element].end());
    }
    return entries;
  }

  void add_group(const HostGroup& group, Entries entries, bool is_only_cluster) {
    ConstantsReader reader(document_, entries);
    for (const char* name : {"bw", "lat", "bb_bw", "bb_lat"}) {
      const pugi::xml_attribute link = group.element.attribute(name);
      if (!is_only_cluster || *link.value() == '\0') continue;
      entries[name] = link;
      reader.add_plain(name, document_.optional_amount(link, unit_of(name)));
    }
    Machine machine = reader.read(group.speed);
    for (const auto& [name, value] : reader.plain()) {
      const pugi::xml_attribute place = entries.at(name);
      if (result_.places.emplace(name, place).first->second != place) repeated_.insert(name);
    }
    if (!result_.prices.empty()) require_same_but_for_prices(group, machine);
    if (result_.prices.empty() ||
        machine.prices.indexed_multiply_add < result_.machine.prices.indexed_multiply_add) {
      result_.machine = machine;
    }
    result_.prices.push_back(machine.prices);
  }

  void require_same_but_for_prices(const HostGroup& group, Machine& machine) {
    const std::vector<NamedConstant> own = constants_of(machine);
    const std::vector<NamedConstant> others = constants_of(result_.machine);
    for (std::size_t k = 0; k < own.size(); ++k) {
      if (own[k].scaled == Scaled::by_speed || own[k].value == others[k].value) continue;
      document_.fail(group.element,
                     fmt::format("{} is {} here and {} on earlier hosts. Only the prices of work "
                                 "may differ; give it once, on a zone around all hosts",
                                 own[k].name, format_quantity(own[k].value, own[k].unit),
                                 format_quantity(others[k].value, own[k].unit)));
    }
  }

  void read_range(const std::string& name, pugi::xml_attribute range) {
    for (const auto& [element, entries] : entries_) {
      if (entries.contains(name)) result_.ranged.emplace(name, entries.at(name));
    }
    if (!result_.ranged.contains(name)) {
      if (!result_.places.contains(name)) {
        document_.fail(range, fmt::format("range.{0} needs a value of {0} in this file; a link's "
                                          "must be that of its only cluster",
                                          name));
      }
      result_.ranged.emplace(name, result_.places.at(name));
    }
    const std::vector<std::string> ends = split(range.value(), ',');
    const auto end = [&](int k) {
      return document_.amount(range, "range." + name, ends[k], Unit::plain);
    };
    if (ends.size() != 2 || end(0) <= 0 || end(0) > 1 || end(1) < 1) {
      document_.fail(
          range, fmt::format(R"(write range.{} as two factors around 1, such as "0.5, 2")", name));
    }
    result_.ranges.push_back({name, unit_of(name), end(0), end(1)});
  }

  void read_fitted_range(const std::string& name, pugi::xml_attribute range) {
    const auto place = result_.places.find(name);
    if (place == result_.places.end()) {
      document_.fail(
          range, fmt::format("to fit {}, give it a plain starting value in this file, once", name));
    }
    const std::vector<std::string> ends = split(range.value(), ',');
    const Unit unit = unit_of(name);
    const auto end = [&](int k) { return document_.amount(range, "fit." + name, ends[k], unit); };
    if (ends.size() != 2 || end(0) <= 0 || end(0) > end(1)) {
      document_.fail(range,
                     fmt::format(R"(write fit.{} as a positive range, "LEAST, MOST")", name));
    }
    result_.fitted.push_back({name, unit, document_.amount(place->second, unit), end(0), end(1)});
  }

  const PlatformDocument& document_;
  std::map<pugi::xml_node, Entries> entries_;
  std::set<std::string> repeated_;
  Properties result_;
};

}  // namespace

Properties read_properties(const PlatformDocument& document,
                           const std::vector<pugi::xml_node>& elements,
                           const std::vector<HostGroup>& groups) {
  return PropertiesReader(document, elements).read(groups);
}

}  // namespace sparsecube::sim
