#include "algorithms/optimize/structured/partition.hpp"

#include <algorithm>

#include "algorithms/factor/column_work.hpp"

namespace sparsecube {
namespace {

Ownership owned_by_first_nodes(std::vector<Index> blocks, const Partition& partition) {
  for (Index& block : blocks) block = partition.groups[block].first;
  return {std::move(blocks), partition.nodes()};
}

/// A node's slots for a vector: the entries that it owns, then its copies of other nodes' entries.
struct Slots {
  struct Shared {
    sim::Group group;
    std::vector<Index> slots;
  };
  Index count = 0;
  std::vector<Shared> shared;  ///< deepest first
};

/// Numbers the rows, or the columns, for one node after another.
class SlotNumbering {
 public:
  SlotNumbering(const Partition& partition, std::span<const Index> blocks, const Ownership& owners)
      : partition_(partition),
        owners_(owners),
        members_(group_by(blocks, length(partition.groups))),
        slot_(blocks.size()) {}

  Slots turn_to(int node) {
    Slots slots;
    for (const Index k : owners_.of_node[node]) slot_[k] = slots.count++;
    for (const Index block : partition_.shared_blocks[node]) {
      if (members_.size(block) == 0) continue;
      Slots::Shared& shared = slots.shared.emplace_back(Slots::Shared{partition_.groups[block]});
      for (const Index k : members_[block]) {
        if (shared.group.first != node) slot_[k] = slots.count++;
        shared.slots.push_back(slot_[k]);
      }
    }
    return slots;
  }

  Index operator[](Index k) const { return slot_[k]; }

 private:
  const Partition& partition_;
  const Ownership& owners_;
  Lists members_;
  std::vector<Index> slot_;
};

struct ProductShare {
  Slots rows, columns;
  SparseMatrix a;
  SymmetricMatrix q;
};

/// An entry goes to the owner of the deeper of its two blocks, which also works on the other.
std::vector<std::vector<Entry>> entries_by_node(const SparseMatrix& matrix,
                                                std::span<const Index> block_of_row,
                                                const Partition& partition) {
  std::vector<std::vector<Entry>> entries(partition.nodes());
  for (Index j = 0; j < matrix.columns(); ++j) {
    for (Index p = 0; p < matrix.pattern.size(j); ++p) {
      const Index i = matrix.rows_of(j)[p];
      const Index deeper = std::min(block_of_row[i], partition.block_of_column[j]);
      entries[partition.groups[deeper].first].push_back({i, j, matrix.values_of(j)[p]});
    }
  }
  return entries;
}

std::vector<ProductShare> product_shares(const Program& program, const Partition& partition) {
  SlotNumbering row_slot(partition, partition.tree.block_of_row, partition.distribution->rows);
  SlotNumbering column_slot(partition, partition.block_of_column, partition.distribution->columns);
  auto a = entries_by_node(program.matrix, partition.tree.block_of_row, partition);
  auto q = entries_by_node(program.quadratic.lower, partition.block_of_column, partition);

  std::vector<ProductShare> shares(partition.nodes());
  for (int node = 0; node < partition.nodes(); ++node) {
    ProductShare& share = shares[node];
    share.rows = row_slot.turn_to(node);
    share.columns = column_slot.turn_to(node);
    for (Entry& entry : a[node]) {
      entry = {row_slot[entry.row], column_slot[entry.column], entry.value};
    }
    for (Entry& entry : q[node]) {
      const Index i = column_slot[entry.row];
      const Index j = column_slot[entry.column];
      entry = {std::max(i, j), std::min(i, j), entry.value};
    }
    share.a = assemble(share.rows.count, share.columns.count, a[node]);
    share.q = {assemble(share.columns.count, share.columns.count, q[node])};
  }
  return shares;
}

class BlockProducts : public Products {
 public:
  BlockProducts(sim::Node& node, const ProductShare& share) : node_(node), share_(share) {
    const Count entries = share.a.nonzeros() + share.q.lower.nonzeros();
    memory_ = node.hold(
        {entries + share.columns.count, entries + share.rows.count + share.columns.count});
  }

  void multiply(std::span<const double> x, std::span<double> result) override {
    node_.enter_phase("matvec");
    const std::vector<double> operand = with_copies(share_.columns, x);
    charge_product(share_.a.nonzeros(), share_.rows);
    sum_on_owners(share_.rows, sparsecube::multiply(share_.a, operand), result);
  }

  void multiply_transposed(std::span<const double> y, std::span<double> result) override {
    node_.enter_phase("matvec_transposed");
    const std::vector<double> operand = with_copies(share_.rows, y);
    charge_product(share_.a.nonzeros(), share_.columns);
    sum_on_owners(share_.columns, sparsecube::multiply_transposed(share_.a, operand), result);
  }

  void multiply_quadratic(std::span<const double> x, std::span<double> result) override {
    node_.enter_phase("matvec_quadratic");
    const std::vector<double> operand = with_copies(share_.columns, x);
    charge_product(2 * share_.q.lower.nonzeros(), share_.columns);
    sum_on_owners(share_.columns, sparsecube::multiply(share_.q, operand), result);
  }

 private:
  void charge_product(Count entries, const Slots& result) {
    node_.charge({.indexed_multiply_adds = entries,
                  .word_copies = result.count,
                  .loop_setups = share_.columns.count});
  }

  std::vector<double> gather(std::span<const Index> slots, std::span<const double> vector) {
    std::vector<double> values(slots.size());
    for (Index k = 0; k < length(slots); ++k) values[k] = vector[slots[k]];
    node_.charge(work_of::pick(length(slots)));
    return values;
  }

  void scatter(std::span<const Index> slots, std::span<const double> values,
               std::span<double> vector) {
    for (Index k = 0; k < length(slots); ++k) vector[slots[k]] = values[k];
    node_.charge(work_of::pick(length(slots)));
  }

  std::vector<double> with_copies(const Slots& layout, std::span<const double> own) {
    std::vector<double> all(layout.count);
    std::copy(own.begin(), own.end(), all.begin());
    for (const auto& [group, slots] : layout.shared) {
      if (node_.id() == group.first) {
        sim::broadcast(node_, group.first, {.reals = gather(slots, all)}, group);
      } else {
        scatter(slots, sim::broadcast(node_, group.first, {}, group).reals, all);
      }
    }
    return all;
  }

  void sum_on_owners(const Slots& layout, std::vector<double> all, std::span<double> own) {
    for (const auto& [group, slots] : layout.shared) {
      const std::vector<double> sum =
          sim::reduce(node_, group.first, gather(slots, all), sim::Reduction::sum, group);
      if (node_.id() == group.first) scatter(slots, sum, all);
    }
    std::copy_n(all.begin(), own.size(), own.begin());
  }

  sim::Node& node_;
  const ProductShare& share_;
  sim::Reservation memory_;
};

}  // namespace

Partition::Partition(BlockTree row_blocks, std::vector<Index> column_blocks,
                     std::vector<sim::Group> block_groups)
    : tree(std::move(row_blocks)),
      block_of_column(std::move(column_blocks)),
      groups(std::move(block_groups)),
      shared_blocks(nodes()) {
  for (Index block = 0; block < length(groups); ++block) {
    const sim::Group group = groups[block];
    if (group.size == 1) continue;
    for (int k = 0; k < group.size; ++k) shared_blocks[group.first + k].push_back(block);
  }
  distribution =
      std::make_shared<Distribution>(Distribution{owned_by_first_nodes(tree.block_of_row, *this),
                                                  owned_by_first_nodes(block_of_column, *this)});
}

MakeProducts block_products(const Program& program, const Partition& partition) {
  const auto shares =
      std::make_shared<const std::vector<ProductShare>>(product_shares(program, partition));
  return [shares](sim::Node& node) {
    return std::make_unique<BlockProducts>(node, (*shares)[node.id()]);
  };
}

}  // namespace sparsecube
