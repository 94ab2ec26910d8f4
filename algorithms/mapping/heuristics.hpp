#pragma once

#include <cstdint>

#include "algorithms/mapping/mapping.hpp"

namespace sparsecube {

/// Deals the columns out in turn. Balances the work well and ignores communication.
Mapping wrap(const MappingProblem& problem);

/// Wraps around a ring of the nodes in Gray-code order, so that consecutive columns are neighbours.
Mapping ring_wrap(const MappingProblem& problem);

/// Gives each node one run of consecutive columns. Sends little and balances badly.
Mapping block(const MappingProblem& problem);

/// The work that a column causes, in itself and later columns, or all the work done on it.
enum class ColumnWeight : std::uint8_t { caused, received };

/// Geist and Ng (1989), as in Simitçi (1994), Figures 4.8 and 4.9. Splits the tree into branches
/// until they can be packed with the lightest node's work above `balance` times the heaviest's, and
/// wraps the columns above the branches.
Mapping geist_ng(const MappingProblem& problem, double balance,
                 ColumnWeight weight = ColumnWeight::caused);

/// Subtree to subcube (George, Liu and Ng 1989). A cube wraps the columns down to a fork, and each
/// of its halves takes some of the subtrees. So that any tree will do, it wraps on until the
/// lighter half would have `balance` times the other's work (as in Karypis and Kumar 1995).
Mapping subtree_subcube(const MappingProblem& problem, double balance);

/// Proportional mapping (Pothen and Sun 1993). A group of nodes wraps the columns down to a fork,
/// and divides itself among the subtrees in proportion to their work. A slow node counts for less,
/// and gets fewer turns.
Mapping proportional(const MappingProblem& problem);

/// List scheduling by earliest finish, among the nodes of a proportional share (after Hénon, Ramet
/// and Roman 2002). A subtree with at most `grain` of one node's work is one task, and so is each
/// column above those. A task pays for the messages that it adds. The priorities put the column
/// with the longest way to its root first.
Mapping list_schedule(const MappingProblem& problem, double grain);

/// Starts from the mapping above that the factorization's model likes best, and moves columns and
/// subtrees while the model predicts a gain. Asks the model no more than `evaluations` times. A
/// factorization without a model counts as fan-in.
Mapping local_search(const MappingProblem& problem, Count evaluations,
                     const Choice& factor = {"fan-in"});

}  // namespace sparsecube
