#include <cholmod.h>

#include <array>
#include <cmath>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/optimize/entries.hpp"
#include "sim/errors.hpp"

namespace sparsecube {
namespace {

/// Whether the lower triangle `entries`, plus `shift` on the diagonal, has a Cholesky factor.
bool has_cholesky_factor(Index order, const std::vector<Entry>& entries, double shift) {
  cholmod_common common;
  cholmod_l_start(&common);
  common.print = 0;
  common.supernodal = CHOLMOD_SUPERNODAL;  // the simplicial L·D·Lᵀ accepts negative pivots
  cholmod_triplet* triplet =
      cholmod_l_allocate_triplet(order, order, entries.size(), -1, CHOLMOD_REAL, &common);
  for (std::size_t k = 0; triplet && k < entries.size(); triplet->nnz = ++k) {
    static_cast<SuiteSparse_long*>(triplet->i)[k] = entries[k].row;
    static_cast<SuiteSparse_long*>(triplet->j)[k] = entries[k].column;
    static_cast<double*>(triplet->x)[k] = entries[k].value;
  }
  cholmod_sparse* matrix = cholmod_l_triplet_to_sparse(triplet, 0, &common);
  cholmod_factor* factor = cholmod_l_analyze(matrix, &common);
  std::array<double, 2> beta{shift, 0};
  cholmod_l_factorize_p(matrix, beta.data(), nullptr, 0, factor, &common);
  const bool computed = factor && common.status >= CHOLMOD_OK;
  const bool definite = computed && factor->minor == factor->n;
  cholmod_l_free_factor(&factor, &common);
  cholmod_l_free_sparse(&matrix, &common);
  cholmod_l_free_triplet(&triplet, &common);
  cholmod_l_finish(&common);
  if (!computed) throw RunError("CHOLMOD has too little memory to test the objective's convexity");
  return definite;
}

}  // namespace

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
  return entries.empty() || has_cholesky_factor(program.columns(), entries, 1e-10);
}

}  // namespace sparsecube
