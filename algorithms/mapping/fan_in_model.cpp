#include "algorithms/mapping/fan_in_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sparsecube {
namespace {

/// The later of two times, with the corner rounded off over a width of `blur` on each side.
double later(double a, double b, double blur) {
  const double overlap = blur - std::abs(a - b);
  return std::max(a, b) + (overlap > 0 ? overlap * overlap / (4 * blur) : 0);
}

}  // namespace

FanInModel::FanInModel(const MappingProblem& problem, std::vector<Index> owner)
    : problem_(problem),
      costs_(column_costs(problem.machine(), problem.pattern())),
      owner_(std::move(owner)),
      first_{0},
      used_(problem.columns()),
      clock_(problem.nodes()),
      arrivals_(problem.nodes()) {
  for (unsigned bits = 0; bits < std::bit_ceil(static_cast<unsigned>(problem.nodes())); ++bits) {
    hops_.push_back(problem.machine().hops(0, static_cast<int>(bits)));
  }
  std::vector<Index> row_counts(problem.columns());
  for (const Index row : problem.pattern().indices) ++row_counts[row];
  for (const Index count : row_counts) {
    first_.push_back(first_.back() + std::min(count, problem.nodes()));
  }
  contributions_.resize(first_.back());
  for (Index j = 0; j < problem.columns(); ++j) add_column(j, 1);
}

void FanInModel::move(Index column, int node) {
  add_column(column, -1);
  owner_[column] = node;
  add_column(column, 1);
}

void FanInModel::add_column(Index column, int sign) {
  Index entries = problem_.pattern().size(column);
  for (const Index row : problem_.pattern()[column]) {
    Contribution& sum = contribution(row, owner_[column]);
    sum.sources += sign;
    sum.seconds += sign * modification_seconds(problem_.machine().prices, entries--);
    if (sum.sources == 0) sum = contributions_[first_[row] + --used_[row]];
  }
}

FanInModel::Contribution& FanInModel::contribution(Index row, int node) {
  const Count end = first_[row] + used_[row];
  for (Count at = first_[row]; at < end; ++at) {
    if (contributions_[at].node == node) return contributions_[at];
  }
  ++used_[row];
  return contributions_[end] = {node, 0, costs_[row].gather};
}

double FanInModel::time(double blur) {
  std::fill(clock_.begin(), clock_.end(), 0);
  for (Index j = 0; j < problem_.columns(); ++j) finish_column(j, blur);
  double end = 0;
  for (const double finish : clock_) end = later(end, finish, blur);
  return end + problem_.machine().prices.of(work_of::scan(problem_.columns()));
}

inline void FanInModel::finish_column(Index j, double blur) {
  const ColumnCosts& costs = costs_[j];
  const int owner = owner_[j];
  const double incorporate = costs.receive + costs.subtract;
  double now = clock_[owner];
  // Most updates are there before the owner asks, and then their order does not matter.
  const double early = now - blur;
  Index late = 0;
  for (const auto& [node, sources, seconds] : contributions_to(j)) {
    if (node == owner) {
      now += seconds + costs.subtract;
      continue;
    }
    const int hops = hops_[node ^ owner];
    const double sent = clock_[node] + seconds + costs.send;
    // The nodes that forward the message lose time. The sender stands in for them.
    clock_[node] = sent + (hops - 1) * costs.forward;
    arrivals_[late] = sent + costs.transit(hops);
    if (arrivals_[late] < early) {
      now += incorporate;
    } else {
      ++late;
    }
  }
  if (late > 1) std::sort(arrivals_.begin(), arrivals_.begin() + late);
  for (Index m = 0; m < late; ++m) now = later(now, arrivals_[m], blur) + incorporate;
  clock_[owner] = now + costs.divide;
}

}  // namespace sparsecube
