#include "sim/mpi/ledger.hpp"

#include <algorithm>

namespace sparsecube::sim {
namespace {

/// A phase's account without its name, so that it can travel as bytes.
struct PhaseTotals {
  std::size_t name_length;
  Count calls, messages, bytes, hops;
  double busy, overhead, idle;
};

/// Returns, for each rank, the places of its phases in the record.
std::vector<std::vector<int>> merge_phases(const Communicator& ranks, const Record& own,
                                           Record& record) {
  std::string own_names;
  std::vector<PhaseTotals> own_totals;
  for (const PhaseAccount& phase : own.phases) {
    own_names += phase.name;
    own_totals.push_back({phase.name.size(), phase.calls, phase.messages, phase.bytes, phase.hops,
                          phase.busy, phase.overhead, phase.idle});
  }
  const auto names = ranks.gather(std::move(own_names));
  const auto totals = ranks.gather(std::move(own_totals));
  std::vector<std::vector<int>> places(ranks.size());
  for (int rank = 0; rank < ranks.size(); ++rank) {
    std::string_view rest = names[rank];
    for (const PhaseTotals& part : totals[rank]) {
      places[rank].push_back(record.phase_index(rest.substr(0, part.name_length)));
      rest.remove_prefix(part.name_length);
      PhaseAccount& phase = record.phases[places[rank].back()];
      phase.calls = rank == 0 ? phase.calls + part.calls : std::max(phase.calls, part.calls);
      phase.messages += part.messages;
      phase.bytes += part.bytes;
      phase.hops += part.hops;
      phase.busy += part.busy;
      phase.overhead += part.overhead;
      phase.idle += part.idle;
    }
  }
  return places;
}

void merge_traces(const Communicator& ranks, const Ledger& own,
                  const std::vector<std::vector<int>>& phases, double start, Trace& trace) {
  std::vector<Count> first_message;
  for (const std::vector<TracedMessage>& sent : ranks.gather(own.record.trace.messages)) {
    first_message.push_back(std::ssize(trace.messages));
    for (TracedMessage message : sent) {
      message.phase = phases[message.source][message.phase];
      message.sent += start;
      trace.messages.push_back(message);
    }
  }
  const auto place_of = [&](Count message) {
    return first_message[message % ranks.size()] + message / ranks.size();
  };
  // MPI does not say when a message came, unless the receiver was waiting for it. The receiver may
  // also have it before the sender's call returns.
  for (const std::vector<Receipt>& receipts : ranks.gather(own.receipts)) {
    for (const Receipt& receipt : receipts) {
      TracedMessage& message = trace.messages[place_of(receipt.message)];
      message.received = start + receipt.time;
      message.sent = std::min(message.sent, message.received);
      message.arrived = receipt.awaited ? message.received : message.sent;
    }
  }
  const auto segments = ranks.gather(own.segments);
  for (int rank = 0; rank < ranks.size(); ++rank) {
    for (Segment segment : segments[rank]) {
      segment.start += start;
      segment.end += start;
      segment.phase = phases[rank][segment.phase];
      if (segment.message != no_message) segment.message = place_of(segment.message);
      trace.segments[rank].push_back(segment);
    }
  }
}

}  // namespace

void merge_ledgers(const Communicator& ranks, const Ledger& own, bool traced, Record& record) {
  const std::vector<std::vector<int>> phases = merge_phases(ranks, own.record, record);
  if (traced) merge_traces(ranks, own, phases, record.time, record.trace);
  record.time += own.record.time;  // the same on all ranks, which stopped their clocks together
  for (const std::vector<Count>& peak : ranks.gather(std::vector{own.record.peak_node_bytes})) {
    record.peak_node_bytes = std::max(record.peak_node_bytes, peak[0]);
  }
}

}  // namespace sparsecube::sim
