#include "algorithms/bounds/capacity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sparsecube {
namespace {

/// Stands for a node that works for free, and keeps the sums finite.
constexpr double greatest_speed = 1e100;
/// Waits are put into so many bins, which spares sorting them.
constexpr int bins_of_waits = 1024;

double best_speed(const sim::Prices& usual, const sim::Prices& own) {
  using sim::Prices;
  double best = 0;
  for (const auto price :
       {&Prices::dense_multiply_add, &Prices::indexed_multiply_add, &Prices::divide,
        &Prices::square_root, &Prices::index_step, &Prices::word_copy, &Prices::loop_setup}) {
    if (usual.*price == 0) continue;
    best = std::max(best, own.*price > 0 ? usual.*price / own.*price : greatest_speed);
  }
  return best > 0 ? best : 1;
}

}  // namespace

Capacity::Capacity(const sim::Machine& machine, int nodes) : speeds_(nodes), sums_(nodes) {
  for (int node = 0; node < nodes; ++node) {
    speeds_[node] = best_speed(machine.prices, machine.prices_of(node)) / machine.least_pace();
  }
  std::sort(speeds_.rbegin(), speeds_.rend());
  std::partial_sum(speeds_.begin(), speeds_.end(), sums_.begin());
}

int Capacity::nodes_for(double shares) const {
  const double needed = rounded_down(shares * fastest());
  if (needed <= fastest()) return 1;
  return 1 + static_cast<int>(std::lower_bound(sums_.begin(), sums_.end(), needed) - sums_.begin());
}

double Capacity::time_with_waits(std::span<const double> work, std::span<const double> wait) const {
  if (work.empty()) return 0;
  struct Bin {
    double work = 0;
    double least_wait = HUGE_VAL;
  };
  std::vector<Bin> bins(bins_of_waits + 1);
  const double longest = *std::max_element(wait.begin(), wait.end());
  for (std::size_t k = 0; k < work.size(); ++k) {
    Bin& bin = bins[longest > 0 ? static_cast<int>(wait[k] / longest * bins_of_waits) : 0];
    bin.work += work[k];
    bin.least_wait = std::min(bin.least_wait, wait[k]);
  }
  double time = 0;
  double due = 0;
  for (auto bin = bins.rbegin(); bin != bins.rend(); ++bin) {
    due += bin->work;
    if (bin->least_wait < HUGE_VAL) time = std::max(time, bin->least_wait + due / together());
  }
  return time;
}

double least_latency(const sim::Machine& machine, Count bytes) {
  // Off a hypercube, some route may be quicker than the one that the machine's constants describe.
  const bool known = machine.hypercube && machine.bandwidth > 0;
  const double on_link = known ? machine.wire_bytes(bytes) / machine.bandwidth : 0;
  return machine.send_time(bytes) + on_link + machine.receive_time(bytes) -
         machine.receive_early_share * machine.receive_overhead;
}

}  // namespace sparsecube
