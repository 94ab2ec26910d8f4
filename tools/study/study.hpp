#pragma once

#include "tools/records/results_json.hpp"
#include "tools/scenario/plan.hpp"
#include "tools/sweep/sweep.hpp"

/// A study as a library: `plan_study`, `run_study`, `read_results` and `report_study`. None prints
/// or handles a signal. Bad input throws InputError, and a run that fails has an `error`.
namespace sparsecube {

struct StudyOutcome {
  StudyResult results;  ///< of the runs that ended
  bool interrupted = false;
  bool bad_input = false;  ///< a run failed on a file that only it reads or writes
};

/// Makes the runs and compares them. `out` gets results.json, results.csv and what the runs save.
/// If it is empty, nothing is written.
StudyOutcome run_study(const Plan& plan, const SweepOptions& options = {},
                       const std::filesystem::path& out = {});

/// Joins the results of a study's shards, and writes them as `run_study` does.
StudyResult merge_study(const std::vector<std::filesystem::path>& shards,
                        const std::filesystem::path& out);

/// Writes results as `run_study` does, with the files that their runs saved in `from`.
void copy_study(const StudyResult& study, const std::filesystem::path& from,
                const std::filesystem::path& out);

/// Draws report.html, figures/ and tables/ beside a folder's results, and returns any warnings.
std::vector<std::string> report_study(const std::filesystem::path& folder);

}  // namespace sparsecube
