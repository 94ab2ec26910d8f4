#include "tools/results/close_calls.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace sparsecube {
namespace {

constexpr double convincing_share = 0.9;

/// For each machine, the sum over the instances of the logarithm of one entry's time over the
/// other's. Empty unless all instances that both solved were timed on the same machines.
std::vector<double> leads_of(const std::string& one, const std::string& other,
                             const std::vector<Instance>& instances) {
  std::vector<double> leads;
  for (const Instance& instance : instances) {
    if (!instance.attempts.contains(one) || !instance.attempts.contains(other)) continue;
    const Showing& ours = instance.attempts.at(one);
    const Showing& theirs = instance.attempts.at(other);
    if (!ours.time || !theirs.time) continue;
    const std::size_t machines = ours.plausible_times.size();
    if (leads.empty()) leads.resize(machines);
    if (machines == 0 || leads.size() != machines || theirs.plausible_times.size() != machines)
      return {};
    for (std::size_t k = 0; k < machines; ++k)
      leads[k] += std::log(theirs.plausible_times[k] / ours.plausible_times[k]);
  }
  return leads;
}

/// The square of the correlation between the leads and the factors' logarithms.
double share_explained(std::vector<double> leads, std::vector<double> factors) {
  if (leads.size() != factors.size()) return 0;
  for (double& factor : factors) factor = std::log(factor);
  for (std::vector<double>* values : {&leads, &factors}) {
    const double mean = std::reduce(values->begin(), values->end()) / std::ssize(*values);
    for (double& value : *values) value -= mean;
  }
  const auto inner = [](const auto& a, const auto& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const double spread = inner(leads, leads) * inner(factors, factors);
  return spread > 0 ? std::pow(inner(leads, factors), 2) / spread : 0;
}

}  // namespace

void judge_close_calls(std::vector<Contender>& entries, const std::vector<Instance>& instances,
                       const Factors& factors) {
  for (std::size_t k = 0; k + 1 < entries.size(); ++k) {
    Contender& entry = entries[k];
    const std::vector<double> leads = leads_of(entry.name, entries[k + 1].name, instances);
    if (leads.empty()) continue;
    const auto ahead = std::ranges::count_if(leads, [](double lead) { return lead > 1e-9; });
    entry.ahead_of_next = static_cast<double>(ahead) / std::ssize(leads);
    entry.too_close_to_call = entry.ahead_of_next < convincing_share;
    if (!entry.too_close_to_call) continue;
    for (const auto& [constant, drawn] : factors) {
      const double share = share_explained(leads, drawn);
      if (!(share > entry.explains.value_or(0))) continue;
      entry.matters_most = constant;
      entry.explains = share;
    }
  }
}

std::vector<std::string> close_calls_of(const Leaderboard& board) {
  std::vector<std::string> calls;
  for (std::size_t k = 0; k + 1 < board.entries.size(); ++k) {
    const Contender& entry = board.entries[k];
    if (!entry.too_close_to_call) continue;
    calls.push_back(fmt::format(
        "It is too close to call between {} and {}: the first is ahead on {:.0f}% of the plausible "
        "machines.",
        entry.name, board.entries[k + 1].name, 100 * entry.ahead_of_next.value_or(0)));
    if (!entry.explains) continue;
    calls.back() +=
        fmt::format(" The constant that matters most is {}, which explains {:.0f}% of the spread.",
                    entry.matters_most, 100 * *entry.explains);
  }
  return calls;
}

}  // namespace sparsecube
