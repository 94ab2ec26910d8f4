#pragma once

#include "algorithms/mapping/mapping.hpp"
#include "algorithms/ordering/ordering.hpp"
#include "tools/heuristics/answers.hpp"

/// The heuristics that come from a user's file or program. See docs/extending.md.
namespace sparsecube {

/// Adds the orderings, mappings and schedulers `file` and `external`.
void add_users_heuristics();

/// The text of the file that `"save": ["mapping"]` writes and the mapping `file` reads.
std::string mapping_file_text(const Mapping& mapping);
/// Likewise for a schedule.
std::string schedule_file_text(const Schedule& schedule);

Mapping mapping_from_file(const MappingProblem& problem, const Options& options);
Ordering ordering_from_file(const OrderingProblem& problem, const Options& options);
Schedule schedule_from_file(const SchedulingProblem& problem, const Options& options);

Schedule schedule_from_program(const SchedulingProblem& problem, const Options& options);
Mapping mapping_from_program(const MappingProblem& problem, const Options& options);
Ordering ordering_from_program(const OrderingProblem& problem, const Options& options);

/// For a caller that runs the program itself. Both readers throw RunError at a bad answer.
Count most_answer_bytes(Index entries);
Mapping mapping_in(const std::string& output, const ToPlace& wanted);
Ordering ordering_in(const std::string& output, const OrderingProblem& problem);

}  // namespace sparsecube
