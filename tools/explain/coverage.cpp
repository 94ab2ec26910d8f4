#include "tools/explain/coverage.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace sparsecube::explain {
namespace {

constexpr Count most_columns = 128;
constexpr int most_nodes = 32;

std::string objection_to_programs(const Settings& settings) {
  const Named<std::vector<std::string>> covered{
      {"factor", {"fan-in", "fan-out"}},
      {"forward", {"fifs", "ebfs", "general", "separator"}},
      {"backward", {"bfbs", "ebbs", "sfbs", "bcbs", "separator"}}};
  for (const auto& [key, names] : covered) {
    const std::string& chosen = settings.choice(key).name;
    if (std::ranges::count(names, chosen) > 0) continue;
    return fmt::format(R"(explain does not cover "{}": "{}"; choose one of {}, or watch it in the )"
                       "report of `sparsecube run --set trace=true`",
                       key, chosen, fmt::join(names, ", "));
  }
  return "";
}

}  // namespace

std::string objection(const PlannedRun& run) {
  const Settings& settings = run.settings;
  if (const std::string& task = settings.choice("task").name; task != "cholesky") {
    return fmt::format(
        R"(explain covers only "task": "cholesky", not "{}"; add --set task=cholesky)"
        ", or use `sparsecube run --set trace=true`",
        task);
  }
  if (const Count columns = size_of(*run.problem).rows; columns > most_columns) {
    return fmt::format(
        "the matrix has {} columns, which is too large: explain shows up to {}. Choose a smaller "
        "one, as with --set problem=grid2d --set problem.size=5, or use `sparsecube run --set "
        "trace=true`",
        columns, most_columns);
  }
  if (settings.nodes() > most_nodes) {
    return fmt::format(R"("nodes" is {}, and explain shows up to {}; ask for fewer)",
                       settings.nodes(), most_nodes);
  }
  if (settings.values.flag("timing_only")) {
    return R"("timing_only" computes no values to show; add --set timing_only=false)";
  }
  return objection_to_programs(settings);
}

std::string program_name(const Settings& settings, const std::string& key) {
  const Choice& choice = settings.choice(key);
  for (const char* variant : {"compute_ahead", "lockstep"}) {
    if (choice.options.has(variant) && choice.options.flag(variant)) {
      return choice.name + " " + variant;
    }
  }
  return choice.name;
}

}  // namespace sparsecube::explain
