#include <algorithm>

#include "sim/mpi/stopwatch.hpp"
#include "tools/cli/mpi/measure.hpp"

namespace sparsecube {
namespace {

constexpr Count longest_probe_bytes = 1 << 16;
constexpr int probes_of_a_size = 101;
/// The least that a byte is taken to cost on a link, since a bandwidth must be finite.
constexpr double least_byte_time = 1e-12;

/// What one message of some size takes.
struct Passage {
  double bytes = 0;
  double send = 0;     ///< the sender's call
  double receive = 0;  ///< the receiver's call, if the message is there
  double one_way = 0;  ///< half of a round trip
};

void spin_for(double seconds) {
  for (const sim::Stopwatch watch; watch.elapsed() < seconds;) std::this_thread::yield();
}

/// Each probe is two round trips. In the second, node 0 lets the answer arrive before it asks.
sim::Payload probe(sim::Node& node, std::size_t reals) {
  const sim::Tag tag{node.open_channel()};
  const int last = node.nodes() - 1;
  if (node.id() == last) {
    for (int k = 0; k < 2 * probes_of_a_size; ++k) {
      node.receive(tag);
      node.send(0, tag, {.reals = std::vector<double>(reals)});
    }
  }
  if (node.id() != 0) return {};

  std::vector<double> sends, receives, trips;
  for (int k = 0; k < probes_of_a_size; ++k) {
    sim::Stopwatch watch;
    node.send(last, tag, {.reals = std::vector<double>(reals)});
    node.receive(tag);
    trips.push_back(watch.lap());
    node.send(last, tag, {.reals = std::vector<double>(reals)});
    sends.push_back(watch.lap());
    spin_for(2 * median_time(trips));
    watch.lap();
    node.receive(tag);
    receives.push_back(watch.lap());
  }
  return {.reals = {median_time(sends), median_time(receives), median_time(trips) / 2}};
}

/// The costs of a message, of a byte, and of being longer than `threshold`.
FittedCosts fit_passages(const std::vector<Passage>& passages, double Passage::*time,
                         double threshold) {
  std::vector<Timing> timings;
  timings.reserve(passages.size());
  for (const Passage& each : passages) {
    timings.push_back(
        {{1, each.bytes, each.bytes > threshold ? 1.0 : 0}, each.*time, each.one_way});
  }
  return fit_costs(timings, {0, 0, 0});
}

/// The size above which MPI seems to use a second protocol.
double protocol_threshold(const std::vector<Passage>& passages) {
  return std::ranges::min(
             passages, {},
             [&](const Passage& candidate) {
               return fit_passages(passages, &Passage::one_way, candidate.bytes).misfit;
             })
      .bytes;
}

sim::Payload time_polls(sim::Node& node) {
  const sim::Channel silent = node.open_channel();
  std::vector<double> polls;
  for (int k = 0; k < probes_of_a_size; ++k) {
    node.charge({.index_steps = 1});  // a node that does nothing but ask gives its processor away
    const sim::Stopwatch watch;
    node.has_message(silent);
    polls.push_back(watch.elapsed());
  }
  return {.reals = {median_time(polls)}};
}

}  // namespace

void measure_messages(sim::Multicomputer& computer, sim::Machine& machine) {
  std::vector<Passage> passages;
  for (Count bytes = sizeof(double); bytes <= longest_probe_bytes; bytes *= 2) {
    const std::vector<double> times =
        computer.run([&](sim::Node& node) { return probe(node, bytes / sizeof(double)); })[0].reals;
    passages.push_back({static_cast<double>(bytes), times[0], times[1], times[2]});
  }
  const double threshold = protocol_threshold(passages);
  const std::vector<double> send = fit_passages(passages, &Passage::send, threshold).costs;
  const std::vector<double> receive = fit_passages(passages, &Passage::receive, threshold).costs;
  machine.short_message_bytes = threshold;
  machine.send_overhead = send[0];
  machine.send_per_byte = send[1];
  machine.long_send_overhead = send[2];
  machine.receive_overhead = receive[0];
  machine.receive_per_byte = receive[1];
  machine.long_receive_overhead = receive[2];

  // What the two ends leave unexplained is spent on the way.
  std::vector<Timing> on_the_way;
  for (const Passage& each : passages) {
    const auto bytes = static_cast<Count>(each.bytes);
    const double ends = machine.send_time(bytes) + machine.receive_time(bytes);
    on_the_way.push_back({{1, each.bytes}, each.one_way - ends, each.one_way});
  }
  const std::vector<double> link = fit_costs(on_the_way, {0, least_byte_time}).costs;
  machine.hop_latency = link[0];
  machine.bandwidth = 1 / link[1];
  machine.poll_overhead = computer.run(time_polls)[0].reals[0];
}

}  // namespace sparsecube
