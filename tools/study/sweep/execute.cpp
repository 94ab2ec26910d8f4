#include "tools/study/sweep/execute.hpp"

#include <fmt/core.h>

#include "sim/simgrid/simulator.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/limits.hpp"
#include "tools/report/report.hpp"
#include "tools/study/contest/contest.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/sweep/host_memory.hpp"
#include "tools/study/sweep/ordering_cache.hpp"
#include "tools/study/task.hpp"

namespace sparsecube {
namespace {

/// The host keeps each entry of the factor as a value and two indices, and so does the reference.
constexpr double host_bytes_an_entry = 32;
constexpr double host_bytes_an_entry_without_values = 16;

Json phase_figures(const sim::PhaseAccount& phase, int nodes) {
  Json figures = {
      {"time", phase.time(nodes)},
      {"calls", phase.calls},
      {"messages", phase.messages},
      {"bytes", phase.bytes},
      {"mean_hops", static_cast<double>(phase.hops) / std::max<Count>(phase.messages, 1)},
      {"busy", phase.busy},
      {"overhead", phase.overhead},
      {"idle", phase.idle}};
  if (phase.host_time > 0) figures["host_time"] = phase.host_time;
  return figures;
}

class Execution {
 public:
  Execution(const PlannedRun& run, const RunSurroundings& surroundings)
      : run_(run), settings_(run.settings), surroundings_(surroundings) {}

  Json outcome() {
    bool bad_input = false;
    try {
      perform();
    } catch (const InputError& error) {
      figures_["error"] = error.what();
      bad_input = true;
    } catch (const std::bad_alloc&) {
      figures_["error"] = "the host ran out of memory; try fewer --jobs or a smaller problem";
    } catch (const std::exception& error) {
      figures_["error"] = error.what();
    }
    return {{"figures", figures_}, {"print", printed_}, {"bad_input", bad_input}};
  }

 private:
  bool timing_only() const {
    return settings_.has("timing_only") && settings_.values.flag("timing_only");
  }

  void perform() {
    const sim::RunOptions options{settings_.nodes(), settings_.values.flag("align_phases"),
                                  settings_.values.flag("trace"), timing_only()};
    const auto& make = surroundings_.backend.make_computer;
    computer_ = make ? make(*run_.platform, options) : sim::make_simulator(*run_.platform, options);
    if (!computer_) return;

    TaskRun task_run{
        .settings = settings_,
        .problem = *run_.problem,
        .computer = *computer_,
        .hooks = hooks(),
        .result = figures_,
        .save = [this](const auto& key, const auto& name, auto text) { save(key, name, text); },
        .describe = [this](const Layout& layout) { describe(layout); },
        .warn = [this](const std::string& text) { figures_["warnings"].push_back(text); },
        .print = [this](const std::string& text) { printed_ += text; }};
    tasks().at(settings_.choice("task").name).run(task_run);

    add_accounts();
    if (!traced_) store_trace(nullptr);
    const Json check = figures_.value("check", Json::object());
    if (!timing_only() && !check.value("passed", false)) {
      throw RunError("the answer failed its check: " + label_of(check));
    }
  }

  AnalysisHooks hooks() {
    AnalysisHooks hooks{.admit_factor = [this](Count entries) { admit_factor(entries); }};
    if (surroundings_.orderings.empty()) return hooks;
    hooks.reuse_ordering = [this](const Graph& graph, const std::function<Ordering()>& compute) {
      const std::string method =
          fmt::format("{} {} {}", json_text(run_.written.value("ordering", Json())),
                      settings_.seed(), json_text(run_.inputs.value("ordering.file", Json())));
      return cached_ordering(surroundings_.orderings, method, graph, compute);
    };
    return hooks;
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
    figures_["files"][key] = relative;
  }

  void describe(const Layout& layout) {
    figures_["factor"].update({{"nonzeros", layout.pattern.entries()},
                               {"operations", factor_operations(layout.pattern)},
                               {"separator_columns", layout.separator_columns()}});
    if (!layout.ordering.figures.empty()) figures_["ordering"] = layout.ordering.figures;
    if (!computer_->record().measured)
      add_lower_bound(figures_, settings_, layout, computer_->machine());
    if (settings_.saves("permutation")) {
      Permutation from_one = layout.ordering.order;
      for (Index& column : from_one) ++column;
      save("permutation", "permutation.mtx",
           integer_array_text(from_one, "The k-th entry is the column eliminated k-th"));
    }
    if (settings_.saves("mapping"))
      save("mapping", "mapping.mtx", mapping_file_text(layout.mapping));
    const TracedFactor factor{layout.pattern, layout.parent, layout.mapping.owner,
                              layout.ordering.order};
    store_trace(&factor);
  }

  void store_trace(const TracedFactor* factor) {
    traced_ = true;
    if (!settings_.values.flag("trace") || surroundings_.files.empty()) return;
    const std::filesystem::path folder = run_folder(run_.number);
    for (const auto& [key, name] :
         write_trace_files(surroundings_.files / folder, computer_->record().trace, factor)) {
      figures_["files"][key] = folder / name;
    }
  }

  void add_accounts() {
    const sim::Record& record = computer_->record();
    const double memory = computer_->machine().memory_bytes;
    if (record.measured) figures_["clock"] = "measured";
    figures_["time"] = record.time;
    figures_["peak_node_bytes"] = record.peak_node_bytes;
    figures_["fits_memory"] = memory == 0 || record.peak_node_bytes <= memory;
    figures_["phases"] = Json::object();
    for (const sim::PhaseAccount& phase : record.phases) {
      figures_["phases"][phase.name] = phase_figures(phase, settings_.nodes());
    }
  }

  const PlannedRun& run_;
  const Settings& settings_;
  const RunSurroundings& surroundings_;
  std::unique_ptr<sim::Multicomputer> computer_;
  Json figures_ = Json::object();
  std::string printed_;
  bool traced_ = false;
};

}  // namespace

std::string run_folder(int number) { return fmt::format("runs/{:04}", number); }

Json execute_run(const PlannedRun& run, const RunSurroundings& surroundings) {
  return Execution(run, surroundings).outcome();
}

}  // namespace sparsecube
