// Host time of the interior-point method on one node beside Clp's barrier, which must be installed:
// barrier FOLDER [FACTOR [SECONDS]]. FOLDER holds MPS files, and FACTOR is a factorization's name.
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>
#include <set>

#include "algorithms/optimize/optimizer.hpp"
#include "algorithms/solve/solver.hpp"
#include "sim/simgrid/simulator.hpp"
#include "tools/bench/child_process.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/problem.hpp"
#include "tools/scenario/platform_key.hpp"

namespace {

using namespace sparsecube;

using bench::Usage;

/// Runs `job` in a child, which is stopped after `limit` processor seconds.
Usage time_child(const std::function<bool()>& job, rlim_t limit) {
  return bench::usage_of_attempt([&] {
    const rlimit bound{limit, limit};
    setrlimit(RLIMIT_CPU, &bound);
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    return job() ? 0 : 1;
  });
}

/// Short jobs are repeated, and the fastest counts.
Usage best_time(const std::function<bool()>& job, rlim_t limit) {
  Usage best = time_child(job, limit);
  for (int again = 0; again < 2 && best.processor_seconds < 0.1; ++again) {
    best.processor_seconds =
        std::min(best.processor_seconds, time_child(job, limit).processor_seconds);
  }
  return best;
}

/// Reads, orders, solves on a simulated node and checks.
bool solve_with_sparsecube(const std::string& file, const std::string& factor) {
  OptimizerSettings settings{.stages = {.factor = {factor}}};
  if (forward_solvers().find(factor)) settings.stages.forward = settings.stages.backward = {factor};
  const std::filesystem::path machine = platform_file("ipsc2", {});
  const auto computer =
      sim::make_simulator({read_text(machine), machine.string()}, {.align_phases = false});
  const Problem problem = load_problem({file}, {}, 0);
  return solve_program(problem.program.value(), settings, *computer).status == Status::optimal;
}

bool solve_with_clp(const std::string& file) {
  return execlp("clp", "clp", file.c_str(), "-crossover", "off", "-barrier", nullptr) == 0;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw InputError("usage: barrier FOLDER [FACTOR [SECONDS]]");
  const std::string factor = argc > 2 ? argv[2] : "fan-in";
  const rlim_t limit = argc > 3 ? std::stoul(argv[3]) : 45;
  const Usage start = best_time([] { return execlp("clp", "clp", "-quit", nullptr) == 0; }, limit);
  if (!start.succeeded) throw InputError("cannot run clp; install the package coinor-clp");
  const std::set<std::filesystem::path> files(std::filesystem::directory_iterator(argv[1]), {});
  if (files.empty()) throw InputError(fmt::format("{} holds no files", argv[1]));

  fmt::print("Processor seconds with {}, at most {}; Clp's without the {:.4f} s of its start\n",
             factor, limit, start.processor_seconds);
  fmt::print("{:18} {:>9} {:>9} {:>7}\n", "problem", "ours", "Clp", "ratio");
  double logarithms = 0;
  int solved = 0;
  for (const std::filesystem::path& file : files) {
    const Usage ours = best_time([&] { return solve_with_sparsecube(file, factor); }, limit);
    const Usage clp = best_time([&] { return solve_with_clp(file); }, limit);
    const double theirs = std::max(clp.processor_seconds - start.processor_seconds, 1e-4);
    fmt::print("{:18} {:9.4f} {:9.4f} {:7.2f}{}{}\n", file.filename().string(),
               ours.processor_seconds, theirs, ours.processor_seconds / theirs,
               ours.succeeded ? "" : "  ours unfinished", clp.succeeded ? "" : "  Clp unfinished");
    logarithms += std::log(ours.processor_seconds / theirs);
    solved += ours.succeeded ? 1 : 0;
  }
  fmt::print("We solved {} of {}. Geometric mean of the ratios: {:.2f}\n", solved, files.size(),
             std::exp(logarithms / static_cast<double>(files.size())));
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
