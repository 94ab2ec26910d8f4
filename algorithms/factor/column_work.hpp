#pragma once

#include "sim/work.hpp"

/// The work of each kernel on columns, for the nodes that pay it and the models that predict it.
namespace sparsecube::work_of {

/// cdiv of a column with that many entries below the diagonal.
inline sim::Work cdiv(Count below) {
  return {.divides = below, .square_roots = 1, .loop_setups = 1};
}

/// `count` cmods, whose sources have `entries` in all from their targets' rows down.
inline sim::Work cmods(Count count, Count entries) {
  return {.indexed_multiply_adds = entries, .loop_setups = count};
}

/// All the cmods of which one column is the source.
inline sim::Work cmods_from(Count below) { return cmods(below, below * (below + 1) / 2); }

/// Moving that many columns from the list of one row into that of their next.
inline sim::Work relink(Count columns) { return {.index_steps = 2 * columns}; }

/// Taking a column's entries out of a vector as long as the matrix, and clearing them there.
inline sim::Work gather(Count entries) { return {.word_copies = 2 * entries, .loop_setups = 1}; }

/// Copying that many entries of a vector, out of or into places that a list gives.
inline sim::Work pick(Count entries) {
  return {.index_steps = entries, .word_copies = entries, .loop_setups = 1};
}

/// Adding or subtracting two columns of one pattern.
inline sim::Work add(Count entries) { return {.dense_multiply_adds = entries, .loop_setups = 1}; }

/// Passing that many entries of a sorted list in search of another's: each is read and compared.
inline sim::Work merge(Count passed) { return {.index_steps = 2 * passed}; }

/// Looking up two things about each of that many columns, to see whether the node takes part.
inline sim::Work scan(Count columns) { return {.index_steps = 2 * columns}; }

}  // namespace sparsecube::work_of
