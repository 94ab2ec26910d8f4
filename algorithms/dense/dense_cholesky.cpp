#include "algorithms/dense/dense_cholesky.hpp"

#include <cblas.h>

#include <algorithm>

#include "algorithms/factor/column_work.hpp"
#include "algorithms/sparse/matrix.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

/// A wider panel repeats more work on every node, and a narrower one takes more messages.
constexpr Index solve_panel_width = 24;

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
  node.charge(work_of::cdiv(length(column) - 1));
}

void solve_triangle(sim::Node& node, const PackedTriangle& factor, bool transposed,
                    std::span<double> b) {
  const Index order = factor.order();
  cblas_dtpsv(CblasColMajor, CblasLower, transposed ? CblasTrans : CblasNoTrans, CblasNonUnit,
              order, factor.values.data(), b.data(), 1);
  node.charge(
      {.dense_multiply_adds = factor.entries() - order, .divides = order, .loop_setups = order});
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

DenseCholesky::DenseCholesky(sim::Node& node, Index order, Solves solves)
    : node_(node),
      order_(order),
      solves_(solves),
      width_(solves == Solves::by_panels ? solve_panel_width : order) {
  Count entries = Count{order} * (order + 1) / 2 / node.nodes();
  if (solves == Solves::by_panels || node.id() == 0) {
    for (Index first = 0; first < order; first += width_) {
      entries += triangles_.emplace_back(std::min(width_, order - first)).entries();
    }
  }
  memory_ = node.hold({.reals = entries + order});
}

Index DenseCholesky::first_own_column(Index from) const {
  return from + (node_.id() - from % node_.nodes() + node_.nodes()) % node_.nodes();
}

void DenseCholesky::keep(Index j, std::span<const double> column) {
  if (triangles_.empty()) return;
  const std::span<double> kept = triangles_[j / width_].column(j % width_);
  std::copy_n(column.begin(), kept.size(), kept.begin());
  node_.charge({.word_copies = length(kept), .loop_setups = 1});
}

void DenseCholesky::update_own_columns(Index j, std::span<const double> column) {
  for (Index k = first_own_column(j + 1); k < order_; k += node_.nodes()) {
    const std::span<const double> source = column.subspan(k - j);
    cblas_daxpy(length(source), -source[0], source.data(), 1, wrapped_.column(k).data(), 1);
    node_.charge({.dense_multiply_adds = length(source), .loop_setups = 1});
  }
}

void DenseCholesky::factorize(PackedTriangle wrapped, const DiagonalRule& rule) {
  wrapped_ = std::move(wrapped);
  const int nodes = node_.nodes();
  std::vector<double> original;
  for (Index j = node_.id(); j < order_; j += nodes) original.push_back(wrapped_.column(j)[0]);

  for (Index j = 0; j < order_; ++j) {
    sim::Payload column;
    if (j % nodes == node_.id()) {
      const std::span<double> own = wrapped_.column(j);
      scale_by_diagonal(node_, own, rule(own[0], original[j / nodes]));
      column.reals.assign(own.begin(), own.end());
    }
    column = sim::broadcast(node_, j % nodes, std::move(column));
    update_own_columns(j, column.reals);
    keep(j, column.reals);
  }
}

/// Sums the nodes' terms for a panel, and replaces them by the solution with its triangle.
void DenseCholesky::solve_panel(Index first, bool transposed, std::span<double> terms) const {
  const PackedTriangle& triangle = triangles_[first / width_];
  const std::span<double> part = terms.subspan(first, triangle.order());
  std::vector<double> sum =
      sim::all_reduce(node_, std::vector<double>(part.begin(), part.end()), sim::Reduction::sum);
  solve_triangle(node_, triangle, transposed, sum);
  std::copy(sum.begin(), sum.end(), part.begin());
}

void DenseCholesky::forward_by_panels(std::span<double> terms) const {
  for (Index first = 0; first < order_; first += width_) {
    solve_panel(first, false, terms);
    const Index end = std::min(first + width_, order_);
    for (Index j = first_own_column(first); j < end; j += node_.nodes()) {
      const std::span<const double> below = wrapped_.column(j).subspan(end - j);
      cblas_daxpy(length(below), -terms[j], below.data(), 1, terms.data() + end, 1);
      node_.charge({.dense_multiply_adds = length(below), .loop_setups = 1});
    }
  }
}

void DenseCholesky::backward_by_panels(std::span<double> x) const {
  for (Index first = (order_ - 1) / width_ * width_; first >= 0; first -= width_) {
    const Index end = std::min(first + width_, order_);
    for (Index j = first; j < end; ++j) {
      if (j % node_.nodes() != node_.id()) {
        x[j] = 0;
        continue;
      }
      const std::span<const double> below = wrapped_.column(j).subspan(end - j);
      x[j] -= cblas_ddot(length(below), below.data(), 1, x.data() + end, 1);
      node_.charge({.dense_multiply_adds = length(below), .loop_setups = 1});
    }
    node_.charge({.word_copies = end - first});
    solve_panel(first, true, x);
  }
}

std::vector<double> DenseCholesky::solve(std::vector<double> terms) const {
  if (order_ == 0) return terms;
  if (solves_ == Solves::by_panels) {
    forward_by_panels(terms);
    backward_by_panels(terms);
    return terms;
  }
  std::vector<double> x = sim::reduce(node_, 0, std::move(terms), sim::Reduction::sum);
  if (node_.id() == 0) {
    solve_triangle(node_, triangles_[0], false, x);
    solve_triangle(node_, triangles_[0], true, x);
  }
  return sim::broadcast(node_, 0, {.reals = std::move(x)}).reals;
}

}  // namespace sparsecube
