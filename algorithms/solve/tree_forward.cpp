// The thesis prints EBFS for one column a node. With many, a node sends its parent only the updates
// for the rows below its own next column on the way to the root, and keeps the rest for that
// column. It takes its columns as their children finish, so that branches proceed side by side.
#include <algorithm>
#include <queue>

#include "algorithms/factor/column_work.hpp"
#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/own_ancestors.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

/// Two figures for each column, of which a node reads those of its own.
struct TreeEdges {
  explicit TreeEdges(const Layout& layout)
      : children(layout.columns()), rows_to_send(layout.columns()) {
    const std::vector<Index> next_own = next_own_ancestors(layout);
    for (Index j = 0; j < layout.columns(); ++j) {
      const std::span<const Index> rows = layout.pattern[j];
      rows_to_send[j] = static_cast<Index>(std::lower_bound(rows.begin(), rows.end(), next_own[j]) -
                                           rows.begin());
      if (!rows.empty()) ++children[layout.parent[j]];
    }
  }

  std::vector<Index> children;
  std::vector<Index> rows_to_send;
};

class TreeForward {
 public:
  TreeForward(sim::Node& node, const LocalFactor& factor, const TreeEdges& edges)
      : node_(node),
        factor_(factor),
        share_(factor.share()),
        edges_(edges),
        updates_(node.open_channel()),
        u_(share_.rows.size()),
        memory_(node.hold({3 * Count{factor.columns()}, length(u_)})) {
    node.charge({.word_copies = length(u_), .loop_setups = 1});
  }

  void solve(std::span<double> y) {
    for (Index c = 0; c < factor_.columns(); ++c) {
      unfinished_children_.push_back(edges_.children[share_.columns[c]]);
      if (unfinished_children_[c] == 0) ready_.push(c);
    }
    node_.charge(work_of::scan(factor_.layout().columns()) +
                 sim::Work{.index_steps = 2 * Count{factor_.columns()}, .loop_setups = 1});
    for (Index left = factor_.columns(); left > 0; --left) {
      while (ready_.empty()) receive_update();
      const Index c = ready_.top();
      ready_.pop();
      solve_column(c, y[c]);
    }
  }

 private:
  void solve_column(Index c, double& y) {
    const Index j = share_.columns[c];
    const std::span<const Index> slots = share_.slots[c];
    node_.label(j);
    y = substitute(node_, y, u_[slots[0]], factor_.column(c)[0]);
    const Index first_kept = 1 + edges_.rows_to_send[j];
    if (first_kept > 1) {
      update(c, y, 1, first_kept);
      send_to_parent(j, slots.subspan(1, first_kept - 1));
    } else if (slots.size() > 1) {
      count_finished_child(share_.column_at[slots[1]]);
    }
    update(c, y, first_kept, length(slots));
  }

  void receive_update() {
    node_.label(sim::no_label);
    const sim::Message message = node_.receive_any(updates_);
    const Index c = share_.local_column(message.tag.index);
    node_.label(message.tag.index);
    add_update(share_.slots[c], message.payload);
    count_finished_child(c);
  }

  void count_finished_child(Index c) {
    node_.charge({.index_steps = 3});
    if (--unfinished_children_[c] == 0) ready_.push(c);
  }

  void update(Index c, double value, Index first, Index end) {
    const std::span<const Index> slots = share_.slots[c];
    const std::span<const double> column = factor_.column(c);
    for (Index place = first; place < end; ++place) {
      u_[slots[place]] += column[place] * value;
      sim::mention(node_, share_.rows[slots[place]], u_[slots[place]]);
    }
    node_.charge({.indexed_multiply_adds = end - first, .index_steps = 2, .loop_setups = 1});
    sim::note(node_, "update");
  }

  void send_to_parent(Index j, std::span<const Index> slots) {
    sim::Payload update;
    for (const Index slot : slots) {
      update.integers.push_back(share_.rows[slot]);
      update.reals.push_back(std::exchange(u_[slot], 0));
    }
    node_.charge({.word_copies = 3 * Count{length(slots)}, .loop_setups = 1});
    const Index parent = factor_.layout().parent[j];
    node_.send(factor_.layout().owner(parent), {updates_, parent}, std::move(update));
  }

  /// A child's rows are all among those of its parent, whose slots these are.
  void add_update(std::span<const Index> slots, const sim::Payload& update) {
    auto slot = slots.begin();
    for (Index p = 0; p < length(update.reals); ++p) {
      while (share_.rows[*slot] < update.integers[p]) ++slot;
      u_[*slot] += update.reals[p];
    }
    node_.charge(sim::Work{.indexed_multiply_adds = length(update.reals), .loop_setups = 1} +
                 work_of::merge(slot - slots.begin() + 1));
  }

  sim::Node& node_;
  const LocalFactor& factor_;
  const Share& share_;
  const TreeEdges& edges_;
  sim::Channel updates_;
  std::vector<double> u_;
  std::vector<Index> unfinished_children_;
  std::priority_queue<Index, std::vector<Index>, std::greater<>> ready_;
  sim::Reservation memory_;
};

}  // namespace

SolveStep prepare_tree_forward(const Layout& layout) {
  return
      [edges = TreeEdges(layout)](sim::Node& node, const LocalFactor& factor, std::span<double> y) {
        TreeForward(node, factor, edges).solve(y);
      };
}

}  // namespace sparsecube
