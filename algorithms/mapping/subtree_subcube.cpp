#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <set>

#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/node_groups.hpp"

namespace sparsecube {
namespace {

/// A subcube, and the subtrees that it has yet to place.
struct Subcube {
  NodeGroup nodes;
  std::set<std::pair<double, Index>, std::greater<>> subtrees;  ///< work and root, heaviest first
  double work = 0;

  void add(double weight, Index root) {
    subtrees.emplace(weight, root);
    work += weight;
  }
  double work_per_node(double more = 0) const { return (work + more) / nodes.size; }
};

using Halves = std::array<Subcube, 2>;

/// The subtrees dealt to the cube's two halves, if that leaves them within `balance`.
std::optional<Halves> halve(const Subcube& cube, double balance) {
  const int lower = static_cast<int>(std::bit_floor(static_cast<unsigned>(cube.nodes.size - 1)));
  Halves halves{Subcube{{cube.nodes.first, lower}},
                Subcube{{cube.nodes.first + lower, cube.nodes.size - lower}}};
  const double heaviest = cube.subtrees.begin()->first;
  const double rest_per_node = (cube.work - heaviest) / halves[1].nodes.size;
  if (cube.subtrees.size() < 2 || rest_per_node < balance * heaviest / lower) return {};

  for (const auto& [weight, root] : cube.subtrees) {
    halves[halves[1].work_per_node(weight) < halves[0].work_per_node(weight)].add(weight, root);
  }
  const auto [less, more] = std::minmax({halves[0].work_per_node(), halves[1].work_per_node()});
  if (less == 0 || less < balance * more) return {};
  return halves;
}

/// Gives the heaviest subtree's root to the cube's next node, which leaves its children to place.
void wrap_heaviest_root(const WeightedForest& forest, Subcube& cube, Mapping& owner) {
  const auto [weight, root] = cube.subtrees.extract(cube.subtrees.begin()).value();
  cube.work -= weight;
  owner[root] = cube.nodes.next_node();
  for (const Index child : forest.children[root]) cube.add(forest.weight[child], child);
}

}  // namespace

Mapping subtree_subcube(const MappingProblem& problem, double balance) {
  const WeightedForest forest(problem);
  Mapping owner;
  owner.owner.assign(problem.columns(), with_parent);
  std::vector<Subcube> cubes{Subcube{{0, problem.nodes()}}};
  for (const Index root : forest.children[forest.top]) cubes[0].add(forest.weight[root], root);

  while (!cubes.empty()) {
    Subcube cube = std::move(cubes.back());
    cubes.pop_back();
    while (cube.nodes.size > 1 && !cube.subtrees.empty()) {
      if (std::optional<Halves> halves = halve(cube, balance)) {
        for (Subcube& half : *halves) cubes.push_back(std::move(half));
        cube.subtrees.clear();
        break;
      }
      // An attempt takes a step for each subtree, so among many it is not made after every column.
      for (Index batch = length(cube.subtrees) / 256; batch >= 0; --batch) {
        wrap_heaviest_root(forest, cube, owner);
      }
    }
    for (const auto& [weight, root] : cube.subtrees) owner[root] = cube.nodes.first;
  }
  inherit_owners(problem, owner);
  return owner;
}

}  // namespace sparsecube
