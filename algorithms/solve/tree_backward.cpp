// The thesis prints EBBS for one column a node. With many, it is the mirror image of EBFS. A
// child's node is sent the values from the parent up to its own next column on the way to the root,
// since it has all from there on. It takes its columns as their parents finish, so that branches
// proceed side by side.
#include <queue>
#include <unordered_map>

#include "algorithms/factor/column_work.hpp"
#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/own_ancestors.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

struct Descent {
  explicit Descent(const Layout& layout)
      : children(group_by(layout.parent, layout.columns())), next_own(next_own_ancestors(layout)) {}

  Lists children;
  std::vector<Index> next_own;
};

class TreeBackward {
 public:
  TreeBackward(sim::Node& node, const LocalFactor& factor, const Descent& descent)
      : node_(node),
        factor_(factor),
        share_(factor.share()),
        layout_(factor.layout()),
        descent_(descent),
        values_(node.open_channel()),
        known_(node, factor, /*tests=*/1),
        memory_(node.hold({2 * Count{layout_.columns()}, layout_.columns()})) {}

  void solve(std::span<double> x) {
    for (const Index j : share_.columns) {
      if (layout_.parent[j] == no_parent) ready_.push(j);
    }
    node_.charge(work_of::scan(layout_.columns()) + sim::Work{.loop_setups = 1});
    for (Index left = factor_.columns(); left > 0; --left) {
      // Other nodes wait for the columns near the root, so those go before the node's subtrees.
      while (ready_.empty() || node_.has_message(values_)) receive_ancestors();
      const Index j = ready_.top();
      ready_.pop();
      solve_column(j, x[share_.local_column(j)]);
    }
  }

 private:
  void solve_column(Index j, double& x) {
    node_.label(j);
    x = known_.solve(share_.local_column(j), x,
                     [&](Index slot) { known_.set(slot, ancestors_.at(share_.rows[slot])); });
    ancestors_[j] = x;
    const std::span<const Index> children = descent_.children[j];
    node_.charge({.index_steps = 2 + 3 * Count{length(children)}, .loop_setups = 1});
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
      if (layout_.owner(*child) == node_.id()) {
        ready_.push(*child);
      } else {
        send_ancestors(*child);
      }
    }
  }

  void send_ancestors(Index child) {
    sim::Payload values;
    for (Index k = layout_.parent[child]; k != no_parent && k != descent_.next_own[child];
         k = layout_.parent[k]) {
      values.integers.push_back(k);
      values.reals.push_back(ancestors_.at(k));
    }
    node_.charge(work_of::pick(length(values.reals)));
    node_.send(layout_.owner(child), {values_, child}, std::move(values));
  }

  void receive_ancestors() {
    node_.label(sim::no_label);
    const sim::Message message = node_.receive_any(values_);
    const auto& [rows, values] = message.payload;
    node_.label(message.tag.index);
    for (Index p = 0; p < length(rows); ++p) ancestors_[rows[p]] = values[p];
    node_.charge(work_of::pick(length(rows)));
    ready_.push(message.tag.index);
  }

  sim::Node& node_;
  const LocalFactor& factor_;
  const Share& share_;
  const Layout& layout_;
  const Descent& descent_;
  sim::Channel values_;
  KnownValues known_;
  /// The thesis's vector x, of which the host stores only the entries that this node has seen.
  std::unordered_map<Index, double> ancestors_;
  std::priority_queue<Index> ready_;  ///< own columns whose parents are solved, the last first
  sim::Reservation memory_;
};

}  // namespace

SolveStep prepare_tree_backward(const Layout& layout) {
  return
      [descent = Descent(layout)](sim::Node& node, const LocalFactor& factor, std::span<double> x) {
        TreeBackward(node, factor, descent).solve(x);
      };
}

}  // namespace sparsecube
