#include "algorithms/optimize/systems/grid/grid_products.hpp"

#include "algorithms/optimize/entries.hpp"
#include "algorithms/optimize/systems/grid/node_grid.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

/// A's block on each node, in the numbering of its grid row's and its grid column's vectors.
struct Checkerboard {
  Checkerboard(const SparseMatrix& a, const Ownership& rows)
      : grid(rows.of_node.count()), blocks(rows.of_node.count()) {
    std::vector<std::vector<Entry>> entries(blocks.size());
    for_each_entry(a, [&](Index i, Index k, double value) {
      entries[grid.node_at(rows.owner[i], k % grid.columns)].push_back(
          {rows.local[i], k / grid.columns, value});
    });
    for (int node = 0; grid.has(node); ++node) {
      const Index width = (a.columns() + grid.columns - 1 - grid.column_of(node)) / grid.columns;
      blocks[node] = assemble(rows.of_node.size(grid.row_of(node)), width, entries[node]);
    }
  }

  NodeGrid grid;
  std::vector<SparseMatrix> blocks;
};

class GridProducts final : public Products {
 public:
  GridProducts(sim::Node& node, const Checkerboard& board)
      : node_(node),
        id_(node.id()),
        grid_(board.grid),
        block_(board.blocks[id_]),
        turns_(node.open_channel()),
        memory_(node.hold({block_.nonzeros() + block_.columns(),
                           block_.nonzeros() + block_.rows + block_.columns()})) {}

  void multiply(std::span<const double> x, std::span<double> result) override {
    node_.enter_phase("matvec");
    if (!grid_.has(id_)) return;
    for_each_own_part(length(x), [&](int head, Index first, Index stride) {
      sim::Payload part;
      for (Index k = first; k < length(x); k += stride) part.reals.push_back(x[k]);
      node_.send(head, {turns_}, std::move(part));
    });
    sim::Payload part =
        id_ == head() ? node_.receive_from(first(), {turns_}).payload : sim::Payload{};
    part = sim::broadcast(node_, head(), std::move(part), grid_.column_around(id_));
    charge_product(block_.rows);
    const std::vector<double> sum =
        sim::reduce(node_, first(), sparsecube::multiply(block_, part.reals), sim::Reduction::sum,
                    grid_.row_around(id_));
    std::copy_n(sum.begin(), result.size(), result.begin());
  }

  void multiply_transposed(std::span<const double> y, std::span<double> result) override {
    node_.enter_phase("matvec_transposed");
    if (!grid_.has(id_)) return;
    const sim::Payload part =
        sim::broadcast(node_, first(), {.reals = {y.begin(), y.end()}}, grid_.row_around(id_));
    charge_product(block_.columns());
    std::vector<double> sum =
        sim::reduce(node_, head(), sparsecube::multiply_transposed(block_, part.reals),
                    sim::Reduction::sum, grid_.column_around(id_));
    if (id_ == head()) node_.send(first(), {turns_}, {.reals = std::move(sum)});
    for_each_own_part(length(result), [&](int head, Index k, Index stride) {
      for (const double value : node_.receive_from(head, {turns_}).payload.reals)
        result[std::exchange(k, k + stride)] = value;
    });
  }

  void multiply_quadratic(std::span<const double> /*x*/, std::span<double> /*result*/) override {
    throw RunError("the products on a grid are for linear programs");
  }

 private:
  /// The first node of this grid row.
  int first() const { return grid_.row_of(id_); }
  /// The node at which this grid column's part of a vector turns to or from its owner's grid row.
  int head() const {
    return grid_.node_at(grid_.column_of(id_) % grid_.rows, grid_.column_of(id_));
  }

  /// On the first grid column: calls visit(head, first, stride) for each grid column whose part is
  /// among the node's own entries, from `first` at every `stride`.
  template <class Visit>
  void for_each_own_part(Index entries, Visit visit) {
    if (id_ != first()) return;
    const Index parts = (grid_.columns + grid_.rows - 1 - id_) / grid_.rows;
    for (Index k = 0; k < parts; ++k) visit(grid_.node_at(id_, id_ + k * grid_.rows), k, parts);
    node_.charge({.word_copies = entries, .loop_setups = parts});
  }

  void charge_product(Index results) {
    node_.charge({.indexed_multiply_adds = block_.nonzeros(),
                  .word_copies = results,
                  .loop_setups = block_.columns() + 1});
  }

  sim::Node& node_;
  int id_;
  const NodeGrid& grid_;
  const SparseMatrix& block_;
  sim::Channel turns_;
  sim::Reservation memory_;
};

}  // namespace

Ownership columns_on_grid(Index columns, int nodes) {
  const NodeGrid grid(nodes);
  std::vector<Index> owner(columns);
  for (Index k = 0; k < columns; ++k) owner[k] = k % grid.columns % grid.rows;
  return {std::move(owner), nodes};
}

MakeProducts grid_products(const SparseMatrix& a, const Ownership& rows) {
  const auto board = std::make_shared<const Checkerboard>(a, rows);
  return [board](sim::Node& node) { return std::make_unique<GridProducts>(node, *board); };
}

}  // namespace sparsecube
