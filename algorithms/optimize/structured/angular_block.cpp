#include "algorithms/optimize/structured/angular_block.hpp"

#include <algorithm>

#include "algorithms/factor/column_work.hpp"

namespace sparsecube {
namespace {

/// Calls visit(row, value) for each entry of column j.
template <class Visit>
void for_entries(const SparseMatrix& matrix, Index j, Visit visit) {
  for (Count p = matrix.pattern.pointers[j]; p < matrix.pattern.pointers[j + 1]; ++p) {
    visit(matrix.pattern.indices[p], matrix.values[p]);
  }
}

void add_multiple(SerialFactor::Lanes& to, double factor, const SerialFactor::Lanes& source) {
  for (int lane = 0; lane < SerialFactor::lanes; ++lane) to[lane] += factor * source[lane];
}

sim::Work product_with(const SparseMatrix& matrix) {
  return {.indexed_multiply_adds = matrix.nonzeros(), .loop_setups = matrix.columns()};
}

}  // namespace

BlockSolver::BlockSolver(sim::Node& node, const AngularBlock& block)
    : node_(node), block_(block), factor_(node, block.factor), theta_(block.columns.size()) {
  // The products hold A and B by columns, and this is the copy by rows.
  const Count entries = block.a.nonzeros() + block.b_transposed.nonzeros();
  memory_ = node.hold({entries + length(block.rows), entries + length(theta_)});
}

std::vector<double> BlockSolver::part(std::span<const double> vector,
                                      std::span<const Index> places) const {
  std::vector<double> values(places.size());
  for (Index k = 0; k < length(places); ++k) values[k] = vector[places[k]];
  node_.charge(work_of::pick(length(places)));
  return values;
}

void BlockSolver::form_normal_matrix(std::span<const double> h, std::span<const double> g) {
  for (Index c = 0; c < length(theta_); ++c) theta_[c] = 1 / h[block_.columns[c]];
  sim::Work work{.divides = length(theta_)};
  factor_.load([&](Index j, std::span<double> column) {
    column[j] += g[block_.rows[j]];
    for_entries(block_.a_transposed, j, [&](Index c, double entry) {
      const double scaled = entry * theta_[c];
      work +=
          {.indexed_multiply_adds = 1, .index_steps = block_.a.pattern.size(c), .loop_setups = 1};
      for_entries(block_.a, c, [&](Index i, double other) {
        if (i < j) return;
        column[i] += scaled * other;
        ++work.indexed_multiply_adds;
      });
    });
  });
  node_.charge(work);
}

/// Lane k gets dx = (Θ - Θ·Aᵀ·M⁻¹·A·Θ)·b, on the linked columns, for the row b of link first + k.
void BlockSolver::respond_to_links(Index first, int used, std::span<Lanes> dx,
                                   std::span<Lanes> dy) const {
  std::fill(dy.begin(), dy.end(), Lanes{});
  for (const Index c : block_.linked) dx[c] = {};
  sim::Work work{.word_copies = Count{used} * (length(dy) + length(block_.linked))};
  for (int lane = 0; lane < used; ++lane) {
    for_entries(block_.b_transposed, first + lane, [&](Index c, double entry) {
      const double scaled = dx[c][lane] = theta_[c] * entry;
      for_entries(block_.a, c, [&](Index i, double other) { dy[i][lane] += other * scaled; });
      work += {.indexed_multiply_adds = 1 + block_.a.pattern.size(c), .loop_setups = 1};
    });
  }
  factor_.solve(dy, used);
  for (const Index c : block_.linked) {
    Lanes product{};
    for_entries(block_.a, c, [&](Index i, double entry) { add_multiple(product, entry, dy[i]); });
    add_multiple(dx[c], -theta_[c], product);
    work += {.indexed_multiply_adds = Count{used} * (1 + block_.a.pattern.size(c))};
  }
  node_.charge(work);
}

void BlockSolver::add_schur_columns(Index first, int used, std::span<const Lanes> dx,
                                    PackedTriangle& sum) const {
  const std::vector<Index>& links = block_.links;
  std::array<std::span<double>, SerialFactor::lanes> columns;
  for (int lane = 0; lane < used; ++lane) columns[lane] = sum.column(links[first + lane]);
  sim::Work work{.loop_setups = used};
  for (Index i = first; i < length(links); ++i) {
    Lanes row{};
    for_entries(block_.b_transposed, i,
                [&](Index c, double entry) { add_multiple(row, entry, dx[c]); });
    const int in_triangle = std::min(used, i - first + 1);
    for (int lane = 0; lane < in_triangle; ++lane) {
      columns[lane][links[i] - links[first + lane]] += row[lane];
    }
    work += {.indexed_multiply_adds = Count{in_triangle} * block_.b_transposed.pattern.size(i),
             .index_steps = in_triangle};
  }
  node_.charge(work);
}

void BlockSolver::add_schur_complement(PackedTriangle& sum) const {
  std::vector<Lanes> dx(theta_.size());
  std::vector<Lanes> dy(block_.rows.size());
  for (Index first = 0; first < length(block_.links); first += SerialFactor::lanes) {
    const int used = std::min(SerialFactor::lanes, length(block_.links) - first);
    respond_to_links(first, used, dx, dy);
    add_schur_columns(first, used, dx, sum);
  }
}

void BlockSolver::solve_alone(std::span<double> f, std::span<double> g) const {
  for (Index c = 0; c < length(f); ++c) {
    const double scaled = theta_[c] * f[c];
    for_entries(block_.a, c, [&](Index i, double entry) { g[i] += entry * scaled; });
  }
  factor_.forward({0, factor_.order()}, g);
  factor_.backward(g);
  for (Index c = 0; c < length(f); ++c) {
    double product = -f[c];
    for_entries(block_.a, c, [&](Index i, double entry) { product += entry * g[i]; });
    f[c] = theta_[c] * product;
  }
  node_.charge(product_with(block_.a) += product_with(block_.a));
  node_.charge({.dense_multiply_adds = 2 * Count{length(f)}});
}

void BlockSolver::eliminate(std::span<const double> f, std::span<const double> g,
                            std::span<double> linking) const {
  std::vector<double> dx = part(f, block_.columns);
  std::vector<double> dy = part(g, block_.rows);
  solve_alone(dx, dy);
  for (Index k = 0; k < length(block_.links); ++k) {
    double& side = linking[block_.links[k]];
    for_entries(block_.b_transposed, k, [&](Index c, double entry) { side -= entry * dx[c]; });
  }
  node_.charge(product_with(block_.b_transposed));
}

void BlockSolver::substitute(std::span<double> f, std::span<double> g,
                             std::span<const double> linking) const {
  std::vector<double> dx = part(f, block_.columns);
  std::vector<double> dy = part(g, block_.rows);
  for (Index k = 0; k < length(block_.links); ++k) {
    const double dual = linking[block_.links[k]];
    for_entries(block_.b_transposed, k, [&](Index c, double entry) { dx[c] -= entry * dual; });
  }
  node_.charge(product_with(block_.b_transposed));
  solve_alone(dx, dy);
  for (Index c = 0; c < length(dx); ++c) f[block_.columns[c]] = dx[c];
  for (Index i = 0; i < length(dy); ++i) g[block_.rows[i]] = dy[i];
  node_.charge(work_of::pick(length(dx)) + work_of::pick(length(dy)));
}

}  // namespace sparsecube
