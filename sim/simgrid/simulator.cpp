#include "sim/simgrid/simulator.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/platform/file.hpp"
#include "sim/simgrid/simulated_node.hpp"
#include "sim/simgrid/survey.hpp"

namespace sparsecube::sim {
namespace {

constexpr int most_waits_described = 8;

std::shared_ptr<Engine> load(const Platform& platform, int nodes) {
  require_routes(platform, nodes);
  return std::make_shared<Engine>(platform.for_simgrid(nodes));
}

class Simulator final : public Multicomputer {
 public:
  Simulator(const Platform& platform, const RunOptions& options)
      : Multicomputer(platform.machine_for(options.nodes, options.seed), options),
        engine_(load(platform, options.nodes)),
        routes_(std::make_shared<Routes>(engine_, machine_.stores_and_forwards())),
        network_(*engine_, *routes_, machine_),
        world_{machine_, options_, record_, *engine_, network_} {
    if (!machine_.hypercube) {
      add_routes(machine_, platform, nodes(),
                 [routes = routes_](int from, int to) { return routes->between(from, to); });
      record_.trace.network.sides = platform.file().plain_torus();
    }
    record_.trace.hypercube = machine_.hypercube;
    record_.trace.aligned = options.align_phases;
    if (options.trace) record_.trace.segments.resize(options.nodes);
    for (int id = 0; id < options.nodes; ++id) nodes_.emplace_back(id, world_);
    for (int id = 0; machine_.buffer_bytes > 0 && id < options.nodes; ++id) {
      world_.buffers.emplace_back(machine_);
    }

    network_.on_delivery = [this](int to, Letter letter) { nodes_[to].deliver(std::move(letter)); };
    network_.on_forwarding = [this](int node, double start, double end) {
      if (node < nodes()) nodes_[node].interrupt(start, end);
    };
    engine_->on_deadlock = [this] {
      if (!world_.failure) world_.failure = std::make_exception_ptr(RunError(describe_deadlock()));
      for (SimulatedNode& node : nodes_) node.release();
    };
  }

  std::vector<Payload> run(const NodeProgram& program) override {
    std::vector<Payload> results(nodes());
    engine_->run(nodes(), [&](int id) {
      try {
        results[id] = nodes_[id].execute(program);
      } catch (...) {  // SimGrid never kills an actor of ours, so this is the program's own error.
        if (!world_.failure) world_.failure = std::current_exception();
      }
    });
    if (options_.trace && !machine_.hypercube) routes_->describe_in(record_.trace);
    if (world_.failure) {
      finish_trace();
      std::rethrow_exception(world_.failure);
    }
    for (const SimulatedNode& node : nodes_) {
      require_all_received(node);
      record_.time = std::max(record_.time, node.clock());
      record_.peak_node_bytes = std::max(record_.peak_node_bytes, node.peak_bytes());
    }
    return results;
  }

 private:
  /// After a failure, every node waits until the last thing has happened.
  void finish_trace() {
    double end = Engine::now();
    for (const SimulatedNode& node : nodes_) end = std::max(end, node.clock());
    for (SimulatedNode& node : nodes_) node.idle_until(end);
  }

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

  std::shared_ptr<Engine> engine_;
  std::shared_ptr<Routes> routes_;
  Network network_;
  World world_;
  std::deque<SimulatedNode> nodes_;
};

}  // namespace

std::unique_ptr<Multicomputer> make_simulator(const Platform& platform, const RunOptions& options) {
  return std::make_unique<Simulator>(platform, options);
}

}  // namespace sparsecube::sim
