#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/schedule/scheduler.hpp"

/// Checks of the arrays that users' files and programs give. Each throws RunError at the first bad
/// entry.
namespace sparsecube {

struct GivenArray {
  std::span<const double> values;
  std::string name;                          ///< of the whole, in messages
  std::function<std::string(Index)> locate;  ///< names an entry, such as "owner[3]"
};

/// An array whose entries are named as `name[3]`.
GivenArray answered(const std::string& name, std::span<const double> values);

/// What an answer gives nodes to: the columns of a mapping, or the tasks of a schedule.
struct ToPlace {
  ToPlace(const MappingProblem& problem) : count(problem.columns()), nodes(problem.nodes()) {}
  ToPlace(const SchedulingProblem& problem)
      : count(problem.tasks()), nodes(problem.nodes), are_tasks(true) {}

  Index count;
  int nodes;
  bool are_tasks = false;
};

inline Schedule as_schedule(Mapping placed) {
  return {std::move(placed.owner), std::move(placed.priority)};
}

Mapping checked_mapping(const ToPlace& wanted, std::span<const double> owner,
                        std::optional<std::span<const double>> priority,
                        const std::string& owner_name = "owner",
                        const std::string& priority_name = "priority");
std::vector<Index> checked_owners(const GivenArray& given, const ToPlace& wanted);
/// `first` is the number that the array gives the first column.
Permutation checked_order(const GivenArray& given, Index columns, Index first);

}  // namespace sparsecube
