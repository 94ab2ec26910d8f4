#include "tools/sweep/execute.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "algorithms/bounds/column_bound.hpp"
#include "algorithms/bounds/task_bound.hpp"
#include "sim/simgrid/simulator.hpp"
#include "tools/heuristics/graph_exports.hpp"
#include "tools/heuristics/question.hpp"
#include "tools/heuristics/users_heuristics.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/limits.hpp"
#include "tools/sweep/host_memory.hpp"
#include "tools/sweep/one_thread.hpp"
#include "tools/tasks/task.hpp"
#include "tools/traces/trace_files.hpp"

namespace sparsecube {
namespace {

/// The host keeps each entry of the factor as a value and two indices, and so does the reference.
constexpr double host_bytes_an_entry = 32;
constexpr double host_bytes_an_entry_without_values = 16;

PhaseResult result_of(const sim::PhaseAccount& phase, int nodes) {
  return {phase.time(nodes),
          phase.calls,
          phase.messages,
          phase.bytes,
          static_cast<double>(phase.hops) / std::max<Count>(phase.messages, 1),
          phase.busy,
          phase.overhead,
          phase.idle,
          phase.host_time};
}

Figure lower_bound_of(const Settings& settings, const Layout& layout, const sim::Machine& machine) {
  // Without aligned phases a phase's time is a mean over the nodes, which a path does not bound.
  if (!settings.has("factor") || !settings.values.flag("align_phases")) return {};
  if (layout.tasks) return task_bound({layout.tasks->graph, layout.nodes, machine});
  return column_bound({layout.parent, layout.pattern, layout.nodes, machine},
                      settings.choice("factor"));
}

double time_of_one_factorization(const sim::Record& record, int nodes) {
  const auto phase = std::ranges::find(record.phases, "factor", &sim::PhaseAccount::name);
  return phase == record.phases.end() ? 0 : phase->time(nodes) / std::max<Count>(phase->calls, 1);
}

bool has_traced_nodes(const sim::Record& record) {
  const auto was_entered = [](const sim::PhaseAccount& phase) { return phase.calls > 0; };
  return !record.trace.segments.empty() && std::ranges::any_of(record.phases, was_entered);
}

class Execution {
 public:
  Execution(const PlannedRun& run, const RunSurroundings& surroundings)
      : run_(run), settings_(run.settings), surroundings_(surroundings) {}

  RunOutcome outcome() {
    bool bad_input = false;
    try {
      perform();
    } catch (const InputError& error) {
      result_.error = error.what();
      bad_input = true;
    } catch (const std::bad_alloc&) {
      result_.error = "the host ran out of memory; try fewer --jobs or a smaller problem";
    } catch (const std::exception& error) {
      result_.error = error.what();
    }
    return {result_, log_, bad_input};
  }

 private:
  bool timing_only() const {
    return settings_.has("timing_only") && settings_.values.flag("timing_only");
  }

  void perform() {
    const sim::RunOptions options{settings_.nodes(), settings_.values.flag("align_phases"),
                                  settings_.values.flag("trace"), timing_only(), settings_.seed()};
    const auto& make = surroundings_.make_computer;
    computer_ = make ? make(*run_.platform, options) : sim::make_simulator(*run_.platform, options);
    if (!computer_) return;

    TaskRun task_run{
        .settings = settings_,
        .problem = *run_.problem,
        .computer = *computer_,
        .hooks = hooks(),
        .result = result_,
        .save = [this](const auto& key, const auto& name, auto text) { save(key, name, text); },
        .describe = [this](const Layout& layout) { describe(layout); },
        .log = [this](const std::string& text) { log_ += text; },
        .factor_only = surroundings_.factor_only};
    try {
      tasks().at(settings_.choice("task").name).run(task_run);
    } catch (const RunError&) {
      if (!traced_ && has_traced_nodes(computer_->record())) store_trace(nullptr);
      throw;
    }

    add_accounts();
    if (!traced_) store_trace(nullptr);
    if (!task_run.fault.empty()) throw RunError(task_run.fault);
    const CheckResult check = result_.check.value_or(CheckResult());
    if (check.checked && !check.passed) {
      throw RunError("the answer failed its check: " +
                     label_of(Written{std::string("passed=false"), "", check.figures}));
    }
  }

  AnalysisHooks hooks() {
    AnalysisHooks lent;
    surroundings_.lend(lent);
    return {timed("ordering", lent.reuse_ordering),
            [this](Count entries) { admit_factor(entries); }, timed("mapping", lent.reuse_mapping),
            timed("scheduler", lent.reuse_schedule)};
  }

  /// The same hook, which also notes how long the heuristic takes if it is called.
  template <class Hook>
  Hook timed(const char* key, const Hook& reuse) {
    return [this, key, reuse](const auto& input, const auto& heuristic) {
      const auto call = [&] {
        const auto start = std::chrono::steady_clock::now();
        auto answer = heuristic();
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        result_.host_seconds[key] += taken.count();
        return answer;
      };
      return reuse ? reuse(input, call) : call();
    };
  }

  void admit_factor(Count entries) const {
    const double bytes =
        entries * (timing_only() ? host_bytes_an_entry_without_values : host_bytes_an_entry);
    if (bytes > most_process_bytes()) {
      throw RunError(fmt::format(
          "the factor has {} entries and needs about {:.3g} GB, but the host allows {:.3g} GB; "
          "try an ordering with less fill, such as metis",
          entries, bytes / 1e9, most_process_bytes() / 1e9));
    }
    require_within_limit("fill", static_cast<double>(entries),
                         "the number of the factor's entries");
    if (surroundings_.claim_memory) surroundings_.claim_memory(bytes);
  }

  void save(const std::string& key, const std::string& name, std::string_view text) {
    if (surroundings_.files.empty()) return;
    const std::string relative = run_folder(run_.number) + "/" + name;
    write_file(surroundings_.files / relative, text);
    result_.files[key] = relative;
  }

  void save_from_one(const std::string& key, std::vector<Index> columns, const char* comment) {
    if (!settings_.saves(key)) return;
    for (Index& column : columns) ++column;
    save(key, key + ".mtx", integer_array_text(columns, comment));
  }

  void describe(const Layout& layout) {
    result_.factor = {layout.pattern.entries(), factor_operations(layout.pattern),
                      layout.separator_columns()};
    if (const auto& own = layout.tasks) {
      result_.factor->tasks = own->graph.tasks();
      if (schedulers().at(own->scheduler.name).policy) result_.factor->steals = own->steals;
    }
    result_.ordering = layout.ordering.figures;
    if (!computer_->record().measured && !surroundings_.factor_only) {
      result_.lower_bound = lower_bound_of(settings_, layout, computer_->machine());
    }
    save_from_one("permutation", layout.ordering.order,
                  "The k-th entry is the column eliminated k-th");
    save_from_one("tree", layout.parent, "Each column's parent in elimination order, or 0");
    if (settings_.saves("mapping"))
      save("mapping", "mapping.mtx", mapping_file_text(layout.mapping));
    save_tasks(layout);
    TracedFactor factor{layout.pattern, layout.parent, layout.mapping.owner, layout.ordering.order};
    if (layout.tasks && settings_.values.flag("trace")) {
      factor.tasks = traced_tasks(*layout.tasks, computer_->record().trace);
    }
    store_trace(&factor);
  }

  void save_tasks(const Layout& layout) {
    const auto save_if_asked = [&](const std::string& key, const char* name, const auto& text_of) {
      if (!settings_.saves(key)) return;
      if (!layout.tasks) {
        return result_.warnings.push_back(
            fmt::format(R"(only the factor "tasks" has a "{}" to save)", key));
      }
      const ScheduledTasks& own = *layout.tasks;
      save(key, name,
           text_of(SchedulingProblem{own.graph, layout.nodes, computer_->machine(), own.seed}));
    };
    save_if_asked("schedule", "schedule.mtx",
                  [&](const auto&) { return schedule_file_text(layout.tasks->schedule); });
    save_if_asked("task-graph", "task-graph.json",
                  [](const auto& problem) { return question_for(problem).text(); });
    save_if_asked("graphviz", "task-graph.dot", [&](const auto& problem) {
      return graphviz_text(problem, layout.tasks->schedule);
    });
    save_if_asked("wfformat", "workflow.json", [&](const auto& problem) {
      return wfformat_text(problem, time_of_one_factorization(computer_->record(), layout.nodes));
    });
  }

  void store_trace(const TracedFactor* factor) {
    traced_ = true;
    if (!settings_.values.flag("trace") || surroundings_.files.empty()) return;
    const std::filesystem::path folder = run_folder(run_.number);
    for (const auto& [key, name] :
         write_trace_files(surroundings_.files / folder, computer_->record().trace, factor)) {
      result_.files[key] = folder / name;
    }
  }

  void add_accounts() {
    const sim::Record& record = computer_->record();
    const double memory = computer_->machine().memory_bytes;
    if (record.measured) result_.clock = "measured";
    result_.time = record.time;
    result_.peak_node_bytes = record.peak_node_bytes;
    result_.fits_memory = memory == 0 || record.peak_node_bytes <= memory;
    for (const sim::PhaseAccount& phase : record.phases) {
      result_.phases[phase.name] = result_of(phase, settings_.nodes());
    }
  }

  const PlannedRun& run_;
  const Settings& settings_;
  const RunSurroundings& surroundings_;
  std::unique_ptr<sim::Multicomputer> computer_;
  RunResult result_;
  std::string log_;
  bool traced_ = false;
};

}  // namespace

std::string run_folder(int number) { return fmt::format("runs/{:04}", number); }

RunOutcome execute_run(const PlannedRun& run, const RunSurroundings& surroundings) {
  keep_libraries_to_one_thread();
  return Execution(run, surroundings).outcome();
}

}  // namespace sparsecube
