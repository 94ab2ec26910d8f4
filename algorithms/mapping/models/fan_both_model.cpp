#include "algorithms/mapping/models/factor_model.hpp"
#include "algorithms/mapping/models/model_nodes.hpp"
#include "algorithms/mapping/models/model_targets.hpp"

namespace sparsecube {
namespace {

/// Follows algorithms/factor/fan_both.cpp.
class FanBothModel {
 public:
  FanBothModel(const MappingProblem& problem, int grid_rows)
      : pattern_(problem.pattern()),
        prices_(problem.machine().prices),
        source_(prices_.of(work_of::cmods(1, 0) + work_of::relink(1))),
        product_(prices_.of(work_of::cmods(0, 1))),
        grid_rows_(grid_rows),
        sums_(column_costs(problem.machine(), pattern_)),
        columns_(costs_of_sending_columns(problem)),
        nodes_(problem),
        targets_(problem),
        entries_(problem),
        order_(identity_permutation(problem.columns())),
        grid_row_(problem.columns()),
        ready_(problem.nodes()) {}

  double operator()(std::span<const Index> owner, std::span<const double> /*priority*/) {
    owner_ = owner;
    for (Index j = 0; j < length(owner); ++j) grid_row_[j] = owner[j] % grid_rows_;
    targets_.find(order_, owner, [this](Index j, Index k) { return node_for(j, k); });
    nodes_.reset();
    for (int p = 0; p < length(ready_); ++p) start(p);
    return nodes_.run([this](int p) { return step(p); });
  }

 private:
  using Target = ModelTargets::Target;
  static constexpr Count of_a_sum = -2;  ///< in place of a letter's entry

  int node_for(Index j, Index k) const {
    const int node = owner_[k] - grid_row_[k] + grid_row_[j];
    return node < length(ready_) ? node : owner_[k];
  }

  void start(int p) {
    const std::span<const Target> own = targets_.of(p);
    ready_[p].reset(own.size());
    for (Index t = 0; t < length(own); ++t) {
      if (own[t].awaited == 0) ready_[p].insert(t);
    }
    steps_in_a_loop(p, length(own));
    nodes_.pause(p, !ready_[p].empty());
  }

  bool step(int p) {
    if (ready_[p].empty() || nodes_.has_message(p)) {
      accept(p, nodes_.receive(p));
    } else {
      nodes_.work(p, prices_.index_step * 2 * ready_[p].depth());
      Target& target = targets_.of(p)[ready_[p].take()];
      const Index j = target.column;
      apply(p, target);
      if (target.awaited > 0) return !ready_[p].empty();
      owner_[j] == p ? finish(p, j) : nodes_.send(p, owner_[j], sums_[j], j, of_a_sum);
    }
    return !ready_[p].empty();
  }

  void apply(int p, Target& target) {
    if (target.sources == 0) return;
    const Index size = pattern_.size(target.column) + 1;
    const bool clears = !std::exchange(target.has_sum, true) && owner_[target.column] != p;
    nodes_.work(p, source_ * target.sources +
                       product_ * static_cast<double>(std::exchange(target.products, 0)) +
                       (clears ? prices_.word_copy * size + prices_.loop_setup : 0));
    steps_in_a_loop(p, size);
    target.awaited -= std::exchange(target.sources, 0);
  }

  void finish(int p, Index j) {
    nodes_.work(p, sums_[j].divide);
    const auto lists = entries_.sort(j, [&](Index row) { return node_for(row, j); });
    if (std::ranges::any_of(lists, [&](const auto& list) { return list.node != p; })) {
      nodes_.work(p, 2 * (prices_.word_copy * pattern_.size(j) + prices_.loop_setup));
    }
    Count own = EntriesByNode::none;
    for (const auto [node, first] : lists) {
      node == p ? void(own = first) : nodes_.send(p, node, columns_[j], j, first);
    }
    offer(p, j, own);
  }

  void offer(int p, Index k, Count entry) {
    const std::span<Target> own = targets_.of(p);
    Count steps = pattern_.size(k);
    for (; entry != EntriesByNode::none; entry = entries_.after(entry), steps += 2) {
      const Index t = targets_.number_of(entry);
      ready_[p].insert(t);
      ++own[t].sources;
      own[t].products += pattern_.pointers[k + 1] - entry;
    }
    steps_in_a_loop(p, steps);
  }

  void accept(int p, const ModelNodes::Letter& letter) {
    if (letter.entry != of_a_sum) return offer(p, letter.column, letter.entry);
    nodes_.work(p, sums_[letter.column].subtract);
    const Index t = targets_.at_home(letter.column);
    if (--targets_.of(p)[t].awaited == 0) ready_[p].insert(t);
  }

  void steps_in_a_loop(int p, Count steps) {
    nodes_.work(p, prices_.index_step * static_cast<double>(steps) + prices_.loop_setup);
  }

  const Lists& pattern_;
  sim::Prices prices_;
  double source_, product_;  ///< the seconds of a cmod, and of each of its entries
  int grid_rows_;
  std::vector<ColumnCosts> sums_, columns_;
  ModelNodes nodes_;
  ModelTargets targets_;
  EntriesByNode entries_;
  std::span<const Index> owner_;
  std::vector<Index> order_, grid_row_;
  std::vector<LeastFirst> ready_;
};

}  // namespace

FactorModel fan_both_model(const MappingProblem& problem, int grid_rows) {
  return FanBothModel(problem, grid_rows);
}

}  // namespace sparsecube
