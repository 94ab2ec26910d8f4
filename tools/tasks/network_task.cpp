#include "algorithms/network/benchmarks.hpp"
#include "tools/tasks/task.hpp"

namespace sparsecube {
namespace {

/// An all-gather leaves every node with every node's message, and the host holds them all.
bool gather_fits(double bytes, int nodes) { return bytes * nodes * nodes <= 0x1p31; }

std::vector<Count> message_sizes(const Settings& settings) {
  if (settings.has("message_bytes")) return {settings.values.integer("message_bytes")};
  // 96 and 104 lie on either side of the iPSC/2's change of protocol.
  std::vector<Count> sizes{8, 32, 96, 104, 256, 1024, 4096, 16384};
  while (sizes.size() > 1 && !gather_fits(8.0 * sizes.back(), settings.nodes())) sizes.pop_back();
  return sizes;
}

void run_network(TaskRun& run) {
  const auto real_bytes = static_cast<Count>(run.computer.machine().real_bytes);
  bool correct = true;
  for (const Count bytes : message_sizes(run.settings)) {
    const auto reals = static_cast<Index>((bytes + real_bytes - 1) / real_bytes);
    for (const NetworkMeasurement& measured : measure_network(run.computer, reals)) {
      run.result.network.push_back(
          {measured.operation, measured.bytes, measured.hops, measured.time});
      correct &= measured.correct;
    }
  }
  run.result.check = CheckResult{correct};
}

std::string network_objection(const Settings& settings, const Problem& /*problem*/) {
  if (gather_fits(static_cast<double>(message_sizes(settings).front()), settings.nodes()))
    return "";
  return R"(an all-gather would take over 2 GiB; ask for fewer "message_bytes" or "nodes")";
}

}  // namespace

void add_network_task(Registry<Task>& table) {
  table.add({.name = "network",
             .summary = "Time ping-pong and the collectives",
             .keys = {{{"message_bytes",
                        OptionType::integer,
                        "One size, rounded up to whole numbers, in place of a range",
                        {},
                        1,
                        1e9}}},
             .run = run_network,
             .objection = network_objection,
             .needs_problem = false});
}

}  // namespace sparsecube
