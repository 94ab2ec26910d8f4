#pragma once

#include "tools/grade/sandbox.hpp"
#include "tools/grade/submissions.hpp"
#include "tools/sweep/sweep.hpp"

namespace sparsecube::grade {

struct Marked {
  Submission submission;
  std::vector<RunResult> runs;  ///< those that succeeded; none is made after a failure
  std::string failure;          ///< the reason on its first line, and then any details
  double ratio = 0;             ///< the geometric mean of its times over the reference's
  int mark = 0;

  bool ok() const { return failure.empty(); }
};

struct Marks {
  std::vector<RunResult> reference;  ///< for each of the lab's runs
  std::vector<Marked> all;
};

/// What a lab times.
const PhaseResult& factorization_of(const RunResult& run);

/// Makes each of the lab's runs with the reference, and with each submission. `scratch` is a folder
/// for their copies. Gives nothing if it was stopped, and throws InputError if the reference fails.
std::optional<Marks> mark_submissions(const Lab& lab, const std::vector<Submission>& submissions,
                                      const Sandbox& sandbox, const std::filesystem::path& scratch,
                                      const SweepOptions& options);

}  // namespace sparsecube::grade
