#include "sim/mpi/mpi_node.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/misuse.hpp"

namespace sparsecube::sim {
namespace {

/// For the barrier between phases. No program can open it.
constexpr Channel stopwatch_channel{-1};

/// Each unwinds a node program: after another rank's failure, or when all ranks wait.
struct GivenUp {};
struct Deadlocked {
  Selection awaited;
};

}  // namespace

MpiNode::MpiNode(const Communicator& ranks, const Machine& machine, const RunOptions& options)
    : Node(ranks.rank(), ranks.size(), machine, false),
      options_(options),
      timeline_(ledger_.record, options.trace ? &ledger_.segments : nullptr, nullptr),
      post_(ranks),
      census_(ranks, post_) {}

MpiNode::Ending MpiNode::execute(const NodeProgram& program) {
  Ending ending = attempt(program);
  ledger_.record.time = timeline_.now();
  ledger_.record.peak_node_bytes = peak_bytes_;

  const bool failed = ending.fault >= Fault::run_error;
  const auto activity = failed ? Census::Activity::failed : Census::Activity::finished;
  for (const Patience patience; census_.take_part(activity) != Census::Verdict::over;) {
    if (!post_.collect(inbox_)) patience.pause();
  }
  post_.close();
  if (ending.fault != Fault::none || inbox_.empty()) return ending;
  const Message& left = inbox_.any();
  return {{},
          Fault::unreceived,
          fmt::format("node {} never received {}", id(),
                      describe({left.tag.channel, left.tag.index, left.source}))};
}

MpiNode::Ending MpiNode::attempt(const NodeProgram& program) {
  try {
    wait_for_all("start");
    Payload result = program(*this);
    wait_for_all("");
    return {std::move(result)};
  } catch (const GivenUp&) {
    return {};
  } catch (const Deadlocked& stop) {
    const std::string awaited =
        stop.awaited.channel == stopwatch_channel ? "the others" : describe(stop.awaited);
    return {{}, Fault::deadlock, fmt::format("node {} waits for {}", id(), awaited)};
  } catch (const InputError& error) {
    return {{}, Fault::input_error, error.what()};
  } catch (const std::bad_alloc&) {
    return {{}, Fault::run_error, fmt::format("node {} is out of memory", id())};
  } catch (const std::exception& error) {
    return {{}, Fault::run_error, error.what()};
  }
}

/// As in a simulation, the clock starts only after the program has taken its share from the host.
void MpiNode::settle() {
  const double seconds = stopwatch_.lap();
  started_ = started_ || unspent_ > 0;
  unspent_ = 0;
  if (started_) timeline_.spend(State::busy, seconds);
}

void MpiNode::label(Index task) {
  if (options_.trace) timeline_.relabel(stopwatch_.elapsed(), task);
}

void MpiNode::enter_phase(std::string_view name) {
  label(no_label);
  if (options_.align_phases) {
    wait_for_all(name);
  } else {
    settle();
  }
  started_ = true;
  timeline_.enter_phase(name, id() == 0);
}

void MpiNode::send(int destination, Tag tag, Payload payload) {
  if (destination < 0 || destination >= nodes()) fail_for_destination(id(), destination, nodes());
  const Count bytes = machine().bytes_of(payload);
  if (destination == id()) return inbox_.add({{id(), tag, std::move(payload)}, bytes});
  settle();
  started_ = true;

  timeline_.count_message(bytes, machine().hops(id(), destination));

  std::vector<TracedMessage>& traced = ledger_.record.trace.messages;
  const Count entry = options_.trace ? std::ssize(traced) * nodes() + id() : no_message;
  // The letter says when it left, so that clocks that run apart never make it arrive before that.
  post_.send(destination, {{id(), tag, std::move(payload)}, bytes, timeline_.now(), entry});
  timeline_.spend(State::overhead, stopwatch_.lap(), entry);
  if (options_.trace) {
    traced.push_back(
        {id(), destination, bytes, timeline_.phase(), timeline_.label(), timeline_.now()});
  }
}

Message MpiNode::take(const Selection& selection) {
  settle();
  started_ = true;
  const double waited = wait_for(selection);
  Letter letter = *inbox_.take(selection);
  const double available = std::max(timeline_.now() + waited, letter.arrived);
  if (letter.trace_entry != no_message) {
    ledger_.receipts.push_back({letter.trace_entry, available, available > timeline_.now()});
  }
  timeline_.idle_until(available, letter.trace_entry);
  timeline_.spend(State::overhead, stopwatch_.lap() - waited, letter.trace_entry);
  return std::move(letter.message);
}

/// Returns what the stopwatch showed before the look that found the message.
double MpiNode::wait_for(const Selection& selection) {
  double waited = 0;
  std::optional<Patience> patience;
  while (!inbox_.has(selection)) {
    if (post_.collect(inbox_)) continue;
    const Census::Verdict verdict = census_.take_part(Census::Activity::waiting);
    if (verdict == Census::Verdict::failure) throw GivenUp{};
    if (verdict == Census::Verdict::deadlock) throw Deadlocked{selection};
    if (!patience) patience.emplace();
    patience->pause();
    waited = stopwatch_.elapsed();
  }
  return waited;
}

bool MpiNode::peek(const Selection& selection) {
  const bool has_worked = unspent_ > 0;
  settle();
  started_ = true;
  bool found = inbox_.has(selection);
  while (!found && post_.collect(inbox_)) found = inbox_.has(selection);
  if (!found) {
    if (census_.take_part(Census::Activity::working) == Census::Verdict::failure) throw GivenUp{};
    if (!has_worked) std::this_thread::yield();
  }
  timeline_.spend(State::overhead, stopwatch_.lap());
  return found;
}

/// A dissemination barrier, which sets all clocks to that of the last node to come. It stands for
/// the stopwatch, so its own time and messages stay out of the accounts.
void MpiNode::wait_for_all(std::string_view next_phase) {
  settle();
  double last = timeline_.now();
  const Tag tag{stopwatch_channel};
  for (int distance = 1; distance < nodes(); distance *= 2) {
    const Payload step{.integers = std::vector<Index>(next_phase.begin(), next_phase.end())};
    post_.send((id() + distance) % nodes(), {{id(), tag, step}, 0, last});
    const Selection behind{tag.channel, tag.index, (id() + nodes() - distance) % nodes()};
    wait_for(behind);
    const Letter letter = *inbox_.take(behind);
    const std::vector<Index>& theirs = letter.message.payload.integers;
    if (theirs != step.integers) {
      fail_for_phases(id(), next_phase, letter.message.source,
                      std::string(theirs.begin(), theirs.end()));
    }
    last = std::max(last, letter.arrived);
  }
  timeline_.idle_until(last);
  stopwatch_.lap();
}

}  // namespace sparsecube::sim
