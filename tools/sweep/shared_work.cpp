#include "tools/sweep/shared_work.hpp"

#include <fstream>

#include "algorithms/schedule/scheduler.hpp"
#include "sim/errors.hpp"
#include "tools/problems/files.hpp"
#include "tools/sweep/packed.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

/// A text that is equal for the runs that set these keys alike, and read the same files for them.
std::string recipe_of(const PlannedRun& run, const std::vector<std::string>& keys) {
  std::string recipe = run.text_of(keys);
  for (const std::string& key : keys) {
    for (const auto& [input, checksum] : run.inputs) {
      if (input.starts_with(key)) recipe += checksum;
    }
    const auto choice = run.settings.choices.find(key);
    if (choice != run.settings.choices.end() && choice->second.options.has("folder")) {
      recipe += choice->second.options.text("folder");
    }
  }
  return recipe;
}

std::string ordering_recipe(const PlannedRun& run) {
  return recipe_of(run, {"problem", "ordering", "seed"});
}

std::string mapping_recipe(const PlannedRun& run) {
  const Settings& settings = run.settings;
  const bool suits =
      settings.has("mapping") && mappings().at(settings.choice("mapping").name).map_for;
  return recipe_of(run, {"problem", "ordering", "seed", "mapping", "platform", "nodes"}) +
         (suits ? run.text_of({"factor"}) : "");
}

std::string schedule_recipe(const PlannedRun& run) {
  return recipe_of(run,
                   {"problem", "ordering", "seed", "platform", "nodes", "factor", "scheduler"});
}

/// Fills the lists from the file, or else by `compute`, and then the file from them.
template <class... T>
void load_or_compute(const fs::path& file, const std::function<void()>& compute,
                     std::vector<T>&... lists) {
  std::ifstream stream(file, std::ios::binary);
  if (unpack(std::string(std::istreambuf_iterator<char>(stream), {}), lists...)) return;
  compute();
  try {
    write_file(file, packed(lists...));
  } catch (const InputError&) {
    return;  // The next run computes them again.
  }
}

}  // namespace

SharedWork::SharedWork(fs::path folder) : folder_(std::move(folder)) {}

void SharedWork::expect(const PlannedRun& run) {
  ++users_[ordering_recipe(run)];
  ++users_[mapping_recipe(run)];
  ++users_[schedule_recipe(run)];
}

// A run may analyse several matrices, so a file is named after the matrix as well as the recipe.
void SharedWork::lend_to(const PlannedRun& run, AnalysisHooks& hooks) const {
  if (!run.settings.has("ordering")) return;
  const bool reusable = orderings().at(run.settings.choice("ordering").name).reusable;
  if (const std::string recipe = ordering_recipe(run); reusable && users_.at(recipe) > 1) {
    hooks.reuse_ordering = [this, recipe](const Graph& graph, const auto& order) {
      Ordering ordering;
      std::vector<sim::Work> work;
      const auto compute = [&] {
        ordering = order();
        work = {ordering.host_work};
      };
      const std::string matrix = packed(graph.pointers, graph.indices);
      load_or_compute(folder_ / sha256(recipe + matrix), compute, ordering.order, work);
      ordering.host_work = work.at(0);
      return ordering;
    };
  }
  if (const std::string recipe = mapping_recipe(run); users_.at(recipe) > 1) {
    hooks.reuse_mapping = [this, recipe](const Layout& layout, const auto& map) {
      const std::string matrix =
          packed(layout.pattern.pointers, layout.pattern.indices, layout.ordering.owner);
      Mapping mapping;
      const auto compute = [&] { mapping = map(); };
      load_or_compute(folder_ / sha256(recipe + matrix), compute, mapping.owner, mapping.priority);
      return mapping;
    };
  }
  if (const std::string recipe = schedule_recipe(run); users_.at(recipe) > 1) {
    hooks.reuse_schedule = [this, recipe](const SchedulingProblem& problem, const auto& scheduler) {
      const TaskGraph& graph = problem.graph;
      const std::string tasks = packed(graph.predecessors.pointers, graph.predecessors.indices,
                                       graph.datum, graph.reals, graph.work);
      Schedule schedule;
      const auto compute = [&] { schedule = scheduler(); };
      load_or_compute(folder_ / sha256(recipe + tasks), compute, schedule.owner, schedule.priority);
      return schedule;
    };
  }
}

}  // namespace sparsecube
