#include <fmt/format.h>

#include <map>
#include <unordered_set>

#include "algorithms/factor/tasks/runtime.hpp"
#include "algorithms/schedule/policy.hpp"
#include "algorithms/schedule/runtime_work.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

/// More requests and gifts than this, with no task run or tile received in between, will not end.
/// A node that only dispatches gets a few for each task of the graph.
Count most_fruitless_records(Index tasks) { return 200'000 + 10 * Count{tasks}; }

/// Finds out when all nodes have had their last delivery, and so when all tasks have run. That news
/// goes up a binomial tree, and the word to stop comes down it.
class EndDetector {
 public:
  explicit EndDetector(sim::Node& node) : node_(node), channel_(node.open_channel()) {
    for (int bit = 1; (node.id() & bit) == 0 && node.id() + bit < node.nodes(); bit *= 2) {
      children_.push_back(node.id() + bit);
    }
    unheard_ = length(children_) + 1;
  }

  sim::Channel channel() const { return channel_; }
  bool has_ended() const { return ended_; }
  void accept(const sim::Message& message) { message.source < node_.id() ? stop() : hear(); }
  void note_own_end() {
    if (!std::exchange(told_, true)) hear();
  }

 private:
  void hear() {
    if (--unheard_ > 0) return;
    node_.id() == 0 ? stop() : node_.send(node_.id() & (node_.id() - 1), {channel_}, {});
  }
  void stop() {
    ended_ = true;
    for (auto child = children_.rbegin(); child != children_.rend(); ++child) {
      node_.send(*child, {channel_}, {});
    }
  }

  sim::Node& node_;
  sim::Channel channel_;
  std::vector<int> children_;
  Index unheard_ = 0;
  bool told_ = false, ended_ = false;
};

/// A letter between policies is a series of records. A request is `request_mark`, a count and that
/// many words. A task is its number, a count, and the places among its inputs of those enclosed.
class DynamicRuntime final : public TaskRuntime, public Worker {
 public:
  DynamicRuntime(sim::Node& node, LocalBlocks& factor, const Routing& routing,
                 const ScheduledTasks& tasks, Policy& policy)
      : TaskRuntime(node, factor, routing, true),
        problem_{tasks.graph, node.nodes(), node.machine(), tasks.seed},
        schedule_(tasks.schedule),
        name_(tasks.scheduler.name),
        policy_(policy),
        letters_channel_(node.open_channel()),
        end_(node),
        channels_{tiles_channel_, letters_channel_, end_.channel()} {}

  Count work() {
    queue_first_tasks();
    while (true) {
      announce_ready_tasks();
      if (deliveries_left_ == 0) end_.note_own_end();
      if (end_.has_ended()) return settle_letters();
      if (ready_.empty()) policy_.on_idle(*this);
      announce_ready_tasks();
      send_letters();
      if (ready_.empty()) take_message();
      // A limit, so that requests cannot keep the node from its tasks for ever.
      for (int left = 2 * node_.nodes(); left > 0 && !end_.has_ended(); --left) {
        if (!node_.has_message(channels_)) break;
        take_message();
      }
      if (!end_.has_ended()) send_letters();
      if (!ready_.empty()) run_most_urgent();
    }
  }

  int id() const override { return node_.id(); }
  const SchedulingProblem& problem() const override { return problem_; }
  const Schedule& schedule() const override { return schedule_; }
  void charge(const sim::Work& work) override { node_.charge(work); }
  Index queued() const override { return length(ready_); }

  Index queued_task(Index place) const override {
    if (place < 0 || place >= queued()) {
      refuse(fmt::format("asked for place {} in a queue of {} tasks", place, queued()));
    }
    node_.charge({.index_steps = 1});
    const auto at = 2 * place < queued() ? std::next(ready_.begin(), place)
                                         : std::prev(ready_.end(), queued() - place);
    return routing_.by_rank[*at];
  }

  void hold(Index task) override {
    withdraw(task, "held");
    held_.insert(task);
  }

  void give(Index task, int node) override {
    require_node(node, fmt::format("gave task {}", task));
    withdraw(task, "gave away");
    if (node == id()) return void(ready_.insert(routing_.rank[task]));
    enclose(task, node);
    ++given_;
  }

  void request(int node, std::span<const Index> words) override {
    require_node(node, "sent a request");
    std::vector<Index>& integers = outbox_[node].integers;
    integers.insert(integers.end(), {request_mark, length(words)});
    integers.insert(integers.end(), words.begin(), words.end());
    node_.charge({.word_copies = 2 + length(words)});
  }

 private:
  static constexpr Index request_mark = -1;

  struct Guest {
    Index awaited = 0;
    int from = 0;
  };

  [[noreturn]] void refuse(const std::string& deed) const {
    throw RunError(fmt::format("on node {} the scheduler {} {}", id(), name_, deed));
  }
  void require_node(int node, const std::string& deed) const {
    if (node >= 0 && node < node_.nodes()) return;
    refuse(fmt::format("{} to node {}, but the nodes are 0 to {}", deed, node, node_.nodes() - 1));
  }
  void withdraw(Index task, const char* deed) {
    node_.charge(runtime_work::choose(queued()));
    if (task >= 0 && task < graph_.tasks() && ready_.erase(routing_.rank[task]) > 0) return;
    if (held_.erase(task) > 0) return;
    refuse(fmt::format("{} task {}, which is neither queued nor held there", deed, task));
  }

  void make_ready(Index task) override { unannounced_.emplace_back(task, id()); }

  /// The policy hears of tasks only when the runtime's own accounts are complete.
  void announce_ready_tasks() {
    for (const auto& [task, from] : std::exchange(unannounced_, {})) {
      ready_.insert(routing_.rank[task]);
      policy_.on_ready(*this, task, from);
    }
  }

  void run_most_urgent() {
    const Index task = take_most_urgent();
    run(task);
    fruitless_records_ = 0;
    policy_.on_done(*this, task);
  }

  void take_message() {
    const sim::Message message = node_.receive_any(channels_);
    if (message.tag.channel == end_.channel()) return end_.accept(message);
    if (message.tag.channel == tiles_channel_) {
      fruitless_records_ = 0;
      accept(message);
    } else {
      open(message);
    }
    announce_ready_tasks();
  }

  /// Each shared datum goes along unless the node is known to have it, or to be sent it anyway.
  void enclose(Index task, int node) {
    auto& [integers, reals] = outbox_[node];
    const std::size_t before = reals.size();
    integers.insert(integers.end(), {task, 0});
    const std::size_t count = integers.size() - 1;
    store_.write(graph_.tile[task], true, reals);
    for (Index k = 0; k < graph_.predecessors.size(task); ++k) {
      const Index producer = graph_.predecessors[task][k];
      const Index datum = graph_.inputs(task)[k];
      if (graph_.tile[producer] == graph_.tile[task]) continue;
      if (is_shared(producer) && (is_delivered(producer, datum, node) || !learn(node, datum)))
        continue;
      integers.push_back(k);
      ++integers[count];
      store_.write(tiling_.slot_of[datum], false, reals);
    }
    node_.charge({.index_steps = 4 * Count{graph_.predecessors.size(task)},
                  .word_copies = static_cast<Count>(reals.size() - before),
                  .loop_setups = 1 + integers[count]});
    release_inputs(task);
    store_.drop(graph_.tile[task]);
  }

  bool is_delivered(Index producer, Index datum, int node) const {
    const Routing::Delivery* delivery = routing_.delivery(producer, node);
    if (!delivery) return false;
    const auto items = routing_.item_datum.begin();
    return std::count(items + delivery->first_item, items + delivery->end_item, datum) > 0;
  }
  /// Notes that a node has a datum, and says whether that is news.
  bool learn(int node, Index datum) {
    return known_.insert(Count{datum} * node_.nodes() + node).second;
  }

  void note_shared(Index datum) override {
    if (!learn(id(), datum)) return;
    const auto waiting = waiting_for_.extract(datum);
    if (!waiting) return;
    for (const Index task : waiting.mapped()) count_input(task);
  }

  void count_input(Index task) {
    node_.charge(runtime_work::satisfy(1));
    if (--guests_.at(task).awaited > 0) return;
    unannounced_.emplace_back(task, guests_.extract(task).mapped().from);
  }

  void open(const sim::Message& letter) {
    ++letters_received_;
    std::span<const double> reals = letter.payload.reals;
    for (std::span<const Index> rest = letter.payload.integers; !rest.empty();) {
      if (++fruitless_records_ > most_fruitless_records(graph_.tasks())) {
        refuse("does nothing but pass requests or tasks around; let it wait, or run what it holds");
      }
      const std::span<const Index> words = rest.subspan(2, rest[1]);
      node_.charge({.index_steps = 2, .loop_setups = 1});
      if (rest[0] == request_mark) {
        policy_.on_request(*this, letter.source, words);
      } else {
        admit(rest[0], letter.source, words, reals);
        announce_ready_tasks();
      }
      rest = rest.subspan(2 + words.size());
    }
  }

  void admit(Index task, int from, std::span<const Index> enclosed,
             std::span<const double>& reals) {
    guests_[task] = {1, from};
    store_.read(graph_.tile[task], true, reals);
    for (Index k = 0; k < graph_.predecessors.size(task); ++k) {
      const Index datum = graph_.inputs(task)[k];
      const bool shared = is_shared(graph_.predecessors[task][k]);
      const bool lacking = !known_.contains(Count{datum} * node_.nodes() + id());
      if (shared) learn(from, datum);
      if (std::ranges::binary_search(enclosed, k)) {
        store_.read(tiling_.slot_of[datum], false, reals, lacking);
        if (shared) note_shared(datum);
      } else if (shared && lacking) {
        ++guests_[task].awaited;
        waiting_for_[datum].push_back(task);
      }
    }
    node_.charge({.index_steps = 4 * Count{graph_.predecessors.size(task)}});
    count_input(task);
  }

  void send_letters() {
    for (auto& [node, letter] : std::exchange(outbox_, {})) {
      ++letters_sent_[node];
      node_.send(node, {letters_channel_}, std::move(letter));
    }
  }

  /// The nodes add up how many letters each was sent, and take those that are still on their way.
  Count settle_letters() {
    std::vector<double> counts(node_.nodes());
    for (const auto& [node, sent] : letters_sent_) counts[node] = static_cast<double>(sent);
    counts.push_back(static_cast<double>(given_));
    counts = sim::all_reduce(node_, std::move(counts), sim::Reduction::sum);
    for (; letters_received_ < static_cast<Count>(counts[id()]); ++letters_received_) {
      node_.receive_any(letters_channel_);
    }
    return static_cast<Count>(counts.back());
  }

  SchedulingProblem problem_;
  const Schedule& schedule_;
  const std::string& name_;
  Policy& policy_;
  sim::Channel letters_channel_;
  EndDetector end_;
  std::array<sim::Channel, 3> channels_;

  std::vector<std::pair<Index, int>> unannounced_;  ///< ready tasks, and where they came from
  std::unordered_set<Index> held_;
  std::unordered_set<Count> known_;          ///< pairs of a shared datum and a node that has it
  std::unordered_map<Index, Guest> guests_;  ///< tasks given to this node that still lack inputs
  std::unordered_map<Index, std::vector<Index>> waiting_for_;  ///< those guests, by datum
  std::map<int, sim::Payload> outbox_;
  std::map<int, Count> letters_sent_;
  Count letters_received_ = 0, fruitless_records_ = 0, given_ = 0;
};

}  // namespace

Count follow_policy(sim::Node& node, LocalBlocks& factor, const Routing& routing,
                    const ScheduledTasks& tasks, Policy& policy) {
  return DynamicRuntime(node, factor, routing, tasks, policy).work();
}

}  // namespace sparsecube
