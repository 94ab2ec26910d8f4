#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/node.hpp"
#include "sim/trace.hpp"

namespace sparsecube::sim {

/// Runs on every node, and returns what that node hands to the host once the clock has stopped.
using NodeProgram = std::function<Payload(Node&)>;

struct RunOptions {
  int nodes = 1;
  bool align_phases = true;  ///< each phase starts on all nodes at one instant
  bool trace = false;
  bool skip_arithmetic = false;
  Count seed = 0;  ///< draws the platform's noise, and which nodes are the slow ones
};

/// One phase's totals over all nodes and calls.
struct PhaseAccount {
  std::string name;
  Count calls = 0;
  Count messages = 0;
  Count bytes = 0;
  Count hops = 0;
  double busy = 0;
  double overhead = 0;
  double idle = 0;
  double host_time = 0;

  /// The mean over the nodes of the time spent in the phase.
  double time(int nodes) const { return (busy + overhead + idle) / nodes; }
};

/// What has happened on a multicomputer so far.
struct Record {
  double time = 0;
  Count peak_node_bytes = 0;
  std::vector<PhaseAccount> phases;  ///< in the order of their first use
  Trace trace;                       ///< empty unless asked for
  bool measured = false;             ///< the times are a real machine's

  /// The place of a phase in `phases`, where it is added if new.
  int phase_index(std::string_view name);
};

/// The host's view of the nodes. The host's code between two runs must not depend on anything but
/// the problem and what the nodes returned, since under MPI every process executes it.
class Multicomputer {
 public:
  virtual ~Multicomputer() = default;
  Multicomputer(const Multicomputer&) = delete;
  Multicomputer& operator=(const Multicomputer&) = delete;

  int nodes() const { return options_.nodes; }
  const Machine& machine() const { return machine_; }
  const RunOptions& options() const { return options_; }
  const Record& record() const { return record_; }

  /// Starts `program` on all nodes at one instant and returns their results when the last has
  /// finished. The clock goes on from the previous run. Throws RunError on a deadlock or a message
  /// never received, and passes on the first exception from a node.
  virtual std::vector<Payload> run(const NodeProgram& program) = 0;

  /// Accounts serial work as the phase's host time, which is no part of the nodes' time.
  void charge_host(std::string_view phase, const Work& work);

 protected:
  Multicomputer(const Machine& machine, const RunOptions& options)
      : machine_(machine), options_(options) {}

  Machine machine_;
  RunOptions options_;
  Record record_;
};

}  // namespace sparsecube::sim
