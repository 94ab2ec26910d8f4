#include "tools/explain/explain.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tools/common/html.hpp"
#include "tools/common/json.hpp"
#include "tools/common/resources.hpp"
#include "tools/explain/coverage.hpp"
#include "tools/explain/run_data.hpp"
#include "tools/sweep/workers.hpp"

namespace sparsecube {
namespace explain {
extern const std::string_view page_template;
}

namespace {

constexpr int most_explained_runs = 24;
constexpr std::size_t most_page_bytes = 50'000'000;

std::vector<const PlannedRun*> covered_runs(const Plan& plan, std::vector<std::string>& warnings) {
  std::vector<const PlannedRun*> covered;
  Named<std::vector<int>> left_out;
  for (const PlannedRun& run : plan.runs) {
    const std::string reason = explain::objection(run);
    if (reason.empty()) {
      covered.push_back(&run);
    } else {
      left_out[reason].push_back(run.number);
    }
  }
  if (covered.empty()) {
    throw InputError(left_out.empty() ? "there is no run to explain" : left_out.front().first);
  }
  if (length(covered) > most_explained_runs) {
    throw InputError(
        fmt::format("explain puts up to {} runs on a page, and there are {}; choose among them "
                    "with --set, as in --set nodes=4",
                    most_explained_runs, covered.size()));
  }
  for (const auto& [reason, numbers] : left_out) {
    warnings.push_back(fmt::format("left out {} {}: {}", numbers.size() == 1 ? "run" : "runs",
                                   fmt::join(numbers, ", "), reason));
  }
  return covered;
}

Json data_of_runs(const std::vector<const PlannedRun*>& runs) {
  std::vector<WorkerEnd> ends(runs.size());
  const WorkerPool pool{
      .work = [&](int job, const ClaimMemory&) { return json_text(explain::run_data(*runs[job])); },
      .finish = [&](int job, WorkerEnd end) { ends[job] = std::move(end); },
      .should_stop = [] { return false; }};
  pool.run(length(runs));

  std::size_t bytes = 0;
  for (const WorkerEnd& end : ends) bytes += end.output.size();
  if (bytes > most_page_bytes) {
    throw InputError(
        fmt::format("the page would take {} MB, and may take {}; choose fewer runs or a sparser "
                    "matrix",
                    bytes / 1'000'000, most_page_bytes / 1'000'000));
  }

  Json all = Json::array();
  for (std::size_t job = 0; job < runs.size(); ++job) {
    const std::string failed =
        runs.size() == 1 ? "the run failed: " : fmt::format("run {} failed: ", runs[job]->number);
    if (!ends[job].failure.empty()) throw RunError(failed + ends[job].failure);
    Json data = Json::parse(ends[job].output);
    if (data.contains("error")) {
      const std::string reason = failed + data["error"].get<std::string>();
      if (data["badInput"].get<bool>()) throw InputError(reason);
      throw RunError(reason);
    }
    all.push_back(std::move(data));
  }
  return all;
}

}  // namespace

Explanation explain_study(const Plan& plan) {
  Explanation explanation;
  Json runs = data_of_runs(covered_runs(plan, explanation.warnings));
  for (const Json& run : runs) {
    for (const Json& warning : run["warnings"]) explanation.warnings.push_back(warning);
  }
  explanation.data =
      json_text({{"title", plan.title}, {"version", version()}, {"runs", std::move(runs)}});
  explanation.page =
      html::filled(explain::page_template, {{"data", html::inert_json(explanation.data)}});
  return explanation;
}

}  // namespace sparsecube
