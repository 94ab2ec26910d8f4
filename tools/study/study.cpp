#include "tools/study/study.hpp"

#include "tools/common/resources.hpp"
#include "tools/report/report.hpp"
#include "tools/results/comparisons.hpp"
#include "tools/results/summaries.hpp"
#include "tools/scenario/plausible.hpp"
#include "tools/study/merge.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

StudyResult compared(const Plan& plan, std::vector<RunResult> runs) {
  StudyResult study{.version = version(), .title = plan.title, .runs = std::move(runs)};
  if (length(study.runs) < plan.runs_in_all) study.partial = {plan.runs_in_all, plan.fingerprint};
  for (const PlannedRun& run : plan.runs) {
    if (!std::ranges::binary_search(study.runs, run.number, {}, &RunResult::number)) continue;
    const std::string platform = label_of(run.written.get("platform"));
    study.platforms.try_emplace(platform, run.platform->constants());
    if (run.plausible) study.plausible_machines.try_emplace(platform, run.plausible->factors);
  }
  compare_runs(study);
  return study;
}

void require_free_for_results(const OutputFolder& folder) {
  for (const char* name : {"results.json", "results.csv", "report.html"}) folder.require_free(name);
}

void write_results(OutputFolder& folder, const StudyResult& study) {
  folder.write("results.json", results_json(study));
  folder.write("results.csv", results_csv(study));
  folder.remove_stale("");
}

}  // namespace

StudyOutcome run_study(const Plan& plan, const SweepOptions& options, const fs::path& out) {
  if (options.make_computer && (options.resume || options.timeout > 0)) {
    throw InputError("--resume and --timeout are for simulated runs; leave them out");
  }
  if (options.make_computer &&
      std::ranges::any_of(plan.runs, [](auto& run) { return !!run.plausible; })) {
    throw InputError(R"("uncertainty" is for simulated runs; leave it out)");
  }
  const auto folder = out.empty() ? nullptr : std::make_unique<OutputFolder>(out);
  if (folder) require_free_for_results(*folder);
  SweepEnd end = sweep(plan, options, folder.get(), [&](std::vector<RunResult> runs) {
    folder->write("results.json", results_json(compared(plan, std::move(runs))));
  });
  StudyOutcome outcome{compared(plan, std::move(end.runs)), end.interrupted, end.bad_input};
  if (folder) write_results(*folder, outcome.results);
  return outcome;
}

StudyResult merge_study(const std::vector<fs::path>& shards, const fs::path& out) {
  for (const fs::path& shard : shards) {
    std::error_code absent;
    if (!fs::equivalent(shard, out, absent)) continue;
    throw InputError(out.string() + " is one of the folders to merge; choose another --out");
  }
  OutputFolder folder(out);
  require_free_for_results(folder);
  StudyResult study = merged_results(shards, folder);
  compare_runs(study);
  write_results(folder, study);
  return study;
}

void copy_study(const StudyResult& study, const fs::path& from, const fs::path& out) {
  OutputFolder folder(out);
  require_free_for_results(folder);
  for (const RunResult& run : study.runs) copy_files(run, from, folder);
  write_results(folder, study);
}

std::vector<std::string> report_study(const fs::path& folder) {
  const StudyResult study = read_results(folder);
  OutputFolder out(folder);
  // It is drawn among the drafts, so that each file is checked before it replaces one.
  const ReportOutcome report = write_report(study, folder, out.drafts());
  for (const std::string& name : report.files) out.install_draft(name);
  out.remove_stale("figures/");
  out.remove_stale("tables/");
  return report.warnings;
}

}  // namespace sparsecube
