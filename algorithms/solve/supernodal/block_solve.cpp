#include "algorithms/solve/supernodal/block_solve.hpp"

#include <unordered_map>

#include "algorithms/factor/blocks/kernels.hpp"
#include "algorithms/solve/supernodal/solve_plan.hpp"

namespace sparsecube {
namespace {

/// y[at(i)] -= (a·x)[i] for each row i.
template <class At>
void subtract_columns(const Block& a, const double* x, double* y, At at) {
  for (Index c = 0; c < a.width(); ++c) {
    const double* column = a.column(c);
    const double multiplier = x[c];
    for (Index i = 0; i < a.height(); ++i) y[at(i)] -= column[i] * multiplier;
  }
}

/// y -= aᵀ·z, where z[i] is x[at(i)].
template <class At>
void subtract_inner_products(const Block& a, const double* x, double* y, At at) {
  for (Index c = 0; c < a.width(); ++c) {
    const double* column = a.column(c);
    double sum = 0;
    for (Index i = 0; i < a.height(); ++i) sum += column[i] * x[at(i)];
    y[c] -= sum;
  }
}

class BlockSolve {
 public:
  BlockSolve(sim::Node& node, LocalBlocks& factor, const SolvePlan& plan, std::span<const double> b)
      : node_(node),
        factor_(factor),
        blocks_(factor.layout()),
        plan_(plan),
        own_(plan.nodes[node.id()]),
        sums_(node.open_channel()),
        values_(node.open_channel()),
        x_(b.begin(), b.end()) {
    x_.resize(x_.size() + own_.boundary);
    Count segments = 0;
    for (const SolvePlan::Step& step : own_.steps) segments += length(step.segments);
    memory_.push_back(node.hold({own_.slots.entries() + 4 * segments, own_.boundary}));
    node.charge({.word_copies = own_.boundary, .loop_setups = 1});
  }

  const std::vector<double>& solve() {
    if (plan_.sweep == Sweep::forward) {
      for (Index k = 0; k < length(own_.local_panels); ++k) forward_in_subtree(k);
      plan_.boundaries.forth(node_, x_, x_, Transfer::Mode::add);
      for (const SolvePlan::Step& step : own_.steps) take(step);
    } else {
      for (const SolvePlan::Step& step : own_.steps) take(step);
      plan_.boundaries.back(node_, x_, x_);
      for (Index k = length(own_.local_panels) - 1; k >= 0; --k) backward_in_subtree(k);
    }
    return x_;
  }

 private:
  double* entries_of(Index panel) { return x_.data() + blocks_.panels[panel].vector_offset; }
  void label(Index panel) { node_.label(blocks_.order[blocks_.panels[panel].first]); }

  /// Labels the work on the k-th local panel, charges its product, and returns that block.
  Block local_block(Index k) {
    const Index panel = own_.local_panels[k];
    label(panel);
    const Block below = factor_.below(blocks_.panels[panel].first_piece);
    node_.charge({.index_steps = 2});
    if (below.height() > 0) {
      node_.charge(scattered_products(node_.machine().prices, below.height(), 1, below.width()));
    }
    return below;
  }

  void forward_in_subtree(Index k) {
    const Index panel = own_.local_panels[k];
    const Block below = local_block(k);
    substitute(panel);
    if (node_.skips_arithmetic()) return;
    subtract_columns(below, entries_of(panel), x_.data(),
                     [slots = own_.slots[k]](Index i) { return slots[i]; });
  }

  void backward_in_subtree(Index k) {
    const Index panel = own_.local_panels[k];
    const Block below = local_block(k);
    if (!node_.skips_arithmetic()) {
      subtract_inner_products(below, x_.data(), entries_of(panel),
                              [slots = own_.slots[k]](Index i) { return slots[i]; });
    }
    substitute(panel);
  }

  /// Solves with a panel's diagonal block, or with its transpose.
  void substitute(Index panel) {
    const Block l = factor_.diagonal(panel);
    const Index size = l.width();
    node_.charge({.dense_multiply_adds = Count{size} * (size - 1) / 2,
                  .divides = size,
                  .loop_setups = size});
    if (node_.skips_arithmetic()) return;
    double* x = entries_of(panel);
    const auto same = [](Index i) { return i; };
    for (Index k = 0; k < size; ++k) {
      const Index c = plan_.sweep == Sweep::forward ? k : size - 1 - k;
      const Block column = l.some_columns(c, 1).rows_from(c + 1);
      if (plan_.sweep == Sweep::backward) subtract_inner_products(column, x + c + 1, x + c, same);
      x[c] /= l.column(c)[c];
      if (plan_.sweep == Sweep::forward) subtract_columns(column, x + c, x + c + 1, same);
    }
  }

  /// The nodes send their sums for a panel to its diagonal block, and that sends the values back.
  void take(const SolvePlan::Step& step) {
    const Index panel = step.panel;
    const Index width = blocks_.panels[panel].width;
    label(panel);
    if (blocks_.owner(panel) != node_.id()) {
      std::vector<double> sum(width);
      node_.charge({.word_copies = width, .loop_setups = 1});
      for (const Segment& segment : step.segments) subtract(segment, sum.data());
      return node_.send(blocks_.owner(panel), {sums_, panel}, {.reals = std::move(sum)});
    }
    double* x = entries_of(panel);
    for (const Segment& segment : step.segments) subtract(segment, x);
    for (Index pending = plan_.senders[panel]; pending > 0; --pending) {
      const std::vector<double> sum = node_.receive({sums_, panel}).payload.reals;
      for (Index c = 0; c < width; ++c) x[c] += sum[c];
      node_.charge({.dense_multiply_adds = width, .loop_setups = 1});
    }
    substitute(panel);
    for (const int user : plan_.users[panel]) {
      node_.send(user, {values_, panel}, {.reals = std::vector<double>(x, x + width)});
    }
  }

  void subtract(const Segment& segment, double* from) {
    const bool forward = plan_.sweep == Sweep::forward;
    const double* known = values_of(forward ? blocks_.pieces[segment.piece].panel : segment.target);
    const Block a = factor_.below(segment.piece).some_rows(segment.first, segment.count);
    node_.charge({.index_steps = 3});
    if (a.rows.back() - a.rows.front() + 1 == a.height()) {
      node_.charge({.dense_multiply_adds = a.size(), .loop_setups = a.width()});
    } else {
      node_.charge(scattered_products(node_.machine().prices, a.height(), 1, a.width()));
    }
    if (node_.skips_arithmetic()) return;
    const auto at = [&a, first = blocks_.panels[segment.target].first](Index i) {
      return a.rows[i] - first;
    };
    if (forward) return subtract_columns(a, known, from, at);
    subtract_inner_products(a, known, from, at);
  }

  /// Waits for a panel's values, unless they are here.
  const double* values_of(Index panel) {
    if (blocks_.owner(panel) == node_.id()) return entries_of(panel);
    std::vector<double>& values = received_[panel];
    if (values.empty()) {
      values = node_.receive({values_, panel}).payload.reals;
      memory_.push_back(node_.hold({1, length(values)}));
    }
    return values.data();
  }

  sim::Node& node_;
  LocalBlocks& factor_;
  const BlockLayout& blocks_;
  const SolvePlan& plan_;
  const SolvePlan::NodePlan& own_;
  sim::Channel sums_;
  sim::Channel values_;
  std::vector<double> x_;  ///< the caller's vector with room for the boundary behind it
  std::unordered_map<Index, std::vector<double>> received_;
  std::vector<sim::Reservation> memory_;
};

BlockSolveStep solver_by(SolvePlan plan) {
  return [plan = std::move(plan)](sim::Node& node, LocalBlocks& factor, std::span<double> x) {
    std::copy_n(BlockSolve(node, factor, plan, x).solve().begin(), x.size(), x.begin());
  };
}

}  // namespace

BlockSolveStep prepare_supernodal_forward(const BlockLayout& blocks, const Options& /*options*/) {
  return solver_by({blocks, Sweep::forward});
}

BlockSolveStep prepare_supernodal_backward(const BlockLayout& blocks, const Options& /*options*/) {
  return solver_by({blocks, Sweep::backward});
}

}  // namespace sparsecube
