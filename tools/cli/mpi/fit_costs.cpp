#include <algorithm>
#include <numeric>

#include "tools/cli/mpi/measure.hpp"

namespace sparsecube {
namespace {

/// The unknowns are few, so coordinate descent can simply be given far more sweeps than it needs.
constexpr int descent_sweeps = 20'000;

double relative_error(const Timing& timing, const std::vector<double>& costs) {
  const double model = std::inner_product(costs.begin(), costs.end(), timing.counts.begin(), 0.0);
  return (model - timing.seconds) / timing.scale;
}

}  // namespace

FittedCosts fit_costs(const std::vector<Timing>& timings, const std::vector<double>& least) {
  FittedCosts fit{least};
  for (int sweep = 0; sweep < descent_sweeps; ++sweep) {
    for (std::size_t k = 0; k < least.size(); ++k) {
      double slope = 0;
      double curvature = 0;
      for (const Timing& timing : timings) {
        const double weight = timing.counts[k] / timing.scale;
        slope += weight * relative_error(timing, fit.costs);
        curvature += weight * weight;
      }
      if (curvature > 0) fit.costs[k] = std::max(least[k], fit.costs[k] - slope / curvature);
    }
  }
  for (const Timing& timing : timings) {
    const double error = relative_error(timing, fit.costs);
    fit.misfit += error * error;
  }
  return fit;
}

double median_time(std::vector<double> times) {
  std::ranges::sort(times);
  return times[times.size() / 2];
}

}  // namespace sparsecube
