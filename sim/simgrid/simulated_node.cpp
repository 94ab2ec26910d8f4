#include "sim/simgrid/simulated_node.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/misuse.hpp"

namespace sparsecube::sim {
namespace {

/// More polls than this, with nothing done in between, are a loop that will not end.
constexpr Count most_fruitless_polls = 10'000'000;
/// Apart from the streams that speeds, problems and heuristics draw from the same seed.
constexpr std::uint64_t first_stream_of_noise = 1ULL << 41U;

}  // namespace

SimulatedNode::SimulatedNode(int id, World& world)
    : Node(id, world.options.nodes, world.machine, world.options.skip_arithmetic),
      world_(world),
      timeline_(world.record, world.options.trace ? &world.record.trace.segments[id] : nullptr,
                world.machine.stores_and_forwards()
                    ? std::function<void(double)>([this](double time) { catch_up(time); })
                    : nullptr),
      noise_(world.options.seed, first_stream_of_noise + id) {
  draw_pace();
}

Payload SimulatedNode::execute(const NodeProgram& program) {
  timeline_.leave_phase();
  Payload result = program(*this);
  wait_for_all("");
  return result;
}

Moment SimulatedNode::moment() {
  return {clock() + unspent_ * pace_, world_.record.phases[timeline_.phase()].name,
          timeline_.label()};
}

Moment moment_of(Node& node) { return dynamic_cast<SimulatedNode&>(node).moment(); }

void SimulatedNode::enter_phase(std::string_view name) {
  if (world_.options.align_phases) wait_for_all(name);
  label(no_label);
  settle();
  timeline_.enter_phase(name, id() == 0);
  note(*this, "enter");
}

void SimulatedNode::send(int destination, Tag tag, Payload payload) {
  if (destination < 0 || destination >= nodes()) fail_for_destination(id(), destination, nodes());
  settle();
  const Count bytes = machine().bytes_of(payload);
  Letter letter{{id(), tag, std::move(payload)}, bytes};
  if (destination == id()) return send_to_self(std::move(letter));

  if (ReceiveBuffer* buffer = buffer_of(destination)) wait_for_room(*buffer, bytes);
  timeline_.count_message(bytes, machine().hops(id(), destination));

  std::vector<TracedMessage>& traced = world_.record.trace.messages;
  if (world_.options.trace) {
    letter.trace_entry = static_cast<Count>(traced.size());
    traced.push_back({id(), destination, bytes, timeline_.phase(), timeline_.label()});
    traced.back().received = never;
  }
  timeline_.spend(State::overhead, machine().send_time(bytes), letter.trace_entry);
  if (world_.options.trace) traced[letter.trace_entry].sent = clock();
  if (observer) observer->sent(*this, destination, letter.message);
  world_.network.post(destination, std::move(letter), clock());
}

ReceiveBuffer* SimulatedNode::buffer_of(int node) const {
  return world_.buffers.empty() ? nullptr : &world_.buffers[node];
}

void SimulatedNode::wait_for_room(ReceiveBuffer& buffer, Count bytes) {
  if (buffer.claim(bytes, [this] { release(); })) return;
  note(*this, "stall");
  block();
  timeline_.idle_until(Engine::now());
}

/// The letter takes its turn behind those that arrive before this node's own time.
void SimulatedNode::send_to_self(Letter letter) {
  if (observer) observer->sent(*this, id(), letter.message);
  letter.arrived = clock();
  to_self_.push_back(std::move(letter));
  world_.engine.at(clock(), [this] {
    deliver(std::move(to_self_.front()));
    to_self_.pop_front();
  });
}

void SimulatedNode::deliver(Letter letter) {
  count_buffered(letter);
  if (letter.trace_entry != no_message) {
    world_.record.trace.messages[letter.trace_entry].arrived = letter.arrived;
  }
  const bool wanted = awaited_ && accepts(*awaited_, letter.message);
  if (ReceiveBuffer* buffer = buffer_of(id()); buffer && letter.message.source != id()) {
    buffer->note_arrival(letter);
    if (blocked_) buffer->clear();
  }
  inbox_.add(std::move(letter));
  if (wanted) release();
}

void SimulatedNode::count_buffered(const Letter& letter) {
  for (; !emptied_.empty() && emptied_.front().first <= letter.arrived; emptied_.pop_front()) {
    buffered_bytes_ -= emptied_.front().second;
  }
  buffered_bytes_ += letter.bytes;
  peak_with_buffers_ = std::max(peak_with_buffers_, held_bytes_ + buffered_bytes_);
}

Message SimulatedNode::take(const Selection& selection) {
  settle();
  fruitless_polls_ = 0;
  std::optional<Letter> letter = inbox_.take(selection);
  if (!letter) {
    awaited_ = selection;
    block();
    awaited_.reset();
    letter = inbox_.take(selection);
  }
  if (ReceiveBuffer* buffer = buffer_of(id())) buffer->note_taken(*letter);
  // The call's set-up is done before the wait, and so does not delay a message that is late.
  const bool remote = letter->message.source != id();
  const double early = remote ? machine().receive_early_share * machine().receive_overhead : 0;
  timeline_.spend(State::overhead, early);
  const double ready = clock();
  timeline_.idle_until(letter->arrived, letter->trace_entry);
  if (letter->trace_entry != no_message) {
    world_.record.trace.messages[letter->trace_entry].received = clock();
  }
  if (remote) {
    timeline_.spend(State::overhead, machine().receive_time(letter->bytes) - early,
                    letter->trace_entry);
  }
  emptied_.emplace_back(clock(), letter->bytes);
  if (observer) observer->received(*this, letter->message, ready, letter->arrived);
  return std::move(letter->message);
}

bool SimulatedNode::peek(const Selection& selection) {
  if (unspent_ > 0) fruitless_polls_ = 0;
  if (++fruitless_polls_ > most_fruitless_polls) {
    throw RunError(fmt::format("node {} does nothing but ask for {}; wait with a receive instead",
                               id(), describe(selection)));
  }
  settle();
  timeline_.spend(State::overhead, machine().poll_overhead);
  if (inbox_.has(selection)) return true;
  catch_up(clock());
  if (inbox_.has(selection)) return true;
  if (ReceiveBuffer* buffer = buffer_of(id())) buffer->clear();
  return false;
}

void SimulatedNode::settle() {
  if (world_.failure) throw Abandoned{};
  const double work = std::exchange(unspent_, 0);
  timeline_.spend(State::busy, work * pace_);
  if (work > 0) draw_pace();
  // Other nodes see what this one does to a finite buffer, so it must not run ahead of them.
  if (!world_.buffers.empty()) catch_up(clock());
}

void SimulatedNode::draw_pace() {
  if (machine().noise > 0) pace_ = machine().pace(noise_.normal());
}

/// A node that waits keeps its buffer clear, so a full buffer never causes a deadlock.
void SimulatedNode::block() {
  if (!world_.failure) {
    if (ReceiveBuffer* buffer = buffer_of(id())) buffer->clear();
    blocked_ = true;
    world_.engine.block(id());
  }
  if (world_.failure) throw Abandoned{};
}

void SimulatedNode::release() {
  if (std::exchange(blocked_, false)) world_.engine.wake(id());
}

void SimulatedNode::catch_up(double time) {
  if (time <= Engine::now()) return;
  world_.engine.at(time, [this] { world_.engine.wake(id()); });
  world_.engine.block(id());
}

/// A barrier that costs nothing: it stands for the stopwatch, not for a part of the algorithm.
void SimulatedNode::wait_for_all(std::string_view next_phase) {
  settle();
  if (world_.assembled.empty()) world_.next_phase = next_phase;
  if (world_.next_phase != next_phase) {
    fail_for_phases(id(), next_phase, world_.assembled.front()->id(), world_.next_phase);
  }
  world_.assembled.push_back(this);
  if (static_cast<int>(world_.assembled.size()) < nodes()) return block();

  const std::vector<SimulatedNode*> all = std::exchange(world_.assembled, {});
  double last = 0;
  for (const SimulatedNode* node : all) last = std::max(last, node->clock());
  for (SimulatedNode* node : all) node->timeline_.idle_until(last);
  for (SimulatedNode* node : all) node->release();
}

}  // namespace sparsecube::sim
