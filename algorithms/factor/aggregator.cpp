#include "algorithms/factor/aggregator.hpp"

#include <array>

#include "algorithms/dense/vector_clones.hpp"
#include "algorithms/factor/column_work.hpp"
#include "sim/observer.hpp"

namespace sparsecube {
namespace {

/// The end of a source column, from the target's row down, and the entry that it is multiplied by.
struct Tail {
  const double* values = nullptr;
  double multiplier = 0;
};

constexpr int tails_at_once = 4;
using Tails = std::array<Tail, tails_at_once>;

/// The host's hottest loop. Both clones round alike, since neither contracts or reorders a sum.
SPARSECUBE_VECTOR_CLONES void add_tails(const Tails& tails, int count, std::span<double> sum) {
  const Tail a = tails[0], b = tails[1], c = tails[2], d = tails[3];
  if (count == tails_at_once) {
#pragma omp simd
    for (std::size_t p = 0; p < sum.size(); ++p) {
      sum[p] += (a.multiplier * a.values[p] + b.multiplier * b.values[p]) +
                (c.multiplier * c.values[p] + d.multiplier * d.values[p]);
    }
    return;
  }
  for (const Tail tail : std::span(tails).first(count)) {
#pragma omp simd
    for (std::size_t p = 0; p < sum.size(); ++p) sum[p] += tail.multiplier * tail.values[p];
  }
}

/// A vector with an entry a row. It is all zero whenever a node communicates, so it carries nothing
/// from node to node, and the nodes of one thread can take turns with it.
std::vector<double>& zeroed_row_vector(Index rows) {
  thread_local std::vector<double> vector;
  if (length(vector) < rows) vector.resize(rows);
  return vector;
}

}  // namespace

Aggregator::Aggregator(sim::Node& node, const LocalFactor& factor) : node_(node), factor_(factor) {
  // The vector u, and the patterns of the other nodes' columns that this one updates. A column
  // that continues the one before it shares that pattern.
  const Layout& layout = factor.layout();
  Count patterns = 0;
  Index previous = no_parent;
  for (const Index j : factor.share().rows) {
    const bool continues = previous != no_parent && layout.parent[previous] == j &&
                           layout.pattern.size(previous) == layout.pattern.size(j) + 1;
    if (!continues && layout.owner(j) != node.id()) patterns += layout.pattern.size(j);
    previous = j;
  }
  memory_ = node.hold({patterns, layout.columns()});
}

std::vector<double> Aggregator::update_to(Index j, std::span<const Source> sources) {
  std::vector<double> update(factor_.layout().pattern.size(j) + 1);
  Count products = 0;
  for (const auto [c, place] : sources) products += factor_.share().slots.size(c) - place;
  // The machine scatters every source into u through its indices, then gathers u and clears it.
  node_.charge(work_of::cmods(length(sources), products) + work_of::relink(length(sources)) +
               work_of::gather(length(update)));
  if (!node_.skips_arithmetic()) compute(j, sources, update);
  sim::note(node_, "sum", update);
  return update;
}

void Aggregator::compute(Index j, std::span<const Source> sources, std::span<double> update) const {
  const Layout& layout = factor_.layout();
  std::vector<double>& u = zeroed_row_vector(layout.columns());
  bool scattered = false;
  // A tail as long as the target has the target's rows, so the host adds those without indices.
  Tails full{};
  int waiting = 0;
  for (const auto [c, place] : sources) {
    const Index k = factor_.share().columns[c];
    sim::mention(node_, k);
    const std::span<const double> tail = factor_.column(c).subspan(place);
    const double multiplier = layout.sign(k) * tail[0];
    if (tail.size() == update.size()) {
      full[waiting++] = {tail.data(), multiplier};
      if (waiting == tails_at_once) add_tails(full, std::exchange(waiting, 0), update);
    } else {
      const Index* rows = layout.pattern[k].data() + place - 1;
      for (std::size_t p = 0; p < tail.size(); ++p) u[rows[p]] += multiplier * tail[p];
      scattered = true;
    }
  }
  add_tails(full, waiting, update);
  if (!scattered) return;
  update[0] += std::exchange(u[j], 0);
  const std::span<const Index> rows = layout.pattern[j];
  for (std::size_t p = 0; p < rows.size(); ++p) update[p + 1] += std::exchange(u[rows[p]], 0);
}

void Aggregator::add(std::span<double> into, std::span<const double> update) {
  node_.charge(work_of::add(length(update)));
  if (!node_.skips_arithmetic()) add_tails({Tail{update.data(), 1}}, 1, into);
}

void Aggregator::subtract(std::span<double> from, std::span<const double> update) {
  node_.charge(work_of::add(length(update)));
  if (!node_.skips_arithmetic()) add_tails({Tail{update.data(), -1}}, 1, from);
  sim::note(node_, "subtract", from);
}

}  // namespace sparsecube
