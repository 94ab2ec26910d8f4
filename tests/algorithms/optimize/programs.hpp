#pragma once

#include <vector>

#include "algorithms/optimize/program.hpp"

namespace sparsecube::test {

struct Row {
  double lower = -infinity;
  std::vector<double> entries;
  double upper = infinity;
};

/// Minimizes `costs` over x ≥ 0 and the rows.
inline Program small_program(const std::vector<double>& costs, const std::vector<Row>& rows) {
  Program program{.objective = costs,
                  .column_lower = std::vector<double>(costs.size(), 0),
                  .column_upper = std::vector<double>(costs.size(), infinity)};
  std::vector<Entry> entries;
  for (Index i = 0; i < length(rows); ++i) {
    program.row_lower.push_back(rows[i].lower);
    program.row_upper.push_back(rows[i].upper);
    for (Index j = 0; j < length(costs); ++j) {
      if (rows[i].entries[j] != 0) entries.push_back({i, j, rows[i].entries[j]});
    }
  }
  program.matrix = assemble(length(rows), length(costs), entries);
  return program;
}

inline Program with_quadratic(Program program, const std::vector<Entry>& lower) {
  program.quadratic.lower = assemble(program.columns(), program.columns(), lower);
  return program;
}

/// Maximizes 3a + 5b over a ≤ 4, 2b ≤ 12 and 3a + 2b ≤ 18: 36 at (2, 6), with duals (0, 1.5, 1).
inline Program workshop() {
  Program program = small_program(
      {3, 5}, {{-infinity, {1, 0}, 4}, {-infinity, {0, 2}, 12}, {-infinity, {3, 2}, 18}});
  program.maximize = true;
  return program;
}

}  // namespace sparsecube::test
