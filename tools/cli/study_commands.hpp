#pragma once

#include "tools/calibration/fit_platform.hpp"
#include "tools/study/backend.hpp"
#include "tools/study/study.hpp"

/// The commands that work on a whole study. Each calls the library, prints the outcome and returns
/// the exit status, or throws InputError.
namespace sparsecube {

inline constexpr int exit_failed_run = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_interrupted = 130;

struct RunFlags {
  std::filesystem::path out;  ///< empty for results/ and the study's name
  SweepOptions sweep;
  bool quiet = false;
  bool report = true;
};

int command_run(const StudyRequest& request, RunFlags flags, const Backend& backend);
int command_check(const StudyRequest& request);
/// An empty `out` is results/explain.
int command_explain(StudyRequest request, std::filesystem::path out);
int command_report(const std::filesystem::path& folder);
int command_merge(const std::vector<std::filesystem::path>& shards,
                  const std::filesystem::path& out);
int command_calibrate(CalibrationRequest request);

}  // namespace sparsecube
