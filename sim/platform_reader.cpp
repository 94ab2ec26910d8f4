// Reads a platform file. SimGrid's own parser aborts on a mistake, so we check the file here and
// hand SimGrid a cluster rebuilt from what we understood.
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <cstring>
#include <pugixml.hpp>
#include <sstream>

#include "sim/errors.hpp"
#include "sim/platform.hpp"
#include "sim/platform_constants.hpp"
#include "sim/suggest.hpp"

namespace sparsecube::sim {
namespace {

constexpr int most_nodes = 1 << 20;
/// Far beyond any machine, and small enough for sums and products to stay finite and countable.
constexpr double largest_constant = 1e18;
constexpr double largest_word = 1024;

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream >> std::ws, part, separator);) {
    parts.push_back(part.substr(0, part.find_last_not_of(" \t\n") + 1));
  }
  return parts;
}

std::optional<int> whole_number(const std::string& text) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 0) return std::nullopt;
  return value;
}

}  // namespace

class PlatformReader {
 public:
  explicit PlatformReader(Platform& platform) : platform_(platform), buffer_(platform.text_) {}

  void read() {
    const pugi::xml_parse_result parsed = document_.load_buffer_inplace(
        buffer_.data(), buffer_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) fail(parsed.offset, fmt::format("this is not XML: {}", parsed.description()));
    cluster_ = find_cluster();
    require_known_attributes();
    read_topology();
    read_links();
    read_properties();
  }

 private:
  [[noreturn]] void fail(std::ptrdiff_t offset, const std::string& what) const {
    const std::string& text = platform_.text_;
    const auto end = text.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text));
    throw InputError(fmt::format("{}, line {}: {}", platform_.file_,
                                 1 + std::count(text.begin(), end, '\n'), what));
  }
  [[noreturn]] void fail(pugi::xml_node element, const std::string& what) const {
    fail(element.offset_debug(), what);
  }
  [[noreturn]] void fail(pugi::xml_attribute attribute, const std::string& what) const {
    fail(attribute.name() - buffer_.data(), what);
  }

  pugi::xml_node find_cluster() const {
    pugi::xml_node element = document_.document_element();
    for (std::string_view name = element.name(); name == "platform" || name == "zone";) {
      const pugi::xml_node child = element.first_child();
      if (child.next_sibling()) fail(child.next_sibling(), "a platform holds just one <cluster>");
      if (!child) break;
      element = child;
      name = element.name();
    }
    if (std::string_view(element.name()) != "cluster") {
      fail(element, "expected a <platform> with one <cluster>; start from a copy of ipsc2.xml");
    }
    return element;
  }

  void require_known_attributes() const {
    const std::vector<std::string> known{"id",
                                         "prefix",
                                         "suffix",
                                         "radical",
                                         "speed",
                                         "bw",
                                         "lat",
                                         "bb_bw",
                                         "bb_lat",
                                         "topology",
                                         "topo_parameters",
                                         "sharing_policy",
                                         "router_id",
                                         "bb_sharing_policy"};
    for (const pugi::xml_attribute attribute : cluster_.attributes()) {
      if (std::find(known.begin(), known.end(), attribute.name()) == known.end()) {
        fail(attribute, fmt::format(R"(the attribute "{}" is not supported; {})", attribute.name(),
                                    suggest(attribute.name(), known)));
      }
      if (cluster_.attribute(attribute.name()) != attribute) {
        fail(attribute, fmt::format(R"("{}" is given twice; remove one)", attribute.name()));
      }
    }
  }

  pugi::xml_attribute required(pugi::xml_node element, const char* name) const {
    const pugi::xml_attribute attribute = element.attribute(name);
    if (!attribute) fail(element, fmt::format(R"(<{}> needs "{}")", element.name(), name));
    return attribute;
  }

  std::string one_of(const char* name, const std::vector<std::string>& values) const {
    std::string value = cluster_.attribute(name).as_string(values.front().c_str());
    if (std::find(values.begin(), values.end(), value) == values.end()) {
      fail(cluster_.attribute(name),
           fmt::format(R"({}="{}" is not supported; {})", name, value, suggest(value, values)));
    }
    return value;
  }

  double quantity(pugi::xml_attribute where, const std::string& name, const std::string& text,
                  Unit unit) const {
    const std::optional<double> value = parse_quantity(text, unit);
    const bool rate = unit == Unit::bytes_per_second || unit == Unit::flops;
    if (!value || *value < (rate ? 1 : 0) || *value > largest_constant) {
      fail(where, fmt::format(R"({} is "{}"; write a {} amount such as "{}")", name, text,
                              rate ? "positive" : "non-negative", example_quantity(unit)));
    }
    return *value;
  }

  /// Reads a constant, and remembers where it stands, for calibration to rewrite.
  double constant(pugi::xml_attribute attribute, const std::string& name) {
    const std::string text = attribute.value();
    const double value = quantity(attribute, name, text, unit_of(name));
    platform_.places_[name] = {attribute.value() - buffer_.data(), text.size()};
    return written_[name] = value;
  }

  int count_nodes() const {
    const pugi::xml_attribute radical = required(cluster_, "radical");
    Count nodes = 0;
    for (const std::string& range : split(radical.value(), ',')) {
      const std::vector<std::string> ends = split(range, '-');
      const bool shaped = ends.size() == 1 || ends.size() == 2;
      const auto first = shaped ? whole_number(ends.front()) : std::nullopt;
      const auto last = shaped ? whole_number(ends.back()) : std::nullopt;
      if (!first || !last || *last < *first) fail(radical, R"(write "radical" as in "0-127")");
      nodes += Count{*last} - *first + 1;
    }
    if (nodes < 1 || nodes > most_nodes) {
      fail(radical, fmt::format(R"("radical" must give 1 to {} nodes)", most_nodes));
    }
    return static_cast<int>(nodes);
  }

  void read_topology() {
    Machine& machine = platform_.machine_;
    machine.nodes = count_nodes();
    machine.hypercube = one_of("topology", {"FLAT", "TORUS"}) == "TORUS";
    if (!machine.hypercube) return;
    const pugi::xml_attribute sides = required(cluster_, "topo_parameters");
    double product = 1;
    for (const std::string& text : split(sides.value(), ',')) {
      const int side = whole_number(text).value_or(0);
      if (side < 2) fail(sides, R"(write "topo_parameters" as sides of 2 or more, as in "2,2,2")");
      platform_.torus_.push_back(side);
      machine.hypercube = machine.hypercube && side == 2;
      product *= side;
    }
    if (product != machine.nodes || platform_.torus_.empty()) {
      fail(sides,
           fmt::format(R"("topo_parameters" gives {} nodes and "radical" {}; make them agree)",
                       product, machine.nodes));
    }
  }

  void read_links() {
    platform_.machine_.bandwidth = constant(required(cluster_, "bw"), "bw");
    platform_.link_latency_ = constant(required(cluster_, "lat"), "lat");
    platform_.sharing_ = one_of("sharing_policy", {"SPLITDUPLEX", "SHARED", "FATPIPE"});
    platform_.bus_sharing_ = one_of("bb_sharing_policy", {"SHARED", "FATPIPE"});
    const pugi::xml_attribute bus = cluster_.attribute("bb_bw");
    const pugi::xml_attribute latency = cluster_.attribute("bb_lat");
    if (!bus && !latency) return;
    if (!platform_.torus_.empty()) fail(cluster_, "a TORUS has no bus; remove bb_bw and bb_lat");
    platform_.bus_bandwidth_ = constant(required(cluster_, "bb_bw"), "bb_bw");
    if (latency) platform_.bus_latency_ = constant(latency, "bb_lat");
  }

  void read_properties() {
    std::vector<std::string> known{"summary", "priced_at_speed", "fit.rows",  "fit.scenarios",
                                   "fit.bw",  "fit.lat",         "fit.bb_bw", "fit.bb_lat"};
    for (const NamedConstant& constant : constants_of(platform_.machine_)) {
      known.emplace_back(constant.name);
      known.push_back("fit." + std::string(constant.name));
    }
    for (const pugi::xml_node element : cluster_.children()) {
      if (std::string_view(element.name()) != "prop") fail(element, "expected a <prop> here");
      const std::string id = required(element, "id").value();
      if (std::find(known.begin(), known.end(), id) == known.end()) {
        fail(element, fmt::format(R"(unknown property "{}"; {})", id, suggest(id, known)));
      }
      if (!properties_.emplace(id, required(element, "value")).second) {
        fail(element, fmt::format(R"("{}" is given twice; remove one)", id));
      }
    }
    read_constants();
    for (const auto& [id, value] : properties_) {
      if (id == "summary" || id == "fit.rows" || id == "fit.scenarios") {
        platform_.notes_[id] = value.value();
      } else if (id.starts_with("fit.")) {
        read_fitted_range(id.substr(4), value);
      }
    }
  }

  void read_constants() {
    const pugi::xml_attribute attribute = required(cluster_, "speed");
    const double speed = quantity(attribute, "speed", attribute.value(), Unit::flops);
    double priced_at = speed;
    if (const auto found = properties_.find("priced_at_speed"); found != properties_.end()) {
      priced_at = quantity(found->second, found->first, found->second.value(), Unit::flops);
    }
    Machine& machine = platform_.machine_;
    const std::vector<NamedConstant> constants = constants_of(machine);
    for (const NamedConstant& each : constants) {
      const std::string name(each.name);
      const auto found = properties_.find(name);
      if (found == properties_.end()) {
        const double flops = name.ends_with("multiply_add") ? 2 : 1;
        if (each.scaled == Scaled::by_speed) each.value = flops / priced_at;
      } else if (!std::strchr(found->second.value(), '*')) {
        each.value = constant(found->second, name);
      }
    }
    for (const NamedConstant& each : constants) {
      const auto found = properties_.find(std::string(each.name));
      if (found != properties_.end() && !written_.contains(found->first)) {
        each.value = multiple(found->second, each);
      }
      if (each.unit == Unit::bytes && found != properties_.end())
        require_whole(found->second, each);
      if (each.name.ends_with("_share") && each.value > 1) {
        fail(found->second, fmt::format("{} is a share; write a number from 0 to 1", each.name));
      }
      if (each.scaled == Scaled::by_speed) each.value *= priced_at / speed;
    }
  }

  /// A value such as "0.85 * indexed_multiply_add", which follows another constant when that is
  /// fitted.
  double multiple(pugi::xml_attribute where, const NamedConstant& constant) const {
    const std::vector<std::string> parts = split(where.value(), '*');
    const auto base = parts.size() == 2 ? written_.find(parts[1]) : written_.end();
    if (base == written_.end() || unit_of(base->first) != constant.unit) {
      fail(where, fmt::format(R"({} is "{}"; write NUMBER * NAME, naming a constant of the same )"
                              "kind that this file gives as a plain amount",
                              constant.name, where.value()));
    }
    return quantity(where, "the factor", parts[0], Unit::plain) * base->second;
  }

  void require_whole(pugi::xml_attribute where, const NamedConstant& size) const {
    const bool word = size.name == "integer_bytes" || size.name == "real_bytes";
    const double most = word ? largest_word : largest_constant;
    if (size.value != std::floor(size.value) || size.value < (word ? 1 : 0) || size.value > most) {
      fail(where, fmt::format("{} must be a whole number of bytes{}", size.name,
                              word ? fmt::format(" from 1 to {}", most) : ""));
    }
  }

  void read_fitted_range(const std::string& name, pugi::xml_attribute range) {
    if (!written_.contains(name)) {
      fail(range, fmt::format("to fit {}, give it a plain starting value in this file", name));
    }
    const std::vector<std::string> ends = split(range.value(), ',');
    const Unit unit = unit_of(name);
    const auto end = [&](int k) { return quantity(range, "fit." + name, ends[k], unit); };
    if (ends.size() != 2 || end(0) <= 0 || end(0) > end(1)) {
      fail(range, fmt::format(R"(write fit.{} as a positive range, "LEAST, MOST")", name));
    }
    platform_.fitted_.push_back({name, unit, written_[name], end(0), end(1)});
  }

  Platform& platform_;
  std::string buffer_;  ///< parsed in place, so that pointers into it give positions
  pugi::xml_document document_;
  pugi::xml_node cluster_;
  std::map<std::string, pugi::xml_attribute> properties_;
  std::map<std::string, double> written_;
};

Platform::Platform(std::string text, std::string file, const PlatformChanges& changes)
    : text_(std::move(text)), file_(std::move(file)) {
  PlatformReader(*this).read();
  apply(changes);
}

}  // namespace sparsecube::sim
