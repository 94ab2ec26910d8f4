#include "algorithms/optimize/structured/block_systems.hpp"

#include <fmt/format.h>

#include "algorithms/optimize/structured/angular_layout.hpp"
#include "algorithms/optimize/structured/block_analysis.hpp"
#include "algorithms/optimize/structured/block_tree.hpp"

namespace sparsecube {
namespace {

BlockTree angular_blocks_of(const Program& program) {
  if (program.is_quadratic()) {
    throw RunError(R"(it solves linear programs only; choose the system "nested")");
  }
  BlockTree tree = two_levels(blocks_of(program));
  const Index j = column_across_blocks(program.matrix, tree);
  if (j < 0) return tree;
  throw RunError(fmt::format(
      R"(column {} has entries in two blocks; choose the system "nested", which allows that)",
      program.column_names.empty() ? std::to_string(j + 1) : program.column_names[j]));
}

/// A row for a system that `prepare` builds on the tree which `find` gives or refuses.
SystemAlgorithm block_system(std::string name, std::string summary,
                             BlockTree (*find)(const Program&),
                             PreparedSystem (*prepare)(const SystemProblem&, BlockTree)) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .prepare = [=](const SystemProblem& problem,
                         const Options&) { return prepare(problem, find(problem.program)); },
          .objection = [=](const Program& program, const Options&, const Stages& stages,
                           int) -> std::string {
            try {
              find(program);
            } catch (const RunError& refusal) {
              return refusal.what();
            }
            return objection_to_ordering(stages);
          }};
}

}  // namespace

void add_block_systems(Registry<SystemAlgorithm>& table) {
  table.add(block_system(
      "block-angular",
      "Blocks side by side, and a dense Schur complement of the linking rows (Lustig and Li 1992)",
      angular_blocks_of, prepare_block_angular));
  table.add(block_system(
      "nested",
      "The augmented system over a tree of blocks (Smelyanskiy, Skedzielewski and Dulong 2005)",
      blocks_of, prepare_nested));
}

}  // namespace sparsecube
