#include "algorithms/mapping/models/fan_in_model.hpp"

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

FanInModel::FanInModel(const MappingProblem& problem, const std::vector<Index>& owner)
    : problem_(problem),
      costs_(column_costs(problem.machine(), problem.pattern())),
      by_row_(transpose(problem.pattern(), problem.columns())),
      seconds_(by_row_.entries()),
      first_{0},
      used_(problem.columns()),
      routes_(routes_differ(problem.machine(), problem.nodes()) ? problem.nodes() : 0),
      clock_(problem.nodes()),
      channel_(routes_.size()),
      arrivals_(problem.nodes()) {
  for (unsigned bits = 0; bits < std::bit_ceil(static_cast<unsigned>(problem.nodes())); ++bits) {
    hops_.push_back(problem.machine().hypercube ? std::popcount(bits) : 1);
  }
  for (int node = 0; node < problem.nodes(); ++node) slowness_.push_back(1 / problem.speed(node));
  std::vector<Count> next = by_row_.pointers;
  for (Index j = 0; j < problem.columns(); ++j) {
    first_.push_back(first_.back() + std::min(by_row_.size(j), problem.nodes()));
    Index entries = problem.pattern().size(j);
    for (const Index row : problem.pattern()[j]) {
      seconds_[next[row]++] = modification_seconds(problem.machine().prices, entries--);
    }
  }
  contributions_.resize(first_.back());
  assign(owner);
}

void FanInModel::assign(std::span<const Index> owner) {
  owner_.assign(owner.begin(), owner.end());
  std::vector<Contribution*> sums(problem_.nodes());
  for (Index j = 0; j < problem_.columns(); ++j) {
    Contribution* const first = contributions_.data() + first_[j];
    Contribution* last = first;
    for (Count at = by_row_.pointers[j], end = by_row_.pointers[j + 1]; at < end; ++at) {
      const int node = owner[by_row_.indices[at]];
      Contribution*& sum = sums[node];
      if (sum == nullptr || sum < first) *(sum = last++) = {node, 0, costs_[j].gather};
      ++sum->sources;
      sum->seconds += seconds_[at];
    }
    used_[j] = static_cast<Index>(last - first);
  }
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
  std::fill(channel_.begin(), channel_.end(), 0);
  const bool uniform = routes_.empty() && problem_.machine().node_prices.empty();
  for (Index j = 0; j < problem_.columns(); ++j) {
    uniform ? finish_column<true>(j, blur) : finish_column<false>(j, blur);
  }
  double end = 0;
  for (const double finish : clock_) end = later(end, finish, blur);
  const double scan = problem_.machine().prices.of(work_of::scan(problem_.columns()));
  return end + std::ranges::max(slowness_) * scan;
}

const sim::Route& FanInModel::route(int from, int to) {
  routes_[from].resize(problem_.nodes());
  sim::Route& known = routes_[from][to];
  if (known.bandwidth == 0) known = problem_.machine().route(from, to);
  return known;
}

template <bool Uniform>
inline void FanInModel::finish_column(Index j, double blur) {
  const ColumnCosts& costs = costs_[j];
  const int owner = owner_[j];
  const auto on = [&](int node, double work) { return Uniform ? work : work * slowness_[node]; };
  const double incorporate = costs.receive + on(owner, costs.subtract);
  double now = clock_[owner];
  // Most updates are there before the owner asks, and then their order does not matter.
  const double early = now - blur;
  Index late = 0;
  for (const auto& [node, sources, seconds] : contributions_to(j)) {
    if (node == owner) {
      now += on(owner, seconds + costs.subtract);
      continue;
    }
    const double sent = clock_[node] + on(node, seconds) + costs.send;
    // The nodes that forward the message lose time. The sender stands in for them.
    if (Uniform || routes_.empty()) {
      const int hops = hops_[node ^ owner];
      clock_[node] = sent + (hops - 1) * costs.forward;
      arrivals_[late] = sent + costs.transit(hops);
    } else {
      const sim::Route& way = route(node, owner);
      clock_[node] = sent + way.forwarders * costs.forward;
      const double leaves = std::max(sent, channel_[node]);
      channel_[node] = leaves + costs.departure(way);
      arrivals_[late] = leaves + costs.transit(way);
    }
    if (arrivals_[late] < early) {
      now += incorporate;
    } else {
      ++late;
    }
  }
  if (late > 1) std::sort(arrivals_.begin(), arrivals_.begin() + late);
  for (Index m = 0; m < late; ++m) now = later(now, arrivals_[m], blur) + incorporate;
  clock_[owner] = now + on(owner, costs.divide);
}

}  // namespace sparsecube
