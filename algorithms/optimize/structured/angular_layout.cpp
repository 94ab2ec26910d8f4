#include "algorithms/optimize/structured/angular_layout.hpp"

#include <algorithm>

#include "algorithms/optimize/structured/block_analysis.hpp"
#include "algorithms/optimize/structured/block_tree.hpp"
#include "algorithms/sparse/elimination.hpp"

namespace sparsecube {
namespace {

/// Cuts blocks out of the matrix and analyses them. They keep the program's numbers for their rows
/// and columns, since their nodes are not yet known.
class BlockCutter {
 public:
  BlockCutter(const SystemProblem& problem, const BlockTree& tree, std::span<const Index> columns)
      : problem_(problem),
        tree_(tree),
        root_(length(tree.parent) - 1),
        rows_(tree.block_of_row, root_ + 1),
        columns_(group_by(columns, root_ + 1)),
        orderer_(problem) {
    const Count linking = length(linking_rows());
    const int copies = std::clamp(root_, 1, problem.computer.nodes());
    factor_entries_ = copies * linking * (linking - 1) / 2;
  }

  std::span<const Index> linking_rows() const { return rows_.of_node[root_]; }

  AngularBlock cut(Index k) {
    AngularBlock block;
    block.columns.assign(columns_[k].begin(), columns_[k].end());
    std::vector<Entry> own;
    std::vector<Entry> linking;
    const SparseMatrix& matrix = problem_.program.matrix;
    for (Index c = 0; c < length(block.columns); ++c) {
      const Index j = block.columns[c];
      for (Index p = 0; p < matrix.pattern.size(j); ++p) {
        const Index i = matrix.rows_of(j)[p];
        (tree_.block_of_row[i] == root_ ? linking : own)
            .push_back({rows_.local[i], c, matrix.values_of(j)[p]});
      }
    }
    set_own_rows(block, k == root_ ? std::span<const Index>() : rows_.of_node[k], std::move(own));
    set_links(block, std::move(linking));
    return block;
  }

 private:
  void set_own_rows(AngularBlock& block, std::span<const Index> rows, std::vector<Entry> entries) {
    const Index columns = length(block.columns);
    const Graph graph = graph_of(normal_matrix(assemble(length(rows), columns, entries), 0));
    const Permutation& order = orderer_.order(graph);
    const Permutation position = inverse(order);
    for (const Index i : order) block.rows.push_back(rows[i]);
    for (Entry& entry : entries) entry.row = position[entry.row];
    block.a = assemble(length(rows), columns, entries);
    block.a_transposed = transpose(block.a);
    const Lists pattern = admitted_pattern(permute(graph, order), problem_.hooks, factor_entries_);
    factor_entries_ += pattern.entries();
    block.factor = whole_factor(pattern);
  }

  static void set_links(AngularBlock& block, std::vector<Entry> entries) {
    std::vector<Index>& links = block.links;
    for (const Entry& entry : entries) {
      links.push_back(entry.row);
      if (block.linked.empty() || block.linked.back() != entry.column) {
        block.linked.push_back(entry.column);
      }
    }
    std::sort(links.begin(), links.end());
    links.erase(std::unique(links.begin(), links.end()), links.end());
    for (Entry& entry : entries) {
      const auto link = std::lower_bound(links.begin(), links.end(), entry.row) - links.begin();
      entry = {entry.column, static_cast<Index>(link), entry.value};
    }
    block.b_transposed = assemble(length(block.columns), length(links), entries);
  }

  const SystemProblem& problem_;
  const BlockTree& tree_;
  Index root_;
  Ownership rows_;  ///< by blocks in place of nodes
  Lists columns_;
  BlockOrderer orderer_;
  Count factor_entries_ = 0;  ///< so far, with each working node's copy of the Schur complement
};

/// The factorization, a solve for each link, and the four solves of an iteration.
double operations_of(const AngularBlock& block) {
  const Lists& slots = block.factor.slots;
  double work = 0;
  for (Index j = 0; j < slots.count(); ++j) work += column_operations(slots.size(j) - 1);
  const double solve = 2.0 * slots.entries();
  return work + length(block.links) * (solve + 3.0 * block.b_transposed.nonzeros()) +
         4 * (solve + 2.0 * block.a.nonzeros());
}

}  // namespace

Index column_across_blocks(const SparseMatrix& matrix, const BlockTree& tree) {
  const Index root = length(tree.parent) - 1;
  for (Index j = 0; j < matrix.columns(); ++j) {
    Index block = root;
    for (const Index i : matrix.rows_of(j)) {
      const Index other = tree.block_of_row[i];
      if (block != root && other != root && other != block) return j;
      block = std::min(block, other);
    }
  }
  return -1;
}

AngularLayout lay_out_angular(const SystemProblem& problem, BlockTree tree) {
  std::vector<Index> block_of_column = blocks_of_columns(problem.program, tree);
  BlockCutter cutter(problem, tree, block_of_column);
  std::vector<AngularBlock> blocks;
  std::vector<double> work;
  work.reserve(tree.parent.size());
  for (Index k = 0; k < length(tree.parent); ++k) {
    work.push_back(operations_of(blocks.emplace_back(cutter.cut(k))));
  }
  std::vector<sim::Group> groups = place_blocks(tree.parent, work, problem.computer.nodes());

  AngularLayout layout{{std::move(tree), std::move(block_of_column), std::move(groups)},
                       std::move(blocks)};
  const auto& [rows, columns] = *layout.partition.distribution;
  std::vector<Index> owners;
  for (AngularBlock& block : layout.blocks) {
    for (Index& i : block.rows) i = rows.local[i];
    for (Index& j : block.columns) j = columns.local[j];
    owners.push_back(layout.partition.groups[owners.size()].first);
  }
  for (const Index i : cutter.linking_rows()) layout.linking_rows.push_back(rows.local[i]);
  layout.blocks_of_node = group_by(owners, problem.computer.nodes());
  layout.working_nodes = *std::max_element(owners.begin(), owners.end()) + 1;
  return layout;
}

}  // namespace sparsecube
