// The whole sparsecube program, with heuristics and a node program of your own.
#include <algorithm>
#include <iostream>
#include <numeric>
#include <sparsecube.hpp>

namespace {
using namespace sparsecube;

/// From the roots down, each column or light subtree goes to the least loaded node.
Mapping least_loaded(const MappingProblem& problem, const Options& options) {
  std::vector<double> work(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) work[j] = static_cast<double>(problem.work(j));
  const std::vector<double> subtree = subtree_sums(problem.parent(), work);
  const double light =
      std::accumulate(work.begin(), work.end(), 0.0) / problem.nodes() * options.number("grain");

  Mapping owner(problem.columns());
  std::vector<double> load(problem.nodes());
  for (Index j = problem.columns() - 1; j >= 0; --j) {
    const Index parent = problem.parent()[j];
    if (parent != no_parent && subtree[parent] <= light) {
      owner[j] = owner[parent];
    } else {
      owner[j] = static_cast<Index>(std::min_element(load.begin(), load.end()) - load.begin());
      load[owner[j]] += subtree[j] <= light ? subtree[j] : work[j];
    }
  }
  return owner;
}

/// Eliminates the vertices in the order of their degrees in the matrix, whatever fills in.
Ordering by_degree(const OrderingProblem& problem, const Options& /*options*/) {
  Permutation order = identity_permutation(problem.graph.count());
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return problem.graph.size(a) < problem.graph.size(b); });
  return {order};
}

/// Fan-in in which a node visits only the rows where it has entries.
void short_fan_in(sim::Node& node, LocalFactor& factor) {
  const Layout& layout = factor.layout();
  const Share& share = factor.share();
  const sim::Channel updates = node.open_channel();
  Aggregator aggregator(node, factor);
  std::vector<std::vector<Aggregator::Source>> sources(share.rows.size());

  for (Index slot = 0; slot < length(share.rows); ++slot) {
    const Index j = share.rows[slot];
    node.label(j);
    std::vector<double> update = aggregator.update_to(j, sources[slot]);
    if (layout.owner(j) != node.id()) {
      node.send(layout.owner(j), {updates, j}, {.reals = std::move(update)});
      continue;
    }
    const Index c = share.column_at[slot];
    aggregator.subtract(factor.column(c), update);
    for (Index pending = length(layout.remote_users(j)); pending > 0; --pending) {
      aggregator.subtract(factor.column(c), node.receive({updates, j}).payload.reals);
    }
    factor.divide_column(node, c);
    for (Index place = 1; place < share.slots.size(c); ++place) {
      sources[share.slots[c][place]].push_back({c, place});
    }
    node.charge({.index_steps = share.slots.size(c), .loop_setups = 1});
  }
}

/// Runs on the host, before the clock starts.
FactorPrograms prepare_short_fan_in(const Layout& /*layout*/, const sim::Machine& /*machine*/,
                                    const Options& /*options*/) {
  return {.factor = short_fan_in};
}

/// Gives each tile to the node with the least work so far, and so moves no unfinished tile.
Schedule by_tile(const SchedulingProblem& problem, const Options& /*options*/) {
  const TaskGraph& graph = problem.graph;
  std::vector<double> seconds(graph.tiles.size()), load(problem.nodes);
  for (Index task = 0; task < graph.tasks(); ++task)
    seconds[graph.tile[task]] += problem.seconds(task);
  std::vector<Index> home;
  for (const double work : seconds) {
    const auto node = static_cast<Index>(std::min_element(load.begin(), load.end()) - load.begin());
    load[node] += work / problem.machine.speed(node);
    home.push_back(node);
  }
  Schedule schedule;
  for (const Index tile : graph.tile) schedule.owner.push_back(home[tile]);
  return schedule;
}

/// An idle node tells the next on a ring, which gives it a task as soon as it has one to spare.
class AskNext final : public Policy {
 public:
  void on_idle(Worker& worker) override {
    const int next = (worker.id() + 1) % worker.problem().nodes;
    if (!asked_ && next != worker.id()) worker.request(next, {});
    asked_ = true;
  }
  void on_request(Worker& worker, int from, std::span<const Index> /*words*/) override {
    waiting_ = from;
    serve(worker);
  }
  void on_ready(Worker& worker, Index /*task*/, int from) override {
    if (from != worker.id()) asked_ = false;
    serve(worker);
  }

 private:
  void serve(Worker& worker) {
    if (waiting_ < 0 || worker.queued() < 2) return;
    worker.give(worker.queued_task(1), waiting_);
    waiting_ = -1;
  }

  bool asked_ = false;
  int waiting_ = -1;
};

}  // namespace

int main(int argc, char** argv) try {
  mappings().add(
      {.name = "least-loaded",
       .summary = "Each column or light subtree to the least loaded node",
       .options = {{"grain", OptionType::number,
                    "The part of a node's work that a light subtree may have", 0.25, 0, 1}},
       .map = least_loaded});
  orderings().add({.name = "by-degree", .summary = "Low degrees first", .order = by_degree});
  factorizations().add({.name = "short-fan-in",
                        .summary = "Fan-in that skips the rows where a node has no entries",
                        .prepare = prepare_short_fan_in});
  schedulers().add(
      {.name = "by-tile", .summary = "Each tile to the least loaded node", .schedule = by_tile});
  schedulers().add({.name = "ask-next",
                    .summary = "During the run, an idle node asks the next for a task",
                    .policy = [](const Options&) { return std::make_unique<AskNext>(); }});
  return run_command_line(argc, argv);
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";  // A name was taken already.
  return 2;
}
