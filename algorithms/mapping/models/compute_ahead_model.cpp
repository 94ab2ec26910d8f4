#include <numeric>

#include "algorithms/mapping/models/factor_model.hpp"
#include "algorithms/mapping/models/model_nodes.hpp"
#include "algorithms/mapping/models/model_targets.hpp"

namespace sparsecube {
namespace {

/// Follows algorithms/factor/fan_in_ahead.cpp.
class ComputeAheadModel {
 public:
  explicit ComputeAheadModel(const MappingProblem& problem)
      : pattern_(problem.pattern()),
        prices_(problem.machine().prices),
        source_(prices_.of(work_of::cmods(1, 0) + work_of::relink(1))),
        product_(prices_.of(work_of::cmods(0, 1))),
        costs_(column_costs(problem.machine(), pattern_)),
        nodes_(problem),
        targets_(problem),
        order_(problem.columns()),
        ready_(problem.nodes()),
        begun_(problem.nodes()) {}

  double operator()(std::span<const Index> owner, std::span<const double> priority) {
    owner_ = owner;
    std::iota(order_.begin(), order_.end(), 0);
    if (!priority.empty())
      std::ranges::stable_sort(order_, {}, [&](Index j) { return priority[j]; });
    targets_.find(order_, owner, [&](Index /*j*/, Index k) { return owner[k]; });
    nodes_.reset();
    for (int p = 0; p < length(ready_); ++p) start(p);
    return nodes_.run([this](int p) { return step(p); });
  }

 private:
  using Target = ModelTargets::Target;

  void start(int p) {
    const std::span<const Target> own = targets_.of(p);
    ready_[p].reset(own.size());
    begun_[p].reset(own.size());
    nodes_.work(p, prices_.of({.word_copies = 2 * Count{length(own)}, .loop_setups = 1}));
    for (Index t = 0; t < length(own); ++t) {
      if (own[t].awaited == 0) queue_steps(p, enlist(p, t));
    }
    nodes_.pause(p, complete_all_ready(p));
  }

  bool step(int p) {
    if (!begun_[p].empty() && !nodes_.has_message(p)) {
      queue_steps(p, 1 + begun_[p].depth());
      apply_sources(p, targets_.of(p)[begun_[p].take()]);
    } else {
      const Index j = nodes_.receive(p).column;
      const Index t = targets_.at_home(j);
      nodes_.work(p, costs_[j].subtract);
      if (--targets_.of(p)[t].awaited == 0) queue_steps(p, enlist(p, t));
    }
    return complete_all_ready(p);
  }

  bool complete_all_ready(int p) {
    while (!ready_[p].empty()) {
      queue_steps(p, 1 + ready_[p].depth());
      Target& target = targets_.of(p)[ready_[p].take()];
      const Index j = target.column;
      apply_sources(p, target);
      owner_[j] == p ? finish(p, j) : nodes_.send(p, owner_[j], costs_[j], j);
    }
    return !begun_[p].empty();
  }

  void apply_sources(int p, Target& target) {
    if (target.sources == 0) return;
    const ColumnCosts& costs = costs_[target.column];
    const bool adds = std::exchange(target.has_sum, true) || owner_[target.column] == p;
    nodes_.work(p, source_ * std::exchange(target.sources, 0) +
                       product_ * static_cast<double>(std::exchange(target.products, 0)) +
                       costs.gather + (adds ? costs.subtract : 0));
  }

  void finish(int p, Index j) {
    const std::span<Target> own = targets_.of(p);
    Count steps = pattern_.size(j) + 1;
    for (Count entry = pattern_.pointers[j], end = pattern_.pointers[j + 1]; entry < end; ++entry) {
      const Index t = targets_.number_of(entry);
      if (own[t].sources++ == 0 && begun_[p].insert(t)) steps += 1 + begun_[p].depth();
      own[t].products += end - entry;
      if (--own[t].awaited == 0) steps += enlist(p, t);
    }
    nodes_.work(p, costs_[j].divide + prices_.loop_setup);
    queue_steps(p, steps);
  }

  /// Returns the steps that it takes.
  int enlist(int p, Index t) {
    begun_[p].erase(t);
    ready_[p].insert(t);
    return 1 + ready_[p].depth();
  }

  void queue_steps(int p, Count steps) {
    nodes_.work(p, prices_.index_step * static_cast<double>(steps));
  }

  const Lists& pattern_;
  sim::Prices prices_;
  double source_, product_;  ///< the seconds of a cmod, and of each of its entries
  std::vector<ColumnCosts> costs_;
  ModelNodes nodes_;
  ModelTargets targets_;
  std::span<const Index> owner_;
  std::vector<Index> order_;
  std::vector<LeastFirst> ready_, begun_;
};

}  // namespace

FactorModel compute_ahead_model(const MappingProblem& problem) {
  return ComputeAheadModel(problem);
}

}  // namespace sparsecube
