#pragma once

#include "tools/records/run_result.hpp"

/// A run's figures on the plausible machines of `uncertainty`, and their spread.
namespace sparsecube {

/// Between the two nearest ranks.
double quantile(std::vector<double> values, double share);

/// The expression for the time of one call of a phase.
std::string time_per_call(const std::string& phase);

/// Keeps in `run.plausible` what will be needed of its repeats, one for each machine. If one of
/// them has failed, it adds a warning instead.
void keep_plausible_figures(RunResult& run, const std::vector<const RunResult*>& repeats);

/// The value of a `figure_of` on each machine. Empty if that is not known.
std::vector<double> plausible_figures(const RunResult& run, const std::string& expression);

/// The 10th and 90th percentiles of a figure, and of its ratio to another run's on each machine.
Range range_of(const RunResult& run, const std::string& expression);
Range speedup_range_of(const RunResult& run, const RunResult* base, const std::string& expression);

}  // namespace sparsecube
