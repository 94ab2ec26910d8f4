#include "sim/mpi/session.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/errors.hpp"
#include "sim/mpi/mpi_node.hpp"

namespace sparsecube::sim {
namespace {

constexpr int most_ranks_described = 8;

class MpiComputer final : public Multicomputer {
 public:
  MpiComputer(MPI_Comm handle, const Machine& machine, const RunOptions& options)
      : Multicomputer(machine, options), ranks_(handle) {
    record_.measured = true;
    record_.trace.hypercube = machine.hypercube;
    record_.trace.aligned = options.align_phases;
    if (options.trace) record_.trace.segments.resize(options.nodes);
  }
  ~MpiComputer() override { ranks_.leave(); }

  std::vector<Payload> run(const NodeProgram& program) override {
    ranks_.agree_to("start a node program");
    MpiNode node(ranks_, machine_, options_);
    MpiNode::Ending ending = node.execute(program);
    share_faults(ending);
    merge_ledgers(ranks_, node.ledger(), options_.trace, record_);

    auto integers = ranks_.gather(std::move(ending.result.integers));
    auto reals = ranks_.gather(std::move(ending.result.reals));
    std::vector<Payload> results(nodes());
    for (int id = 0; id < nodes(); ++id)
      results[id] = {std::move(integers[id]), std::move(reals[id])};
    return results;
  }

 private:
  /// Throws the same error on all ranks if any has one.
  void share_faults(const MpiNode::Ending& ending) const {
    using Fault = MpiNode::Fault;
    const auto faults = ranks_.gather(std::vector{ending.fault});
    const auto worst = std::ranges::max_element(faults);
    const Fault fault = worst->front();
    if (fault == Fault::none) return;
    const std::vector<std::string> errors = ranks_.gather(ending.error);
    if (fault == Fault::input_error) throw InputError(errors[worst - faults.begin()]);
    if (fault != Fault::deadlock) throw RunError(errors[worst - faults.begin()]);

    std::string text;
    int described = 0;
    for (int id = 0; id < nodes() && described < most_ranks_described; ++id) {
      if (faults[id] == *worst) text += (described++ == 0 ? "deadlock: " : "; ") + errors[id];
    }
    throw RunError(text);
  }

  Communicator ranks_;
};

}  // namespace

MpiSession::MpiSession(int& argc, char**& argv) {
  MPI_Init(&argc, &argv);
  world_ = std::make_unique<Communicator>(MPI_COMM_WORLD);
}

MpiSession::~MpiSession() { MPI_Finalize(); }

int MpiSession::rank() const { return world_->rank(); }
int MpiSession::ranks() const { return world_->size(); }

std::unique_ptr<Multicomputer> MpiSession::make_computer(const Machine& machine,
                                                         const RunOptions& options) {
  world_->agree_to(fmt::format("make a run on {} nodes", options.nodes));
  if (options.nodes < 1 || options.nodes > ranks()) {
    throw InputError(
        fmt::format("{} nodes are asked for, and there are {} ranks; raise mpirun's -n",
                    options.nodes, ranks()));
  }
  if (options.skip_arithmetic) {
    throw RunError("a real machine cannot be timed without its arithmetic; remove timing_only");
  }
  if (machine.noise > 0 || !machine.node_prices.empty()) {
    throw RunError(
        "a real machine has its own speeds; remove speed_spread and noise, and name a platform of "
        "equal hosts");
  }
  MPI_Comm handle = MPI_COMM_NULL;
  MPI_Comm_split(world_->handle(), rank() < options.nodes ? 0 : MPI_UNDEFINED, rank(), &handle);
  if (handle == MPI_COMM_NULL) return nullptr;
  return std::make_unique<MpiComputer>(handle, machine, options);
}

int MpiSession::finish(int status) {
  world_->leave();
  return std::ranges::max(world_->gather(std::vector{status})).front();
}

}  // namespace sparsecube::sim
