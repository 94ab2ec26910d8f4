#pragma once

#include <deque>
#include <exception>
#include <string>
#include <vector>

#include "sim/inbox.hpp"
#include "sim/multicomputer.hpp"
#include "sim/observer.hpp"
#include "sim/random.hpp"
#include "sim/simgrid/engine.hpp"
#include "sim/simgrid/network.hpp"
#include "sim/simgrid/receive_buffer.hpp"
#include "sim/timeline.hpp"

namespace sparsecube::sim {

class SimulatedNode;

/// What the nodes of one simulation have in common. Node programs cannot see it.
struct World {
  const Machine& machine;
  const RunOptions& options;
  Record& record;
  Engine& engine;
  Network& network;
  std::exception_ptr failure;  ///< the first; once set, each node stops when it next communicates

  /// The nodes that wait for the others between phases, and the phase that they are about to enter.
  std::vector<SimulatedNode*> assembled;
  std::string next_phase;
  std::deque<ReceiveBuffer> buffers;  ///< by node; empty if they have no limit
};

/// Unwinds a node program after another node's failure.
struct Abandoned {};

/// A node as a SimGrid actor. It adds up its own time, and yields only to wait for something.
class SimulatedNode final : public Node {
 public:
  SimulatedNode(int id, World& world);

  void label(Index task) override { timeline_.relabel(unspent_ * pace_, task); }
  void enter_phase(std::string_view name) override;
  void send(int destination, Tag tag, Payload payload) override;

  /// Runs the program, and then waits for all other nodes to finish theirs.
  Payload execute(const NodeProgram& program);
  void deliver(Letter letter);
  void interrupt(double start, double end) { timeline_.interrupt(start, end); }
  void idle_until(double time) { timeline_.idle_until(time); }
  /// Wakes the node if it waits for a message, for room, or for the other nodes.
  void release();

  double clock() const { return timeline_.now(); }
  Moment moment();
  Count peak_bytes() const { return std::max(peak_bytes_, peak_with_buffers_); }
  const Inbox& inbox() const { return inbox_; }
  const std::optional<Selection>& awaited() const { return awaited_; }

 private:
  Message take(const Selection& selection) override;
  bool peek(const Selection& selection) override;

  void settle();
  void draw_pace();
  ReceiveBuffer* buffer_of(int node) const;
  void wait_for_room(ReceiveBuffer& buffer, Count bytes);
  void block();
  void catch_up(double time);
  void wait_for_all(std::string_view next_phase);
  void send_to_self(Letter letter);
  void count_buffered(const Letter& letter);

  World& world_;
  Timeline timeline_;
  Random noise_;
  double pace_ = 1;  ///< lengthens the stretch of work under way
  Inbox inbox_;
  std::optional<Selection> awaited_;
  bool blocked_ = false;
  Count fruitless_polls_ = 0;
  std::deque<Letter> to_self_;

  /// The times at which buffers were emptied, which may lie in the engine's future.
  std::deque<std::pair<double, Count>> emptied_;
  Count buffered_bytes_ = 0;
  Count peak_with_buffers_ = 0;
};

}  // namespace sparsecube::sim
