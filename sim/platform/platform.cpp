#include "sim/platform.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstring>
#include <numeric>

#include "sim/errors.hpp"
#include "sim/platform/file.hpp"
#include "sim/platform_constants.hpp"
#include "sim/random.hpp"

namespace sparsecube::sim {
namespace {

/// Apart from the streams that problems and heuristics draw from the same seed.
constexpr std::uint64_t stream_of_speeds = 1ULL << 40U;

void spread_speeds(Machine& machine, int nodes, double spread, Count seed) {
  std::vector<int> ranks(nodes);
  std::iota(ranks.begin(), ranks.end(), 0);
  Random(seed, stream_of_speeds).shuffle(ranks);
  if (machine.node_prices.empty()) machine.node_prices.assign(nodes, machine.prices);
  for (int node = 0; node < nodes; ++node) {
    const double slowness = std::pow(spread, ranks[node] / (nodes - 1.0));
    Machine own{.prices = machine.node_prices[node]};
    for (const NamedConstant& constant : constants_of(own)) {
      if (constant.scaled == Scaled::by_speed) constant.value *= slowness;
    }
    machine.node_prices[node] = own.prices;
  }
}

using NewValues = std::vector<std::pair<pugi::xml_attribute, std::string>>;

std::string rewritten(const PlatformDocument& document, NewValues values) {
  std::ranges::sort(values, std::greater(),
                    [&](const auto& one) { return document.offset_of(one.first); });
  std::string text = document.text();
  for (const auto& [place, value] : values)
    text.replace(document.offset_of(place), std::strlen(place.value()), value);
  return text;
}

}  // namespace

Platform::Platform(std::string text, std::string file, const PlatformChanges& changes)
    : file_(std::make_shared<PlatformFile>(std::move(text), std::move(file), changes)) {}

const Machine& Platform::machine() const { return file_->machine; }

bool Platform::is_resizable() const { return file_->is_resizable(); }

Machine Platform::machine_for(int nodes, Count seed) const {
  Machine machine = file_->machine;
  if (nodes < 1 || nodes > machine.nodes) {
    throw InputError(
        fmt::format("{} nodes are asked for, and the machine has {}", nodes, machine.nodes));
  }
  const double spread = file_->changes.speed_spread;
  if (spread != 1 && nodes > 1) spread_speeds(machine, nodes, spread, seed);
  return machine;
}

std::map<std::string, double> Platform::constants() const {
  Machine machine = file_->machine;
  std::map<std::string, double> values{{"nodes", machine.nodes}};
  for (const NamedConstant& constant : constants_of(machine)) {
    values.emplace(constant.name, constant.value);
  }
  const pugi::xml_node cluster = file_->groups.front().element;
  if (file_->groups.size() > 1 || !is_element(cluster, "cluster")) return values;
  const auto add = [&](const char* name) {
    values[name] = file_->link_amount(cluster.attribute(name));
  };
  for (const char* name : {"bw", "lat"}) add(name);
  if (file_->link_amount(cluster.attribute("bb_bw")) == 0) return values;
  for (const char* name : {"bb_bw", "bb_lat"}) add(name);
  return values;
}

std::string Platform::note(const std::string& name) const {
  const auto found = file_->properties.notes.find(name);
  return found == file_->properties.notes.end() ? "" : found->second;
}

const std::vector<std::string>& Platform::warnings() const { return file_->document.warnings(); }

const std::vector<FittedConstant>& Platform::fitted_constants() const {
  return file_->properties.fitted;
}

std::string Platform::text_with(const std::map<std::string, double>& values) const {
  NewValues written;
  for (const auto& [name, value] : values)
    written.emplace_back(file_->properties.places.at(name), format_quantity(value, unit_of(name)));
  return rewritten(file_->document, written);
}

const std::vector<ConstantRange>& Platform::ranges() const { return file_->properties.ranges; }

Platform Platform::varied(const std::map<std::string, double>& factors) const {
  const PlatformDocument& document = file_->document;
  NewValues written;
  for (const auto& [name, place] : file_->properties.ranged) {
    if (!factors.contains(name)) continue;
    const std::vector<std::string> parts = split(place.value(), '*');
    const Unit unit = parts.size() == 2 ? Unit::plain : unit_of(name);
    const double value = document.amount(place, name, parts[0], unit) * factors.at(name);
    written.emplace_back(
        place, format_quantity(value, unit) + (parts.size() == 2 ? " * " + parts[1] : ""));
  }
  return {rewritten(document, written), document.file(), file_->changes};
}

SimGridPlatform Platform::for_simgrid(int nodes) const {
  return write_for_simgrid(*file_, nodes, file_->elements.size());
}

}  // namespace sparsecube::sim
