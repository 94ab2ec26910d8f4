#include "algorithms/schedule/model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/schedule/runtime_work.hpp"

namespace sparsecube {
namespace {

constexpr Index no_letter = -1;
constexpr Index has_run = -1;

}  // namespace

ScheduleModel::ScheduleModel(const SchedulingProblem& problem)
    : problem_(problem),
      graph_(problem.graph),
      machine_(problem.machine),
      successors_(graph_),
      costs_(machine_, problem.nodes),
      rank_(graph_.tasks()),
      awaited_(graph_.tasks()),
      home_(graph_.tiles.size()),
      letter_to_(problem.nodes, no_letter),
      cause_(graph_.tasks()),
      start_(graph_.tasks()),
      nodes_(problem.nodes) {}

double ScheduleModel::time(std::span<const Index> owner, std::span<const Index> by_rank) {
  owner_ = owner;
  by_rank_ = by_rank;
  reset(by_rank);
  while (turns_[1].first < HUGE_VAL) step(turns_[1].second);
  return std::ranges::max_element(nodes_, {}, &NodeState::clock)->clock;
}

std::vector<Index> ScheduleModel::critical_tasks() const {
  std::vector<Index> tasks;
  const auto end = [](const NodeState& state) { return std::pair{state.clock, state.cause}; };
  for (Index task = std::ranges::max_element(nodes_, {}, end)->cause; task >= 0;
       task = cause_[task]) {
    tasks.push_back(task);
  }
  return tasks;
}

void ScheduleModel::reset(std::span<const Index> by_rank) {
  readers_.clear();
  overhead_ = 0;
  for (NodeState& state : nodes_) state.tasks.clear();
  for (Index task = graph_.tasks() - 1; task >= 0; --task) home_[graph_.tile[task]] = owner_[task];
  for (Index rank = 0; rank < length(by_rank); ++rank) {
    const Index task = by_rank[rank];
    rank_[task] = rank;
    awaited_[task] = graph_.predecessors.size(task);
    nodes_[owner_[task]].tasks.push_back(task);
    if (awaited_[task] == 0) nodes_[owner_[task]].ready.push_back(rank);  // Ascending is a heap.
  }
  turns_.assign(2 * std::bit_ceil(nodes_.size()), {HUGE_VAL, 0});
  for (int node = 0; node < problem_.nodes; ++node) {
    NodeState& state = nodes_[node];
    state.clock = machine_.prices_of(node).of(runtime_work::start(length(state.tasks)));
    state.link_free = 0;
    state.next = 0;
    state.cause = -1;
    plan(node);
  }
}

void ScheduleModel::plan(int node) {
  const NodeState& state = nodes_[node];
  const double time = !state.ready.empty()  ? state.clock
                      : state.inbox.empty() ? HUGE_VAL
                                            : std::max(state.clock, state.inbox[0].arrives);
  std::size_t at = turns_.size() / 2 + node;
  if (turns_[at].first == time) return;
  for (turns_[at] = {time, node}; at > 1; at /= 2) {
    const std::size_t left = at & ~std::size_t{1};
    turns_[at / 2] = turns_[left + (turns_[left + 1].first < turns_[left].first)];
  }
}

void ScheduleModel::step(int node) {
  NodeState& state = nodes_[node];
  bool receives = state.ready.empty();
  if (!receives && awaited_[state.tasks[state.next]] > 0) {
    state.clock += machine_.poll_overhead;
    receives = !state.inbox.empty() && state.inbox[0].arrives <= state.clock;
  }
  receives ? receive(node) : run(node);
  plan(node);
}

void ScheduleModel::receive(int node) {
  NodeState& state = nodes_[node];
  std::pop_heap(state.inbox.begin(), state.inbox.end());
  const Letter letter = state.inbox.back();
  state.inbox.pop_back();
  const double early = machine_.receive_early_share * machine_.receive_overhead;
  if (letter.arrives > state.clock + early) state.cause = letter.sender;
  state.clock = std::max(state.clock + early, letter.arrives) + letter.receiving - early;
  satisfy(node, letter.first, letter.end);
}

void ScheduleModel::satisfy(int node, Index first, Index end) {
  NodeState& state = nodes_[node];
  state.clock +=
      machine_.prices_of(node).index_step * runtime_work::satisfy(end - first).index_steps;
  for (Index k = first; k < end; ++k) {
    if (--awaited_[readers_[k]] > 0) continue;
    state.ready.push_back(rank_[readers_[k]]);
    std::ranges::push_heap(state.ready, std::greater<>());
  }
}

/// Sets `outgoing_` to a task's deliveries, the most urgent first.
void ScheduleModel::address(Index task) {
  outgoing_.clear();
  const auto letter = [&](int node) -> Outgoing& {
    if (letter_to_[node] == no_letter) {
      letter_to_[node] = length(outgoing_);
      outgoing_.push_back({graph_.tasks(), node, 0, no_letter});
    }
    return outgoing_[letter_to_[node]];
  };
  for (const auto [reader, datum] : successors_[task]) {
    Outgoing& out = letter(owner_[reader]);
    out.urgency = std::min(out.urgency, rank_[reader]);
    if (std::exchange(out.datum, datum) != datum) out.reals += graph_.reals[datum];
    ++out.end;
  }
  if (graph_.kind[task] == TaskKind::factor || graph_.kind[task] == TaskKind::solve) {
    letter(home_[graph_.tile[task]]).reals = graph_.tiles[graph_.tile[task]].reals;
  }
  Index used = length(readers_);
  for (Outgoing& out : outgoing_) out.first = out.end = std::exchange(used, used + out.end);
  readers_.resize(used);
  for (const auto [reader, datum] : successors_[task]) {
    readers_[outgoing_[letter_to_[owner_[reader]]].end++] = reader;
  }
  for (const Outgoing& out : outgoing_) letter_to_[out.node] = no_letter;
  if (outgoing_.size() > 1) std::ranges::sort(outgoing_, {}, &Outgoing::urgency);
}

void ScheduleModel::run(int node) {
  NodeState& state = nodes_[node];
  const sim::Prices& prices = machine_.prices_of(node);
  state.clock += prices.of(runtime_work::choose(length(state.ready)));
  const Index task = by_rank_[state.ready[0]];
  std::ranges::pop_heap(state.ready, std::greater<>());
  state.ready.pop_back();
  start_[task] = state.clock;
  cause_[task] = std::exchange(state.cause, task);
  state.clock += prices.of(graph_.work[task]) + machine_.memory_time(graph_.work[task], 0);
  awaited_[task] = has_run;
  while (state.next < length(state.tasks) && awaited_[state.tasks[state.next]] == has_run) {
    ++state.next;
  }

  address(task);
  const Outgoing* own = nullptr;
  for (const Outgoing& out : outgoing_) {
    if (out.node == node) {
      own = &out;
      continue;
    }
    const Count bytes = machine_.bytes_of(sim::Words{0, out.reals});
    state.clock += machine_.send_time(bytes);
    state.link_free = std::max(state.link_free, state.clock) +
                      costs_.from(node)[out.node].seconds(machine_.wire_bytes(bytes));
    std::vector<Letter>& inbox = nodes_[out.node].inbox;
    inbox.push_back({state.link_free, machine_.receive_time(bytes), out.first, out.end, task});
    overhead_ += costs_.overhead(bytes);
    std::push_heap(inbox.begin(), inbox.end());
    plan(out.node);
  }
  if (own) satisfy(node, own->first, own->end);
}

double estimate_schedule(const SchedulingProblem& problem, const Schedule& schedule) {
  return ScheduleModel(problem).time(schedule.owner, by_priority(schedule));
}

}  // namespace sparsecube
