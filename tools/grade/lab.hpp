#pragma once

#include "tools/scenario/plan.hpp"

namespace sparsecube::grade {

/// What a submission may use in each run.
struct Allowance {
  double seconds = 0;
  double megabytes = 0;
};

/// A scenario with the key "lab". Its own choice for `stage` is the reference, and a submission
/// takes that choice's place. See docs/labs.md.
struct Lab {
  std::string name;
  std::filesystem::path file;
  std::string stage;
  double full_marks_at = 0;
  double no_marks_at = 0;
  Allowance allowance;
  Plan plan;

  /// From 0 to 100, for a submission that takes `ratio` times as long as the reference.
  int mark_for(double ratio) const;
};

/// Such as labs/mapping.
std::vector<std::string> shipped_labs();

/// `name` is a file, a folder with a lab.json, or a shipped lab. The request names no scenario, and
/// its overrides may include lab.OPTION=VALUE. Throws InputError.
Lab read_lab(const std::string& name, StudyRequest request);

}  // namespace sparsecube::grade
