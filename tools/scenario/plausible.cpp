#include "tools/scenario/plausible.hpp"

#include <cmath>

#include "algorithms/random.hpp"

namespace sparsecube {
namespace {

std::vector<double> draw_factors(const sim::ConstantRange& range, int count) {
  std::vector<double> factors;
  for (int k = 0; k < count; ++k) {
    const double side = (2.0 * k + 1) / count - 1;
    const double factor = std::pow(side < 0 ? range.least : range.most, std::abs(side));
    factors.push_back(range.unit == sim::Unit::bytes ? std::exp2(std::round(std::log2(factor)))
                                                     : factor);
  }
  std::uint64_t seed = 0;
  for (const char letter : range.name) seed = Random(seed, letter).bits();
  Random(seed).shuffle(factors);
  return factors;
}

}  // namespace

PlausibleMachines::PlausibleMachines(const sim::Platform& platform, int count) {
  for (const sim::ConstantRange& range : platform.ranges())
    factors[range.name] = draw_factors(range, count);
  for (int k = 0; k < count; ++k) {
    std::map<std::string, double> own;
    for (const auto& [name, drawn] : factors) own[name] = drawn[k];
    platforms.push_back(std::make_shared<sim::Platform>(platform.varied(own)));
  }
}

std::vector<PlannedRun> repeats_of(const PlannedRun& run) {
  if (!run.plausible) return {};
  PlannedRun quiet = run;
  const auto set = [](PlannedRun& of, const std::string& key, const Plain& value) {
    of.written[key] = {value};
    of.settings.values.set(key, option_value(value));
  };
  set(quiet, "trace", false);
  if (run.settings.has("save")) set(quiet, "save", std::vector<std::string>());
  if (run.settings.has("log")) set(quiet, "log", false);
  if (run.settings.has("timing_only")) set(quiet, "timing_only", true);

  std::vector<PlannedRun> repeats;
  Random seeds(run.settings.seed());
  for (const auto& platform : run.plausible->platforms) {
    PlannedRun& repeat = repeats.emplace_back(quiet);
    repeat.platform = platform;
    repeat.inputs["platform"] += std::to_string(repeats.size());  // so that it shares no mapping
    // The run's own ties are likelier than any other one way of breaking them.
    const bool keeps_ties = !run.draws_ties || repeats.size() % 4 == 0;
    if (!keeps_ties) set(repeat, "seed", static_cast<Count>(seeds.bits() >> 33U) + 1);
  }
  return repeats;
}

}  // namespace sparsecube
