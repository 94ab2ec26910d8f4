#include "tools/study/study.hpp"

#include <fmt/core.h>

#include "tools/report/report.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/results/merge.hpp"
#include "tools/study/results/results.hpp"
#include "tools/study/sweep/sweep.hpp"
#include "tools/study/text.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

void warn(const std::string& warning) {
  fmt::print(stderr, "warning: {}\n", text::printable(warning));
}

void warn_of_inputs(const Plan& plan) {
  for (const std::string& warning : plan.warnings) warn(warning);
  std::set<std::string> told;
  for (const PlannedRun& run : plan.runs) {
    for (const std::string& warning : run.problem->warnings) {
      if (told.insert(warning).second) warn(warning);
    }
  }
}

/// Says what went wrong in the runs, and returns how many failed.
int tell_troubles(const Json& runs, std::set<std::string> told) {
  int failed = 0;
  for (const Json& run : runs) {
    const std::string name = "run " + label_of(run["number"]);
    for (const Json& warning : run.value("warnings", Json::array())) {
      if (told.insert(label_of(warning)).second) warn(name + ": " + label_of(warning));
    }
    if (run["status"] == "ok") {
      for (const Json& entry : run.value("published", Json::array())) {
        const std::string lack = "the runs have no " + label_of(entry["quantity"]) + " to compare";
        if (!entry.contains("simulated") && told.insert(lack).second) warn(lack);
      }
      continue;
    }
    ++failed;
    fmt::print(stderr, "{} failed: {}\n", name, text::printable(label_of(run["error"])));
  }
  return failed;
}

/// Draws among the drafts, so that each file is checked before it replaces one.
void draw_report(OutputFolder& folder) {
  for (const char* name : {"results.json", "runs"}) {
    fs::remove_all(folder.drafts() / name);
    fs::create_symlink(fs::absolute(folder.path()) / name, folder.drafts() / name);
  }
  const ReportOutcome report = write_report(folder.drafts());
  for (const std::string& name : report.files) folder.install_draft(name);
  for (const std::string& warning : report.warnings) warn(warning);
}

void require_free_for_results(const OutputFolder& folder) {
  for (const char* name : {"results.json", "results.csv", "report.html"}) folder.require_free(name);
}

void write_results(OutputFolder& folder, const Json& results, bool with_report) {
  folder.write("results.json", json_text(results, 1) + "\n");
  folder.write("results.csv", results_csv(results));
  if (with_report) draw_report(folder);
  folder.remove_stale("");
}

int conclude(const Json& results, const fs::path& folder, bool quiet, std::set<std::string> told) {
  if (!quiet) fmt::print("{}", results_text(results));
  std::fflush(stdout);
  const int failed = tell_troubles(results["runs"], std::move(told));
  if (!quiet) {
    const fs::path page = folder / "report.html";
    fmt::print("{} of {} runs succeeded. See {}\n", length(results["runs"]) - failed,
               length(results["runs"]),
               text::printable((fs::exists(page) ? page : folder).string()));
  }
  return failed > 0 ? exit_failed_run : 0;
}

fs::path default_folder(const Plan& plan, Shard shard) {
  const fs::path folder = fs::path("results") / plan.name;
  return shard.count == 1 ? folder : folder / fmt::format("shard-{}", shard.index);
}

}  // namespace

int run_study(const StudyRequest& request, SweepOptions options, const Backend& backend) {
  if (backend.make_computer && (options.resume || options.timeout > 0)) {
    throw InputError("--resume and --timeout are for simulated runs; leave them out");
  }
  const Plan plan = make_plan(request);
  if (!backend.writes) {
    options.quiet = true;
    sweep(plan, options, backend, nullptr);
    return 0;
  }
  warn_of_inputs(plan);
  OutputFolder folder(options.out.empty() ? default_folder(plan, request.shard) : options.out);
  require_free_for_results(folder);
  const SweepEnd end = sweep(plan, options, backend, &folder);
  write_results(folder, end.results,
                !end.interrupted && options.report && request.shard.count == 1);
  if (end.interrupted) {
    fmt::print(stderr, "Stopped. {} of {} runs are kept in {}; add --resume to go on.\n",
               end.results["runs"].size(), plan.runs.size(), folder.path().string());
    return exit_interrupted;
  }
  std::set<std::string> told;
  for (const PlannedRun& run : plan.runs) {
    told.insert(run.problem->warnings.begin(), run.problem->warnings.end());
  }
  const int status = conclude(end.results, folder.path(), options.quiet, told);
  return end.bad_input ? exit_bad_input : status;
}

int check_study(const StudyRequest& request) {
  const Plan plan = make_plan(request);
  warn_of_inputs(plan);
  for (const PlannedRun& run : plan.runs) {
    fmt::print("{:>5}  {}\n", run.number, text::printable(json_text(run.written)));
  }
  fmt::print("{} {}, and nothing wrong.\n", plan.runs.size(),
             plan.runs.size() == 1 ? "run" : "runs");
  return 0;
}

int report_study(const fs::path& path) {
  read_results(path);
  OutputFolder folder(path);
  draw_report(folder);
  folder.remove_stale("figures/");
  fmt::print("See {}\n", text::printable((path / "report.html").string()));
  return 0;
}

int merge_studies(const std::vector<fs::path>& shards, const fs::path& out) {
  for (const fs::path& shard : shards) {
    std::error_code absent;
    if (!fs::equivalent(shard, out, absent)) continue;
    throw InputError(out.string() + " is one of the folders to merge; choose another --out");
  }
  OutputFolder folder(out);
  require_free_for_results(folder);
  const Json results = merged_results(shards, folder);
  write_results(folder, results, /*with_report=*/true);
  return conclude(results, out, /*quiet=*/false, {});
}

}  // namespace sparsecube
