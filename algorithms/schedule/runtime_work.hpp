#pragma once

#include <bit>

#include "sim/work.hpp"

/// What a node's runtime is charged besides its tasks. The fast model uses the same.
namespace sparsecube::runtime_work {

/// Setting the counts of the inputs that its tasks wait for.
inline sim::Work start(Count tasks) { return {.word_copies = tasks, .loop_setups = 1}; }
/// Putting a task into a queue of that length, and taking it out.
inline sim::Work choose(Index queued) {
  return {.index_steps = 2 + static_cast<Count>(std::bit_width(static_cast<unsigned>(queued))),
          .loop_setups = 1};
}
/// Telling tasks that an input has come.
inline sim::Work satisfy(Count readers) { return {.index_steps = readers}; }

}  // namespace sparsecube::runtime_work
