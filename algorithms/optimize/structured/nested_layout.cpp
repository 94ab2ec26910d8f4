// The unknowns of the augmented system are numbered with the program's columns before its rows.
#include "algorithms/optimize/structured/nested_layout.hpp"

#include <algorithm>

#include "algorithms/optimize/structured/block_analysis.hpp"
#include "algorithms/optimize/structured/block_tree.hpp"
#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {
namespace {

/// [-Q Aᵀ; A 0]
SymmetricMatrix constant_part(const Program& program) {
  const Index columns = program.columns();
  SparseMatrix lower{.rows = columns + program.rows()};
  const auto append = [&lower](const SparseMatrix& part, Index j, Index offset, double sign) {
    if (j >= part.columns()) return;
    for (const Index i : part.rows_of(j)) lower.pattern.indices.push_back(offset + i);
    for (const double value : part.values_of(j)) lower.values.push_back(sign * value);
  };
  for (Index j = 0; j < lower.rows; ++j) {
    append(program.quadratic.lower, j, 0, -1);
    append(program.matrix, j, columns, 1);
    lower.pattern.end_list();
  }
  return {std::move(lower)};
}

/// Each block's unknowns, in the order of elimination. Those that deeper blocks update come last,
/// since the updates make them dense.
Lists order_by_blocks(const SystemProblem& problem, const Graph& graph,
                      const std::vector<Index>& block_of, Index blocks) {
  const Ownership members(block_of, blocks);
  BlockOrderer orderer(problem);
  Lists order;
  for (Index block = 0; block < blocks; ++block) {
    const std::span<const Index> unknowns = members.of_node[block];
    Graph inside;
    for (const Index k : unknowns) {
      for (const Index i : graph[k]) {
        if (block_of[i] == block) inside.indices.push_back(members.local[i]);
      }
      inside.end_list();
    }
    for (const Index k : orderer.order(inside)) order.indices.push_back(unknowns[k]);
    std::stable_partition(order.indices.begin() + order.entries(), order.indices.end(),
                          [&](Index k) {
                            return std::none_of(graph[k].begin(), graph[k].end(),
                                                [&](Index i) { return block_of[i] < block; });
                          });
    order.end_list();
  }
  return order;
}

/// The whole system, in elimination order.
struct OrderedSystem {
  Lists unknowns;  ///< of each block
  SymmetricMatrix matrix;
  Lists pattern;

  ColumnRange columns_of(Index block) const {
    return {static_cast<Index>(unknowns.pointers[block]),
            static_cast<Index>(unknowns.pointers[block + 1])};
  }
};

OrderedSystem order_system(const SystemProblem& problem, const BlockTree& tree,
                           std::vector<Index> block_of) {
  block_of.insert(block_of.end(), tree.block_of_row.begin(), tree.block_of_row.end());
  OrderedSystem system{.matrix = constant_part(problem.program)};
  system.unknowns =
      order_by_blocks(problem, graph_of(system.matrix), block_of, length(tree.parent));
  system.matrix = permute(system.matrix, system.unknowns.indices);
  system.pattern = admitted_pattern(graph_of(system.matrix), problem.hooks);
  return system;
}

std::vector<double> work_of_blocks(const OrderedSystem& system) {
  std::vector<double> work(system.unknowns.count());
  for (Index block = 0; block < length(work); ++block) {
    const auto [first, end] = system.columns_of(block);
    for (Index j = first; j < end; ++j) work[block] += column_operations(system.pattern.size(j));
  }
  return work;
}

class ShareCutter {
 public:
  ShareCutter(const OrderedSystem& system, const Partition& partition)
      : system_(system), partition_(partition), slot_(system.pattern.count()) {
    std::vector<Index> sole_node;
    for (const sim::Group group : partition.groups) {
      sole_node.push_back(group.size == 1 ? group.first : -1);
    }
    own_blocks_ = group_by(sole_node, partition.nodes());
  }

  NestedShare cut(int node) {
    NestedShare share;
    for (const Index block : own_blocks_[node]) take(block, share);
    share.own_subtrees = {0, length(share.factor.columns)};
    for (const Index block : partition_.shared_blocks[node]) {
      const ColumnRange columns = take(block, share);
      if (columns.first < columns.end) share.shared.push_back({partition_.groups[block], columns});
    }
    share.factor.rows = share.factor.columns;
    share.matrix.rows = length(share.factor.columns);
    for (const Index j : share.factor.columns) add_column(j, node, share);
    return share;
  }

 private:
  ColumnRange take(Index block, NestedShare& share) {
    std::vector<Index>& columns = share.factor.columns;
    const Index before = length(columns);
    const auto [first, end] = system_.columns_of(block);
    for (Index j = first; j < end; ++j) {
      slot_[j] = length(columns);
      columns.push_back(j);
    }
    return {before, length(columns)};
  }

  void add_column(Index j, int node, NestedShare& share) const {
    const Index columns = length(partition_.block_of_column);
    const Index unknown = system_.unknowns.indices[j];
    const bool is_row = unknown >= columns;
    const Distribution& distribution = *partition_.distribution;
    const Ownership& owners = is_row ? distribution.rows : distribution.columns;
    const Index k = is_row ? unknown - columns : unknown;
    share.signs.push_back(is_row ? 1 : -1);
    share.places.push_back(owners.owner[k] == node ? owners.local[k] : NestedShare::copy);

    share.factor.slots.indices.push_back(slot_[j]);
    for (const Index i : system_.pattern[j]) share.factor.slots.indices.push_back(slot_[i]);
    share.factor.slots.end_list();

    if (owners.owner[k] == node) {
      const SparseMatrix& lower = system_.matrix.lower;
      for (const Index i : lower.rows_of(j)) share.matrix.pattern.indices.push_back(slot_[i]);
      for (const double value : lower.values_of(j)) share.matrix.values.push_back(value);
    }
    share.matrix.pattern.end_list();
  }

  const OrderedSystem& system_;
  const Partition& partition_;
  Lists own_blocks_;
  std::vector<Index> slot_;  ///< of each column, on the node that is being cut
};

}  // namespace

NestedLayout lay_out_nested(const SystemProblem& problem, BlockTree tree) {
  const int nodes = problem.computer.nodes();
  std::vector<Index> block_of_column = blocks_of_columns(problem.program, tree);
  const OrderedSystem system = order_system(problem, tree, block_of_column);
  std::vector<sim::Group> groups = place_blocks(tree.parent, work_of_blocks(system), nodes);

  NestedLayout layout{.partition = {std::move(tree), std::move(block_of_column), std::move(groups)},
                      .factor_nonzeros = system.pattern.entries(),
                      .factor_operations = factor_operations(system.pattern)};
  ShareCutter cutter(system, layout.partition);
  for (int node = 0; node < nodes; ++node) layout.shares.push_back(cutter.cut(node));
  return layout;
}

}  // namespace sparsecube
