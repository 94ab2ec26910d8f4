#include <queue>

#include "algorithms/mapping/models/factor_model.hpp"
#include "algorithms/mapping/models/model_nodes.hpp"

namespace sparsecube {
namespace {

/// Follows algorithms/factor/fan_out.cpp.
class FanOutModel {
 public:
  explicit FanOutModel(const MappingProblem& problem)
      : pattern_(problem.pattern()),
        prices_(problem.machine().prices),
        costs_(costs_of_sending_columns(problem)),
        nodes_(problem),
        entries_(problem),
        row_counts_(problem.columns()),
        received_(problem.nodes()) {
    for (Index k = 0; k < problem.columns(); ++k) {
      const std::span<const Index> rows = pattern_[k];
      for (Index place = 0; place < length(rows); ++place) {
        const std::span<const Index> own = pattern_[rows[place]];
        const Count merged = std::upper_bound(own.begin(), own.end(), rows.back()) - own.begin();
        const Count values = length(rows) - place;
        cmod_.push_back(
            static_cast<float>(prices_.of(work_of::cmods(1, values) + work_of::merge(merged))));
        ++row_counts_[rows[place]];
      }
    }
  }

  double operator()(std::span<const Index> owner, std::span<const double> priority) {
    owner_ = owner;
    priority_ = priority;
    unapplied_ = row_counts_;
    nodes_.reset();
    for (int p = 0; p < length(received_); ++p) nodes_.work(p, prices_.loop_setup);
    for (const int p : owner) nodes_.work(p, prices_.index_step);
    for (Index j = 0; j < length(owner); ++j) {
      if (row_counts_[j] == 0) finish(owner[j], j);
    }
    for (int p = 0; p < length(received_); ++p) nodes_.pause(p, false);
    return nodes_.run([this](int p) { return step(p); });
  }

 private:
  using Source = std::tuple<double, Index, Count>;  // its priority, column and first entry here
  using Sources = std::priority_queue<Source, std::vector<Source>, std::greater<>>;

  bool step(int p) {
    Sources& received = received_[p];
    if (priority_.empty()) {
      const ModelNodes::Letter source = nodes_.receive(p);
      apply(p, source.column, source.entry);
    } else if (received.empty() || nodes_.has_message(p)) {
      const ModelNodes::Letter source = nodes_.receive(p);
      received.emplace(priority_[source.column], source.column, source.entry);
      nodes_.work(p, prices_.index_step * 2 * static_cast<int>(std::bit_width(received.size())));
    } else {
      const auto [priority, column, entry] = received.top();
      received.pop();
      apply(p, column, entry);
    }
    return !received.empty();
  }

  void apply(int p, Index k, Count entry) {
    double seconds = prices_.index_step * pattern_.size(k) + prices_.loop_setup;
    for (; entry != EntriesByNode::none; entry = entries_.after(entry)) {
      seconds += cmod_[entry];
      if (--unapplied_[pattern_.indices[entry]] > 0) continue;
      nodes_.work(p, std::exchange(seconds, 0));
      finish(p, pattern_.indices[entry]);
    }
    nodes_.work(p, seconds);
  }

  void finish(int p, Index j) {
    const Count words = 2 * Count{pattern_.size(j)};
    nodes_.work(p, costs_[j].divide +
                       prices_.of({.index_steps = words, .word_copies = words, .loop_setups = 2}));
    for (const auto [node, first] : entries_.sort(j, [&](Index row) { return owner_[row]; })) {
      nodes_.send(p, node, costs_[j], j, first);
    }
  }

  const Lists& pattern_;
  sim::Prices prices_;
  std::vector<ColumnCosts> costs_;
  ModelNodes nodes_;
  EntriesByNode entries_;
  std::vector<float> cmod_;  ///< the seconds of each entry's
  std::vector<Index> row_counts_, unapplied_;
  std::vector<Sources> received_;
  std::span<const Index> owner_;
  std::span<const double> priority_;
};

}  // namespace

FactorModel fan_out_model(const MappingProblem& problem) { return FanOutModel(problem); }

}  // namespace sparsecube
