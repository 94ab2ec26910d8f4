// The host's time and memory for about 10,000 and 100,000 tasks on 256 nodes.
//
//     task_graphs PLATFORM.xml
//
// Each size is factored, with the arithmetic, in a process of its own. Times are processor seconds.
#include <fmt/format.h>

#include "algorithms/direct/cholesky.hpp"
#include "algorithms/schedule/scheduler.hpp"
#include "sim/simgrid/simulator.hpp"
#include "tools/bench/child_process.hpp"
#include "tools/bench/platform_argument.hpp"
#include "tools/cli/processor_time.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube {
namespace {

void factor_grid(const sim::Platform& platform, double size) {
  const auto computer = sim::make_simulator(platform, {.nodes = 256});
  const SymmetricMatrix a = cholesky_matrix(load_problem({"grid2d", {{"size", size}}}, {}, 0));
  const Stages stages{.ordering = {"metis"},
                      .mapping = {"block"},
                      .factor = {"tasks", {{"tile", 8.0}}},
                      .forward = {"supernodal"},
                      .backward = {"supernodal"}};
  double before = 0, after = 0;
  const auto timed = [&](const SchedulingProblem&, const auto& scheduler) {
    before = processor_seconds();
    Schedule schedule = scheduler();
    after = processor_seconds();
    return schedule;
  };
  const CholeskyOutcome outcome =
      solve_by_cholesky(a, {}, stages, *computer, {.reuse_schedule = timed});
  fmt::print("grid2d {}: {} tasks, graph {:.2f} s, heft {:.2f} s, simulation {:.2f} s, ", size,
             outcome.layout.tasks->graph.tasks(), before, after - before,
             processor_seconds() - after);
  std::fflush(stdout);
}

bench::Usage measure(const sim::Platform& platform, double size) {
  const bench::Usage usage = bench::usage_of([&] {
    factor_grid(platform, size);
    return 0;
  });
  fmt::print("in all {:.2f} s and {:.0f} MB\n", usage.processor_seconds, usage.peak_bytes / 1e6);
  return usage;
}

void run(const sim::Platform& platform) {
  const bench::Usage small = measure(platform, 75);
  const bench::Usage large = measure(platform, 180);
  fmt::print("{:.1f} times the time, and {:.1f} times the memory\n",
             large.processor_seconds / small.processor_seconds,
             large.peak_bytes / small.peak_bytes);
}

}  // namespace
}  // namespace sparsecube

int main(int argc, char** argv) {
  return sparsecube::bench::run_on_platform(argc, argv, sparsecube::run);
}
