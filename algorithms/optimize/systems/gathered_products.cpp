#include "algorithms/optimize/systems/gathered_products.hpp"

#include "algorithms/optimize/entries.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

/// One node's sparse vectors for each product. Their indices point into a gathered vector.
struct ProductShare {
  SparseMatrix rows;
  SparseMatrix columns;
  SparseMatrix quadratic;
};

SparseMatrix for_gathered_vector(const SparseMatrix& a, std::span<const Index> columns,
                                 const Ownership& operand) {
  SparseMatrix part{.rows = a.rows};
  for (const Index j : columns) append_column(part, a.rows_of(j), a.values_of(j));
  for (Index& i : part.pattern.indices) i = operand.gathered(i);
  return part;
}

class GatheredProducts final : public Products {
 public:
  GatheredProducts(sim::Node& node, const ProductShare& share) : node_(node), share_(share) {
    const Count entries =
        share.rows.nonzeros() + share.columns.nonzeros() + share.quadratic.nonzeros();
    const Count lists = share.rows.columns() + share.columns.columns() + share.quadratic.columns();
    memory_ = node.hold({entries + lists, entries + std::max(share.rows.rows, share.columns.rows)});
  }

  void multiply(std::span<const double> x, std::span<double> result) override {
    inner_products("matvec", share_.rows, x, result);
  }
  void multiply_transposed(std::span<const double> y, std::span<double> result) override {
    inner_products("matvec_transposed", share_.columns, y, result);
  }
  void multiply_quadratic(std::span<const double> x, std::span<double> result) override {
    inner_products("matvec_quadratic", share_.quadratic, x, result);
  }

 private:
  void inner_products(std::string_view phase, const SparseMatrix& vectors,
                      std::span<const double> own, std::span<double> result) {
    node_.enter_phase(phase);
    const std::vector<double> whole =
        sim::all_gather(node_, {.reals = {own.begin(), own.end()}}).reals;
    const double* value = vectors.values.data();
    for (Index k = 0; k < vectors.columns(); ++k) {
      double sum = 0;
      for (const Index i : vectors.rows_of(k)) sum += *value++ * whole[i];
      result[k] = sum;
    }
    node_.charge({.indexed_multiply_adds = vectors.nonzeros(),
                  .word_copies = length(own) + vectors.columns(),
                  .loop_setups = vectors.columns() + 1});
  }

  sim::Node& node_;
  const ProductShare& share_;
  sim::Reservation memory_;
};

}  // namespace

MakeProducts gathered_products(const Program& program, const Distribution& distribution) {
  const auto& [rows, columns] = distribution;
  const SparseMatrix by_row = transpose(program.matrix);
  const SparseMatrix quadratic = both_triangles(program.quadratic);
  auto shares = std::make_shared<std::vector<ProductShare>>(rows.of_node.count());
  for (int node = 0; node < length(*shares); ++node) {
    ProductShare& share = (*shares)[node];
    share.rows = for_gathered_vector(by_row, rows.of_node[node], columns);
    share.columns = for_gathered_vector(program.matrix, columns.of_node[node], rows);
    if (program.is_quadratic()) {
      share.quadratic = for_gathered_vector(quadratic, columns.of_node[node], columns);
    }
  }
  return [shares](sim::Node& node) {
    return std::make_unique<GatheredProducts>(node, (*shares)[node.id()]);
  };
}

}  // namespace sparsecube
