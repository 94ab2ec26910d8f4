#pragma once

#include "sim/payload.hpp"

namespace sparsecube::sim {

/// Counted operations: the only thing that makes a node's clock advance while it computes.
struct Work {
  Count dense_multiply_adds = 0;    ///< every operand contiguous; also a lone add or multiply
  Count indexed_multiply_adds = 0;  ///< an operand is found through an index
  Count divides = 0;
  Count square_roots = 0;
  Count index_steps = 0;  ///< look up, compare or store one integer
  Count word_copies = 0;  ///< move or clear one number
  Count loop_setups = 0;  ///< enter an inner loop or a routine
  /// Those of the dense multiply-adds whose operands the same kernel has loaded already.
  Count dense_reuses = 0;

  Work& operator+=(const Work& more) {
    dense_multiply_adds += more.dense_multiply_adds;
    indexed_multiply_adds += more.indexed_multiply_adds;
    divides += more.divides;
    square_roots += more.square_roots;
    index_steps += more.index_steps;
    word_copies += more.word_copies;
    loop_setups += more.loop_setups;
    dense_reuses += more.dense_reuses;
    return *this;
  }
  friend Work operator+(Work work, const Work& more) { return work += more; }
};

/// Seconds for one operation of each kind.
struct Prices {
  double dense_multiply_add = 0;
  double indexed_multiply_add = 0;
  double divide = 0;
  double square_root = 0;
  double index_step = 0;
  double word_copy = 0;
  double loop_setup = 0;

  bool operator==(const Prices&) const = default;

  double of(const Work& work) const {
    return dense_multiply_add * work.dense_multiply_adds +
           indexed_multiply_add * work.indexed_multiply_adds + divide * work.divides +
           square_root * work.square_roots + index_step * work.index_steps +
           word_copy * work.word_copies + loop_setup * work.loop_setups;
  }
};

}  // namespace sparsecube::sim
