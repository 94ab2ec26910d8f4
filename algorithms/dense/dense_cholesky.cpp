#include "algorithms/dense/dense_cholesky.hpp"

#include <cblas.h>

#include <algorithm>

#include "algorithms/sparse/matrix.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

PackedTriangle wrapped_part(sim::Node& node, const PackedTriangle& whole, int owner) {
  PackedTriangle part(whole.order(), owner, node.nodes());
  for (Index j = owner; j < whole.order(); j += node.nodes()) {
    std::copy(whole.column(j).begin(), whole.column(j).end(), part.column(j).begin());
  }
  node.charge({.word_copies = part.entries(), .loop_setups = 1});
  return part;
}

void scale_by_diagonal(sim::Node& node, std::span<double> column, double diagonal) {
  column[0] = diagonal;
  for (double& entry : column.subspan(1)) entry /= diagonal;
  node.charge({.divides = length(column) - 1, .square_roots = 1, .loop_setups = 1});
}

/// Subtracts the finished column j from this node's columns to its right.
void update_own_columns(sim::Node& node, PackedTriangle& wrapped, Index j,
                        std::span<const double> finished) {
  const int nodes = node.nodes();
  const Index next = j + 1 + (node.id() - (j + 1) % nodes + nodes) % nodes;
  for (Index k = next; k < wrapped.order(); k += nodes) {
    const std::span<const double> source = finished.subspan(k - j);
    cblas_daxpy(length(source), -source[0], source.data(), 1, wrapped.column(k).data(), 1);
    node.charge({.dense_multiply_adds = length(source), .loop_setups = 1});
  }
}

}  // namespace

PackedTriangle sum_onto_wrapped_columns(sim::Node& node, const PackedTriangle& mine, Index order,
                                        int contributors) {
  const sim::Tag tag{node.open_channel()};
  const int owners = std::min(node.nodes(), order);
  // Each node starts with its neighbour, so that they don't all send to the same one at once.
  for (int step = 1; step <= owners && node.id() < contributors; ++step) {
    const int owner = (node.id() + step) % owners;
    node.send(owner, tag, {.reals = wrapped_part(node, mine, owner).values});
  }
  PackedTriangle sum(order, node.id(), node.nodes());
  for (int step = 1; step <= contributors && node.id() < owners; ++step) {
    const int source = (node.id() % contributors + contributors - step) % contributors;
    const std::vector<double> part = node.receive_from(source, tag).payload.reals;
    std::transform(part.begin(), part.end(), sum.values.begin(), sum.values.begin(), std::plus());
    node.charge({.dense_multiply_adds = sum.entries(), .loop_setups = 1});
  }
  return sum;
}

PackedTriangle dense_cholesky(sim::Node& node, PackedTriangle wrapped, const DiagonalRule& rule) {
  const Index order = wrapped.order();
  std::vector<double> original;
  for (Index j = node.id(); j < order; j += node.nodes()) original.push_back(wrapped.column(j)[0]);

  PackedTriangle factor(node.id() == 0 ? order : 0);
  for (Index j = 0; j < order; ++j) {
    const int owner = j % node.nodes();
    std::vector<double> column;
    if (owner == node.id()) {
      column.assign(wrapped.column(j).begin(), wrapped.column(j).end());
      scale_by_diagonal(node, column, rule(column[0], original[j / node.nodes()]));
    }
    column = sim::broadcast(node, owner, {.reals = std::move(column)}).reals;
    update_own_columns(node, wrapped, j, column);
    if (node.id() == 0) std::copy(column.begin(), column.end(), factor.column(j).begin());
  }
  return factor;
}

void solve_dense(sim::Node& node, const PackedTriangle& factor, std::span<double> b) {
  const Index order = factor.order();
  if (order == 0) return;
  for (const CBLAS_TRANSPOSE transposed : {CblasNoTrans, CblasTrans}) {
    cblas_dtpsv(CblasColMajor, CblasLower, transposed, CblasNonUnit, order, factor.values.data(),
                b.data(), 1);
    node.charge(
        {.dense_multiply_adds = factor.entries() - order, .divides = order, .loop_setups = order});
  }
}

}  // namespace sparsecube
