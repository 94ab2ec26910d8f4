#include <algorithm>
#include <cmath>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/entries.hpp"
#include "algorithms/sparse/host_factor.hpp"

namespace sparsecube {

bool is_convex(const Program& program) {
  if (!program.is_quadratic()) return true;
  const double sense = program.maximize ? -1 : 1;
  std::vector<Entry> entries;
  std::vector<double> diagonal(program.columns());
  const auto moves = [&](Index j) { return program.column_lower[j] != program.column_upper[j]; };
  for_each_entry(program.quadratic.lower, [&](Index i, Index j, double value) {
    if (value == 0 || !moves(i) || !moves(j)) return;
    entries.push_back({i, j, sense * value});
    if (i == j) diagonal[j] = sense * value;
  });
  // With a unit diagonal, the test does not depend on the variables' units.
  for (auto& [i, j, value] : entries) {
    if (diagonal[i] <= 0 || diagonal[j] <= 0) return false;
    value /= std::sqrt(diagonal[i]) * std::sqrt(diagonal[j]);
  }
  // A variable that meets no other is settled by its sign, and need not be factored.
  std::vector<Index> place(program.columns(), -1);
  Index n = 0;
  for (const auto& [i, j, value] : entries) {
    for (const Index k : {i, j}) {
      if (i != j && place[k] < 0) place[k] = n++;
    }
  }
  std::vector<Entry> coupled;
  for (const auto& [i, j, value] : entries) {
    if (place[i] < 0) continue;
    coupled.push_back({std::max(place[i], place[j]), std::min(place[i], place[j]), value});
  }
  return coupled.empty() ||
         HostFactor({assemble(n, n, coupled)}, HostFactor::Order::amd).factorize(1e-10);
}

}  // namespace sparsecube
