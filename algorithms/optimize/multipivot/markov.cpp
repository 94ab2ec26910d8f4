#include "algorithms/optimize/multipivot/markov.hpp"

#include <numeric>

#include "algorithms/random.hpp"

namespace sparsecube {
namespace {

/// Keeps a random number off the ends of (0, 1).
constexpr double open_end = 1e-6;

double inside_unit_interval(Random& random) { return random.uniform(open_end, 1 - open_end); }

/// Draws `count` of the other variables by shuffling them to the front, and gives them random
/// weights that add up to a random discount.
void add_random_constraint(ConstraintSet& set, std::span<Index> others, Index count,
                           Random& random) {
  double sum = 0;
  for (Index k = 0; k < count; ++k) {
    if (count < length(others)) std::swap(others[k], others[k + random.below(length(others) - k)]);
    set.add_entry(others[k], inside_unit_interval(random));
    sum += set.coefficients.back();
  }
  const double discount = inside_unit_interval(random);
  const double scale = count > 0 ? -discount / sum : 0;
  for (double& weight : std::span(set.coefficients).last(count)) weight *= scale;
  set.end_constraint(inside_unit_interval(random));
}

ConstraintSet markov_constraints(const MarkovShape& shape, Index variable) {
  Random random(shape.seed, variable + 1);
  std::vector<Index> others(shape.variables);
  std::iota(others.begin(), others.end(), 0);
  others.erase(others.begin() + variable);

  const Count first = Count{variable} * shape.blocks;
  const Count last = first + shape.blocks;
  ConstraintSet set;
  set.bounds.reserve(shape.blocks);
  set.pointers.reserve(std::size_t{1} + shape.blocks);
  set.variables.reserve(shape.entries_before(last) - shape.entries_before(first));
  set.coefficients.reserve(set.variables.capacity());
  for (Count q = first; q < last; ++q) {
    const Count count = shape.entries_before(q + 1) - shape.entries_before(q);
    add_random_constraint(set, others, static_cast<Index>(count), random);
  }
  return set;
}

}  // namespace

Count MarkovShape::entries_before(Count count) const {
  // The whole part stands apart, so that rounding never gives a constraint more than m - 1 entries.
  const double mean = density * (variables - 1);
  const auto whole = static_cast<Count>(mean);
  return count * whole + static_cast<Count>(count * std::min(mean - whole, 1 - open_end));
}

DominantProgram markov_program(const MarkovShape& shape) {
  Random random(shape.seed);
  std::vector<double> objective(shape.variables);
  for (double& weight : objective) weight = inside_unit_interval(random);
  return {std::move(objective), [shape](Index i) { return markov_constraints(shape, i); }, true};
}

Program expand_markov(const MarkovShape& shape) {
  const DominantProgram sets = markov_program(shape);
  const auto rows = static_cast<Index>(shape.constraints());
  Program program{.objective = sets.objective, .maximize = true};
  program.row_lower.assign(rows, -infinity);
  program.row_upper.resize(rows);
  program.column_lower.assign(shape.variables, -infinity);
  program.column_upper.assign(shape.variables, infinity);

  std::vector<Entry> entries;
  entries.reserve(shape.nonzeros());
  for (Index i = 0; i < shape.variables; ++i) {
    const ConstraintSet set = sets.constraints_of(i);
    for (Index q = 0; q < set.size(); ++q) {
      const Index row = q * shape.variables + i;
      program.row_upper[row] = set.bounds[q];
      entries.push_back({row, i, 1});
      for (Count p = set.pointers[q]; p < set.pointers[q + 1]; ++p) {
        entries.push_back({row, set.variables[p], set.coefficients[p]});
      }
    }
  }
  program.matrix = assemble(rows, shape.variables, entries);
  return program;
}

}  // namespace sparsecube
