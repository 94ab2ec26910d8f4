#include "sim/simgrid/simulator.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/simgrid/simulated_node.hpp"

namespace sparsecube::sim {
namespace {

constexpr int most_waits_described = 8;

class Simulator final : public Multicomputer {
 public:
  Simulator(const Machine& machine, const RunOptions& options, const SimGridPlatform& platform)
      : Multicomputer(machine, options),
        engine_(platform.xml, platform.hosts),
        network_(engine_, machine_, static_cast<int>(platform.hosts.size())),
        world_{machine_, options_, record_, engine_, network_} {
    record_.trace.hypercube = machine.hypercube;
    record_.trace.aligned = options.align_phases;
    if (options.trace) record_.trace.segments.resize(options.nodes);
    for (int id = 0; id < options.nodes; ++id) nodes_.emplace_back(id, world_);

    network_.on_delivery = [this](int to, Letter letter) { nodes_[to].deliver(std::move(letter)); };
    network_.on_forwarding = [this](int node, double start, double end) {
      if (node < nodes()) nodes_[node].interrupt(start, end);
    };
    engine_.on_deadlock = [this] {
      if (!world_.failure) world_.failure = std::make_exception_ptr(RunError(describe_deadlock()));
      for (SimulatedNode& node : nodes_) node.release();
    };
  }

  std::vector<Payload> run(const NodeProgram& program) override {
    std::vector<Payload> results(nodes());
    engine_.run(nodes(), [&](int id) {
      try {
        results[id] = nodes_[id].execute(program);
      } catch (...) {  // SimGrid never kills an actor of ours, so this is the program's own error.
        if (!world_.failure) world_.failure = std::current_exception();
      }
    });
    if (world_.failure) std::rethrow_exception(world_.failure);
    for (const SimulatedNode& node : nodes_) {
      require_all_received(node);
      record_.time = std::max(record_.time, node.clock());
      record_.peak_node_bytes = std::max(record_.peak_node_bytes, node.peak_bytes());
    }
    return results;
  }

 private:
  static void require_all_received(const SimulatedNode& node) {
    if (node.inbox().empty()) return;
    const Message& left = node.inbox().any();
    throw RunError(fmt::format("node {} never received {}", node.id(),
                               describe({left.tag.channel, left.tag.index, left.source})));
  }

  std::string describe_deadlock() const {
    std::string text = "deadlock";
    int waiting = 0;
    for (const SimulatedNode& node : nodes_) {
      if (!node.awaited() || ++waiting > most_waits_described) continue;
      text += fmt::format("{} node {} waits for {} since {:.6g} s", waiting == 1 ? ":" : ";",
                          node.id(), describe(*node.awaited()), node.clock());
    }
    if (waiting > most_waits_described) {
      text += fmt::format("; {} more nodes wait too", waiting - most_waits_described);
    }
    return text;
  }

  Engine engine_;
  Network network_;
  World world_;
  std::deque<SimulatedNode> nodes_;
};

}  // namespace

std::unique_ptr<Multicomputer> make_simulator(const Platform& platform, const RunOptions& options) {
  if (options.nodes < 1 || options.nodes > platform.machine().nodes) {
    throw InputError(fmt::format("{} nodes are asked for, and the machine has {}", options.nodes,
                                 platform.machine().nodes));
  }
  return std::make_unique<Simulator>(platform.machine(), options,
                                     platform.for_simgrid(options.nodes));
}

}  // namespace sparsecube::sim
