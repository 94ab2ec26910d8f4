// Host time of a Cholesky run with and without its arithmetic: timing_only [SIZE [NODES]].
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <limits>

#include "sim/errors.hpp"
#include "tools/bench/child_process.hpp"
#include "tools/records/results_json.hpp"

namespace {

constexpr int repetitions = 3;

struct Measurement {
  double seconds = std::numeric_limits<double>::infinity();
  std::string phases;
};

Measurement measure(const std::string& size, const std::string& nodes, bool timing_only) {
  const std::filesystem::path out =
      std::filesystem::temp_directory_path() / fmt::format("sparsecube-timing-only-{}", getpid());
  Measurement best;
  for (int k = 0; k < repetitions; ++k) {
    best.seconds = std::min(
        best.seconds, sparsecube::bench::usage_of_command(
                          {"sparsecube", "run", "--quiet", "--no-report", "--out", out, "--set",
                           "problem=grid3d", "--set", "problem.size=" + size, "--set",
                           "nodes=" + nodes, "--set", fmt::format("timing_only={}", timing_only)})
                          .processor_seconds);
    const sparsecube::RunResult run = sparsecube::read_results(out).runs.at(0);
    best.phases = sparsecube::outcome_text({{.time = run.time, .phases = run.phases}});
    std::filesystem::remove_all(out);
  }
  return best;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string size = argc > 1 ? argv[1] : "30";
  const std::string nodes = argc > 2 ? argv[2] : "4";
  const Measurement full = measure(size, nodes, false);
  const Measurement timing_only = measure(size, nodes, true);
  const bool same = full.phases == timing_only.phases;
  fmt::print("grid3d {} on {} nodes, processor time, best of {}\n", size, nodes, repetitions);
  fmt::print("full run     {:.2f} s\ntiming only  {:.2f} s\nratio        {:.1f}\n", full.seconds,
             timing_only.seconds, full.seconds / timing_only.seconds);
  fmt::print("The simulated times {}.\n", same ? "are the same" : "DIFFER");
  return same ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "timing_only: %s\n", error.what());
  return 1;
}
