#pragma once

#include <array>
#include <map>

#include "tools/settings/written.hpp"

/// What one run found. docs/results.md explains each field.
///
/// A record lists its members in `fields`, with their keys and in the order of the file. Writing,
/// reading, results.csv and `figure_of` all follow that list, so a new member needs only its line
/// there. An empty optional is not written, nor is a member whose third argument is false. A
/// member with no key holds the keys that the list does not name.
namespace sparsecube {

using Figure = std::optional<double>;
/// The 10th and 90th percentiles of a figure on the plausible machines.
using Range = std::optional<std::array<double, 2>>;

struct ScenarioName {
  std::string name, title;

  bool operator==(const ScenarioName&) const = default;
  static void fields(auto& self, auto&& field) {
    field("name", self.name);
    field("title", self.title);
  }
};

struct ProblemResult {
  Count rows = 0, columns = 0, nonzeros = 0;

  static void fields(auto& self, auto&& field) {
    field("rows", self.rows);
    field("columns", self.columns);
    field("nonzeros", self.nonzeros);
  }
};

struct FactorResult {
  Count nonzeros = 0, operations = 0;
  std::optional<Count> separator_columns;  ///< only where the nodes own columns
  std::optional<Count> tasks;              ///< of the factorization `tasks`
  std::optional<Count> steals;             ///< under a dynamic scheduler

  static void fields(auto& self, auto&& field) {
    field("nonzeros", self.nonzeros);
    field("operations", self.operations);
    field("separator_columns", self.separator_columns);
    field("tasks", self.tasks);
    field("steals", self.steals);
  }
};

struct PhaseResult {
  double time = 0;
  Count calls = 0, messages = 0, bytes = 0;
  double mean_hops = 0, busy = 0, overhead = 0, idle = 0, host_time = 0;
  Figure speedup;
  Range time_range, speedup_range;

  static void fields(auto& self, auto&& field) {
    field("time", self.time);
    field("calls", self.calls);
    field("messages", self.messages);
    field("bytes", self.bytes);
    field("mean_hops", self.mean_hops);
    field("busy", self.busy);
    field("overhead", self.overhead);
    field("idle", self.idle);
    field("host_time", self.host_time, self.host_time > 0);
    field("speedup", self.speedup);
    field("time_range", self.time_range);
    field("speedup_range", self.speedup_range);
  }
};

struct CheckResult {
  bool passed = false;
  Named<Plain> figures;  ///< what the answer was judged by
  bool checked = true;   ///< false in a timing-only run

  static void fields(auto& self, auto&& field) {
    field("passed", self.passed, self.checked);
    field("checked", self.checked, !self.checked);
    field("", self.figures);
  }
};

struct SolutionResult {
  std::string status;
  double objective = 0;  ///< not a number if the program has no optimum
  Count iterations = 0;
  double time_per_iteration = 0;
  Named<double> time_per_call;  ///< by phase
  Figure operations_per_iteration;

  static void fields(auto& self, auto&& field) {
    field("status", self.status);
    field("objective", self.objective);
    field("iterations", self.iterations);
    field("time_per_iteration", self.time_per_iteration);
    field("time_per_call", self.time_per_call, !self.time_per_call.empty());
    field("operations_per_iteration", self.operations_per_iteration);
  }
};

struct ConvergenceStep {
  Count iteration = 0;
  double primal_objective = 0, dual_objective = 0, primal_residual = 0, dual_residual = 0, gap = 0;

  static void fields(auto& self, auto&& field) {
    field("iteration", self.iteration);
    field("primal_objective", self.primal_objective);
    field("dual_objective", self.dual_objective);
    field("primal_residual", self.primal_residual);
    field("dual_residual", self.dual_residual);
    field("gap", self.gap);
  }
};

struct PivotStep {
  Count iteration = 0;
  double objective = 0;
  Count pivots = 0;

  static void fields(auto& self, auto&& field) {
    field("iteration", self.iteration);
    field("objective", self.objective);
    field("pivots", self.pivots);
  }
};

struct NetworkTime {
  std::string operation;
  Count bytes = 0;
  Count hops = 0;  ///< of a ping-pong
  double time = 0;

  static void fields(auto& self, auto&& field) {
    field("operation", self.operation);
    field("bytes", self.bytes);
    field("hops", self.hops, self.hops > 0);
    field("time", self.time);
  }
};

/// Where a run stands on the axis that its scenario's `x_axis` names.
struct CurvePlace {
  std::string x;
  double value = 0;

  static void fields(auto& self, auto&& field) {
    field("x", self.x);
    field("value", self.value);
  }
};

inline bool is_a_time(const std::string& quantity) {
  return quantity.find("time") != std::string::npos;
}

/// One figure from a paper as it applies to one run, and once that has been compared, ours.
struct PublishedFigure {
  std::string table, algorithm;
  std::string quantity;  ///< our figure, for `figure_of`
  double value = 0;
  bool fitted = false;
  int base_nodes = 0;    ///< the smallest published node count of the series
  bool is_base = false;  ///< on `base_nodes`, in a series that has other rows
  Figure speedup;
  bool whole_run = false;  ///< the paper states the speed-up of the whole run
  std::string note;
  Figure simulated, error, simulated_speedup, speedup_error;
  Range simulated_range, simulated_speedup_range;

  /// The nodes that both speed-ups are taken over.
  int speedup_base() const { return whole_run ? 1 : base_nodes; }
  /// Only a time has a speed-up, and on the base nodes it says nothing.
  bool compares_speedups() const {
    return speedup_error && is_a_time(quantity) && (whole_run || !is_base);
  }

  static void fields(auto& self, auto&& field) {
    field("table", self.table);
    field("algorithm", self.algorithm);
    field("quantity", self.quantity);
    field("value", self.value);
    field("fitted", self.fitted);
    field("base_nodes", self.base_nodes);
    field("is_base", self.is_base, self.is_base);
    field("speedup", self.speedup);
    field("whole_run", self.whole_run, self.whole_run);
    field("note", self.note, !self.note.empty());
    field("simulated", self.simulated);
    field("error", self.error);
    field("simulated_speedup", self.simulated_speedup);
    field("speedup_error", self.speedup_error);
    field("simulated_range", self.simulated_range);
    field("simulated_speedup_range", self.simulated_speedup_range);
  }
};

struct RunResult {
  // From the plan.
  int number = 0;
  ScenarioName scenario;
  WrittenSettings settings;
  Named<std::string> inputs;  ///< the checksum of each file
  std::optional<ProblemResult> problem_size;
  std::optional<CurvePlace> place;
  std::vector<PublishedFigure> published;

  // From the run itself.
  std::optional<std::string> error;
  std::vector<std::string> warnings;
  std::string clock;  ///< "measured" if the times are a real machine's
  Figure time;        ///< once the nodes have finished
  std::optional<Count> peak_node_bytes;
  std::optional<bool> fits_memory;
  Named<PhaseResult> phases;
  std::optional<CheckResult> check;
  Named<std::string> files;
  /// What its own ordering and mapping took on the host. No result may depend on that, so it has
  /// no field.
  Named<double> host_seconds;

  // From its task.
  std::optional<FactorResult> factor;
  std::map<std::string, std::vector<double>> ordering;
  Figure lower_bound;
  Named<Plain> system;
  std::optional<SolutionResult> solution;
  std::optional<std::vector<ConvergenceStep>> convergence;
  std::vector<PivotStep> pivots;
  std::vector<NetworkTime> network;

  /// From its repeats: some of its figures, on each of the plausible machines.
  Named<std::vector<double>> plausible;

  // From the comparison with other runs.
  Figure scaled_speedup, speedup;
  Range time_range, speedup_range;

  bool ok() const { return !error; }
  bool is_measured() const { return clock == "measured"; }
  bool is_unchecked() const { return check && !check->checked; }
  bool exceeds_memory() const { return fits_memory == false; }
  /// What `speedup` compares.
  const char* speedup_quantity() const { return solution ? "solution.time_per_iteration" : "time"; }
  /// A choice's name or a key's value, or no text.
  std::string setting(std::string_view key) const { return label_of(settings.get(key).value); }
  int nodes() const { return static_cast<int>(number_of(settings.get("nodes").value).value_or(1)); }

  static void fields(auto& self, auto&& field) {
    std::string status = self.ok() ? "ok" : "failed";
    // Format 1 has "system" and "files" in another place if the nodes own columns.
    const bool in_columns = self.factor && self.factor->separator_columns;
    field("number", self.number);
    field("scenario", self.scenario);
    field("settings", self.settings);
    field("status", status);
    field("error", self.error);
    field("clock", self.clock, !self.clock.empty());
    field("time", self.time);
    field("peak_node_bytes", self.peak_node_bytes);
    field("fits_memory", self.fits_memory);
    field("problem", self.problem_size);
    field("system", self.system, !in_columns && !self.system.empty());
    field("factor", self.factor);
    field("ordering", self.ordering, !self.ordering.empty());
    field("lower_bound", self.lower_bound);
    field("files", self.files, in_columns && !self.files.empty());
    field("system", self.system, in_columns && !self.system.empty());
    field("solution", self.solution);
    field("convergence", self.convergence);
    field("pivots", self.pivots, !self.pivots.empty());
    field("network", self.network, !self.network.empty());
    field("check", self.check);
    field("phases", self.phases, self.time.has_value());
    field("files", self.files, !in_columns && !self.files.empty());
    field("warnings", self.warnings, !self.warnings.empty());
    field("inputs", self.inputs);
    field("curve", self.place);
    field("published", self.published, !self.published.empty());
    field("scaled_speedup", self.scaled_speedup);
    field("speedup", self.speedup);
    field("time_range", self.time_range);
    field("speedup_range", self.speedup_range);
    field("plausible", self.plausible, !self.plausible.empty());
  }
};

/// What a worker hands back.
struct RunOutcome {
  RunResult result;        ///< without what comes from the plan
  std::string log;         ///< for the user to read
  bool bad_input = false;  ///< it failed on a file

  static void fields(auto& self, auto&& field) {
    field("result", self.result);
    field("host_seconds", self.result.host_seconds);
    field("log", self.log);
    field("bad_input", self.bad_input);
  }
};

}  // namespace sparsecube
