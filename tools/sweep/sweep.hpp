#pragma once

#include "tools/sweep/execute.hpp"
#include "tools/sweep/output_folder.hpp"

namespace sparsecube {

/// How to make a plan's runs.
struct SweepOptions {
  int jobs = 0;               ///< zero for all cores
  double timeout = 0;         ///< in seconds on the host; zero for none
  bool resume = false;        ///< keep the runs that are finished in the folder
  bool keeps_others = false;  ///< leave stored the runs that the plan lacks, for a later plan
  /// If set, each run is made in this process, one after the other, on what this returns.
  MakeComputer make_computer;

  std::function<void(int done, int failed)> on_progress = [](int, int) {};
  /// Gets the number of each run that ends or is resumed.
  std::function<void(int run)> on_end = [](int) {};
  /// `dropped` counts the stored runs whose inputs, settings or program have changed.
  std::function<void(int done, int dropped)> on_resume = [](int, int) {};
  std::function<void(int run, const std::string&)> on_log = [](int, const std::string&) {};
  /// Is asked many times a second. The runs that have ended are kept.
  std::function<bool()> should_stop = [] { return false; };
  /// Stands in for fork(), in a process that must prepare for one.
  std::function<int()> fork;
};

struct SweepEnd {
  std::vector<RunResult> runs;  ///< those that ended, in the plan's order and not yet compared
  bool interrupted = false;
  bool bad_input = false;  ///< a run failed on a file that only it reads or writes
};

/// Makes the plan's runs, and those that differ only in what they are compared with just once.
/// With a folder, each run is stored there as it ends, and `so_far` gets them all now and then.
SweepEnd sweep(const Plan& plan, const SweepOptions& options, OutputFolder* folder,
               const std::function<void(std::vector<RunResult>)>& so_far);

}  // namespace sparsecube
