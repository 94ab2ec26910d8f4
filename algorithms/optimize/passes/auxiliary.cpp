#include "algorithms/optimize/passes/auxiliary.hpp"

#include <cmath>

#include "algorithms/optimize/entries.hpp"

namespace sparsecube {

Program feasibility_program(const Program& program) {
  Program elastic{.matrix = program.matrix,
                  .objective = std::vector<double>(program.columns()),
                  .row_lower = program.row_lower,
                  .row_upper = program.row_upper,
                  .column_lower = program.column_lower,
                  .column_upper = program.column_upper,
                  .blocks = program.blocks};
  for (Index i = 0; i < program.rows(); ++i) {
    for (const double sign : {1, -1}) {
      if (!std::isfinite(sign > 0 ? program.row_lower[i] : program.row_upper[i])) continue;
      append_column(elastic.matrix, {&i, 1}, {&sign, 1});
      elastic.objective.push_back(1);
      elastic.column_lower.push_back(0);
      elastic.column_upper.push_back(infinity);
    }
  }
  return elastic;
}

Program ray_program(const Program& program, double reach) {
  Program cone{.objective = program.objective, .maximize = program.maximize};
  for (Index j = 0; j < program.columns(); ++j) {
    cone.column_lower.push_back(std::isfinite(program.column_lower[j]) ? 0 : -reach);
    cone.column_upper.push_back(std::isfinite(program.column_upper[j]) ? 0 : reach);
  }
  for (Index i = 0; i < program.rows(); ++i) {
    cone.row_lower.push_back(std::isfinite(program.row_lower[i]) ? 0 : -infinity);
    cone.row_upper.push_back(std::isfinite(program.row_upper[i]) ? 0 : infinity);
  }
  std::vector<Entry> entries;
  for_each_entry(program.matrix, [&](Index i, Index j, double value) {
    entries.push_back({i, j, value});
  });
  for_each_entry(both_triangles(program.quadratic), [&](Index i, Index j, double value) {
    if (value != 0 && program.column_lower[i] != program.column_upper[i])
      entries.push_back({program.rows() + i, j, value});
  });
  const Index rows = program.rows() + program.quadratic.order();
  cone.matrix = assemble(rows, program.columns(), entries);
  cone.row_lower.resize(rows, 0);
  cone.row_upper.resize(rows, 0);
  if (rows == program.rows()) cone.blocks = program.blocks;
  return cone;
}

}  // namespace sparsecube
