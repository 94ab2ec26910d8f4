#pragma once

#include <string>

#include "sim/mpi/census.hpp"
#include "sim/mpi/ledger.hpp"
#include "sim/timeline.hpp"

namespace sparsecube::sim {

/// A node as an MPI process, for one node program. Its clock follows real time, and charges count
/// for nothing: it is busy between calls, in overhead within them, and idle while it waits.
class MpiNode final : public Node {
 public:
  /// From the least to the most telling, as one rank's fault causes lesser ones on the others.
  enum class Fault { none, unreceived, deadlock, run_error, input_error };

  /// How the program ended on this rank.
  struct Ending {
    Payload result;
    Fault fault = Fault::none;
    std::string error;
  };

  MpiNode(const Communicator& ranks, const Machine& machine, const RunOptions& options);

  void label(Index task) override;
  void enter_phase(std::string_view name) override;
  void send(int destination, Tag tag, Payload payload) override;

  /// Returns when the program has ended on all ranks, for whatever reason, and no message is left
  /// on its way.
  Ending execute(const NodeProgram& program);
  const Ledger& ledger() const { return ledger_; }

 private:
  Message take(const Selection& selection) override;
  bool peek(const Selection& selection) override;

  Ending attempt(const NodeProgram& program);
  void settle();
  double wait_for(const Selection& selection);
  void wait_for_all(std::string_view next_phase);

  const RunOptions& options_;
  Ledger ledger_;
  Timeline timeline_;
  Stopwatch stopwatch_;  ///< since the last moment that is on the timeline
  bool started_ = false;
  Inbox inbox_;
  Post post_;
  Census census_;
};

}  // namespace sparsecube::sim
