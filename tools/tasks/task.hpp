#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/sparse/condition.hpp"
#include "tools/problems/problem.hpp"
#include "tools/records/run_result.hpp"
#include "tools/settings/key.hpp"

namespace sparsecube {

/// What a task is given for one run, which has a process of its own.
struct TaskRun {
  const Settings& settings;
  const Problem& problem;  ///< empty for a task that needs none
  sim::Multicomputer& computer;
  /// Pass these to `analyse`: they share orderings between runs and refuse too large a factor.
  AnalysisHooks hooks;
  /// The task adds the check, its own figures and any warnings. The study adds the settings, the
  /// problem's size, the times, the phases and the memory. What is here survives an exception.
  RunResult& result;
  /// Writes a file into the run's folder, and lists it under `key` in "files".
  std::function<void(const std::string& key, const std::string& name, std::string_view text)> save;
  /// Call it once the nodes have finished. Reports "factor" and "ordering", saves the permutation
  /// and the mapping if asked, and gives a trace its tree and pattern.
  std::function<void(const Layout&)> describe;
  /// Keeps text for the user, who is shown it when the run ends.
  std::function<void(const std::string&)> log;
  bool factor_only = false;  ///< nothing after the factorization is wanted
  /// Why the check has not passed, where its figures alone would not tell the user.
  std::string fault;

  /// Adds to `result.check` what was found about a linear system of that condition number.
  void remark(const Remarks& remarks, double condition);
};

struct Task {
  std::string name;
  std::string summary;
  /// Beyond the keys that every task has. Two tasks that share a key give it the same type.
  std::vector<Key> keys;
  /// Throws RunError if the run fails. So does a check that has not passed.
  std::function<void(TaskRun&)> run;
  /// Why the run cannot be made, or nothing. The scenario is then refused before anything runs.
  /// The stages' own objections are asked apart from this.
  std::function<std::string(const Settings&, const Problem&)> objection;
  bool needs_problem = true;
  bool takes_implicit_programs = false;  ///< if not, the study expands one into `program`
  bool aligns_phases = true;             ///< the default of `align_phases`
};

Registry<Task>& tasks();

/// ordering, mapping, forest, symbolic, factor, forward and backward.
std::vector<Key> stage_keys();

void add_cholesky_task(Registry<Task>& table);
void add_interior_point_task(Registry<Task>& table);
void add_multipivot_task(Registry<Task>& table);
void add_network_task(Registry<Task>& table);

}  // namespace sparsecube
