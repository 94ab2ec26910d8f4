#pragma once

#include <string>
#include <vector>

#include "algorithms/random.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube::test {

inline Program generated(const std::string& name, const Options& options, Count seed = 0) {
  return load_problem({name, options}, {}, seed).program.value();
}

inline Program multicommodity(double commodities, double places, double arcs, double bundled) {
  return generated("multicommodity", {{"commodities", commodities},
                                      {"network_nodes", places},
                                      {"arcs", arcs},
                                      {"bundled_arcs", bundled}});
}

inline Program alm(double stages, double branches, double assets) {
  return generated("alm", {{"stages", stages}, {"branches", branches}, {"assets", assets}});
}

/// The matrices of a program with a random tree of blocks, some of them empty. An angular one has
/// two levels, no Q, and no column in two blocks. In any other, entries fall anywhere.
inline Program random_blocks(Count seed, bool angular) {
  Random random(seed);
  Program program;
  const Index root = random.below(9);
  for (Index block = 0; block < root; ++block) {
    program.blocks.parent.push_back(angular ? root : block + 1 + random.below(root - block));
  }
  program.blocks.parent.push_back(-1);
  const Index rows = 1 + random.below(50);
  const Index columns = 1 + random.below(70);
  std::vector<Index>& block_of_row = program.blocks.block_of_row;
  for (Index i = 0; i < rows; ++i) block_of_row.push_back(random.below(root + 1));

  std::vector<Entry> a;
  std::vector<Entry> q;
  for (Index j = 0; j < columns; ++j) {
    const Index home = random.below(root + 1);
    for (Index i = 0; i < rows; ++i) {
      const bool near = block_of_row[i] == home || block_of_row[i] == root;
      const double chance = near ? 0.3 : angular ? 0 : 0.02;
      if (random.uniform() < chance) a.push_back({i, j, random.uniform(-2, 2)});
    }
    if (const Index k = random.below(4 * columns); k < j) {
      q.insert(q.end(), {{j, j, 1}, {j, k, -1}, {k, k, 1}});
    }
  }
  program.matrix = assemble(rows, columns, a);
  if (!angular) program.quadratic = {assemble(columns, columns, q)};
  return program;
}

}  // namespace sparsecube::test
