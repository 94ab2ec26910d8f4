#pragma once

#include "algorithms/schedule/policy.hpp"

/// The shipped schedulers. Their options are in the table, in schedulers.cpp.
namespace sparsecube {

/// The length of the longest path from each task's start to the end, with mean times for tasks and
/// `message_weight` times the mean for messages.
std::vector<double> upward_ranks(const SchedulingProblem& problem, double message_weight = 1);

/// HEFT (Topcuoglu, Hariri and Wu 2002). By falling upward rank, each task takes the first gap on
/// the node where it would finish first. A message's processor time is added to the task's.
Schedule heft(const SchedulingProblem& problem);

/// HEFT with other ranks, each above those of the task's successors. In choosing a node, a second
/// spent on messages counts as 1 + `thrift` seconds, since other tasks lose it too.
Schedule list_schedule_tasks(const SchedulingProblem& problem, std::span<const double> ranks,
                             double thrift);

/// Divides the nodes among subtrees by work and speed (Pothen and Sun 1993), and deals each panel's
/// tiles out over a grid of its nodes. All tasks on a tile have one owner.
Schedule block_cyclic(const SchedulingProblem& problem);

/// Improves on `heft` and `block_cyclic`. The fast model times `evaluations` schedules, counting
/// those two. Zero suits their number to the graph.
Schedule search_schedule(const SchedulingProblem& problem, Count evaluations);

/// An idle node asks another for tasks (after Blumofe and Leiserson 1999).
std::unique_ptr<Policy> work_stealing(const Options& options);

/// Node 0 places each ready task where it expects it to finish first (after Augonnet et al. 2011).
std::unique_ptr<Policy> central_queue(const Options& options);
/// Where its tasks become ready.
Schedule central_start(const SchedulingProblem& problem);

}  // namespace sparsecube
