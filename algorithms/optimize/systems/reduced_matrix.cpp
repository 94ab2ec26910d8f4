#include "algorithms/optimize/systems/reduced_matrix.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "algorithms/factor/column_work.hpp"
#include "algorithms/optimize/entries.hpp"

namespace sparsecube {
namespace {

/// A with a row for every unknown, and nothing in the kept columns.
SparseMatrix eliminated_part(const SparseMatrix& a, std::span<const Index> unknown_of,
                             Index unknowns) {
  SparseMatrix part{.rows = unknowns};
  for (Index j = 0; j < a.columns(); ++j) {
    const std::size_t entries = unknown_of[j] < 0 ? a.pattern.size(j) : 0;
    append_column(part, a.rows_of(j).first(entries), a.values_of(j).first(entries));
  }
  return part;
}

std::vector<Entry> constant_entries(const Program& program, std::span<const Index> unknown_of) {
  std::vector<Entry> entries;
  for_each_entry(program.matrix, [&](Index i, Index j, double value) {
    if (unknown_of[j] >= 0) entries.push_back({unknown_of[j], i, value});
  });
  for_each_entry(program.quadratic.lower, [&](Index i, Index j, double value) {
    entries.push_back({unknown_of[i], unknown_of[j], -value});
  });
  return entries;
}

Graph joined(const Graph& a, const Graph& b) {
  Graph both;
  for (Index j = 0; j < a.count(); ++j) {
    std::set_union(a[j].begin(), a[j].end(), b[j].begin(), b[j].end(),
                   std::back_inserter(both.indices));
    both.end_list();
  }
  return both;
}

}  // namespace

void admit_longest_column(const SparseMatrix& a, const AnalysisHooks& hooks) {
  Count longest = 0;
  for (Index j = 0; j < a.columns(); ++j) longest = std::max<Count>(longest, a.pattern.size(j));
  if (hooks.admit_factor) hooks.admit_factor(longest * (longest - 1) / 2);
}

ReducedMatrix::ReducedMatrix(const SystemProblem& problem, const Ownership& columns,
                             std::vector<Index> kept)
    : kept_(std::move(kept)), loads_(problem.computer.nodes()) {
  const Program& program = problem.program;
  const Index unknowns = program.rows() + length(kept_);
  std::vector<Index> unknown_of(program.columns(), -1);
  for (Index k = 0; k < length(kept_); ++k) unknown_of[kept_[k]] = program.rows() + k;
  std::vector<double> signs;
  if (!kept_.empty()) {
    signs.assign(program.rows(), 1);
    signs.resize(unknowns, -1);
  }

  const SparseMatrix eliminated = eliminated_part(program.matrix, unknown_of, unknowns);
  admit_longest_column(eliminated, problem.hooks);
  const Graph normal = graph_of(normal_matrix(eliminated, 0));
  constant_.lower = assemble(unknowns, unknowns, constant_entries(program, unknown_of));
  layout_ = analyse(joined(normal, graph_of(constant_)), problem.stages, problem.computer,
                    problem.hooks, signs);
  constant_ = permute(constant_, layout_.ordering.order);
  link_rows(eliminated, columns);

  const Permutation place = inverse(layout_.ordering.order);
  for (Index j = 0; j < unknowns; ++j) {
    Load& load = loads_[layout_.owner(j)];
    load.sets += 1;
    for (const Index i : normal[layout_.ordering.order[j]]) load.sets += place[i] > j ? 1 : 0;
    for (Count t = row_pointers_[j]; t < row_pointers_[j + 1]; ++t) load.products += tails_[t].size;
    load.constants += constant_.lower.pattern.size(j);
  }
}

void ReducedMatrix::link_rows(const SparseMatrix& eliminated, const Ownership& columns) {
  const SparseMatrix by_row = transpose(eliminated);
  SparseMatrix ordered{.rows = by_row.rows};
  for (const Index i : layout_.ordering.order) {
    append_column(ordered, by_row.rows_of(i), by_row.values_of(i));
  }
  by_column_ = transpose(ordered);
  row_pointers_ = ordered.pattern.pointers;
  std::vector<Count> next = by_column_.pattern.pointers;
  tails_.reserve(ordered.nonzeros());
  for (const Index k : ordered.pattern.indices) {
    const auto size = static_cast<Index>(by_column_.pattern.pointers[k + 1] - next[k]);
    tails_.push_back({next[k]++, size, columns.gathered(k)});
  }
}

Count ReducedMatrix::products() const {
  return std::accumulate(loads_.begin(), loads_.end(), Count{0},
                         [](Count sum, const Load& load) { return sum + load.products; });
}

sim::Words ReducedMatrix::storage(int node) const {
  const Load& load = loads_[node];
  return {load.products + 2 * load.sets + load.constants, load.products + load.constants};
}

void ReducedMatrix::form(sim::Node& node, std::span<const double> d, LocalFactor& factor) const {
  std::vector<double> sum(layout_.columns());
  for (Index c = 0; c < factor.columns(); ++c) {
    const Index j = factor.share().columns[c];
    for (Count t = row_pointers_[j]; t < row_pointers_[j + 1]; ++t) {
      const Index* rows = by_column_.pattern.indices.data() + tails_[t].first;
      const double* values = by_column_.values.data() + tails_[t].first;
      const double multiplier = values[0] * d[tails_[t].weight];
      for (Index p = 0; p < tails_[t].size; ++p) sum[rows[p]] += multiplier * values[p];
    }
    const double* value = constant_.lower.values_of(j).data();
    for (const Index i : constant_.lower.rows_of(j)) sum[i] += *value++;

    double* entry = factor.column(c).data();
    *entry++ = std::exchange(sum[j], 0);
    for (const Index i : layout_.pattern[j]) *entry++ = std::exchange(sum[i], 0);
  }
  // Each set is a loop whose sum is stored through an index, into a factor that was cleared.
  const Load& load = loads_[node.id()];
  node.charge({.indexed_multiply_adds = load.products,
               .index_steps = load.sets + load.constants,
               .word_copies = factor.share().slots.entries() + load.constants,
               .loop_setups = load.sets + factor.columns()});
  node.charge(work_of::scan(layout_.columns()));
}

}  // namespace sparsecube
