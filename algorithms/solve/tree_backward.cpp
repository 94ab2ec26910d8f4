// The thesis prints EBBS for one column a node. With many, a child's node is sent only the values
// of those ancestors that it has not yet seen.
#include <unordered_map>

#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

struct Descent {
  explicit Descent(const Layout& layout)
      : children(group_by(layout.parent, layout.columns())), unseen(layout.columns()) {
    std::vector<int> seen_by(layout.columns(), -1);
    for (int node = 0; node < layout.nodes; ++node) {
      const std::vector<Index>& columns = layout.shares[node].columns;
      for (auto j = columns.rbegin(); j != columns.rend(); ++j) {
        seen_by[*j] = node;
        for (Index k = layout.parent[*j]; k != no_parent && seen_by[k] != node;
             k = layout.parent[k]) {
          seen_by[k] = node;
          ++unseen[*j];
        }
      }
    }
  }

  Lists children;
  /// How many of a column's ancestors, from its parent up, its owner has not seen when its turn
  /// comes.
  std::vector<Index> unseen;
};

class TreeBackward {
 public:
  TreeBackward(sim::Node& node, const LocalFactor& factor, const Descent& descent)
      : node_(node),
        factor_(factor),
        layout_(factor.layout()),
        descent_(descent),
        values_(node.open_channel()),
        known_(node, factor, /*tests=*/1),
        memory_(node.hold({2 * Count{layout_.columns()}, layout_.columns()})) {}

  void solve(std::span<double> x) {
    for (Index c = factor_.columns() - 1; c >= 0; --c) {
      const Index j = factor_.share().columns[c];
      node_.label(j);
      if (descent_.unseen[j] > 0) receive_ancestors(j);
      x[c] = known_.solve(c, x[c], [&](Index slot) {
        known_.set(slot, ancestors_.at(factor_.share().rows[slot]));
      });
      ancestors_[j] = x[c];
      const std::span<const Index> children = descent_.children[j];
      node_.charge({.index_steps = 2 * Count{length(children)}, .loop_setups = 1});
      for (auto child = children.rbegin(); child != children.rend(); ++child) {
        if (descent_.unseen[*child] > 0) send_ancestors(*child);
      }
    }
  }

 private:
  void send_ancestors(Index child) {
    sim::Payload values;
    for (Index k = child; length(values.reals) < descent_.unseen[child];) {
      k = layout_.parent[k];
      values.integers.push_back(k);
      values.reals.push_back(ancestors_.at(k));
    }
    charge_packing(values);
    node_.send(layout_.owner(child), {values_, child}, std::move(values));
  }

  void receive_ancestors(Index j) {
    const sim::Payload values = node_.receive({values_, j}).payload;
    for (Index p = 0; p < length(values.reals); ++p)
      ancestors_[values.integers[p]] = values.reals[p];
    charge_packing(values);
  }

  void charge_packing(const sim::Payload& values) {
    const Count size = length(values.reals);
    node_.charge({.index_steps = size, .word_copies = size, .loop_setups = 1});
  }

  sim::Node& node_;
  const LocalFactor& factor_;
  const Layout& layout_;
  const Descent& descent_;
  sim::Channel values_;
  KnownValues known_;
  /// The thesis's vector x, of which the host stores only the entries that this node has seen.
  std::unordered_map<Index, double> ancestors_;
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
