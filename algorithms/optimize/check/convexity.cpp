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
  const Index n = program.columns();
  return entries.empty() ||
         HostFactor({assemble(n, n, entries)}, HostFactor::Order::amd).factorize(1e-10);
}

}  // namespace sparsecube
