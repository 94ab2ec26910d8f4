#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/random.hpp"
#include "algorithms/sparse/matrix.hpp"

/// What the serial and the parallel Kernighan-Lin algorithm have in common.
namespace sparsecube::kl {

struct Rules {
  /// A pass ends once its gains add up to less than minus this,
  Count max_loss = 0;
  /// or after this many steps in a row without a gain.
  Count patience = 0;
  /// Balance the vertices' degrees instead of their number (section 2.7).
  bool weigh_degrees = false;
  Count seed = 0;

  Index weight(Index degree) const { return weigh_degrees ? degree + 1 : 1; }
  /// Of two vertices with equal D values, the one with the lower rank is marked first.
  std::uint64_t rank(Index vertex) const {
    return seed == 0 ? vertex : Random(seed, vertex).bits();
  }
};

/// Consecutive nodes, which are a subcube if the machine's nodes are a power of two.
struct NodeRange {
  int first = 0;
  int size = 0;

  int end() const { return first + size; }
  bool has(int node) const { return node >= first && node < end(); }
  NodeRange half(int side) const {
    const int lower = (size + 1) / 2;
    return side == 0 ? NodeRange{first, lower} : NodeRange{first + lower, size - lower};
  }
  int side_of(int node) const { return half(0).has(node) ? 0 : 1; }
};

/// The ranges that are cut in two on the way to one node, by level.
std::vector<NodeRange> cuts_around(int node, int nodes);

/// Where the vertices start: in runs of consecutive numbers, of about equal weight.
std::vector<Index> starting_nodes(const Graph& graph, int nodes, const Rules& rules);

/// A marked vertex, which changes sides if its step is among those kept.
struct Move {
  Index vertex = 0;
  Index weight = 0;
  Index from = 0;
  Index to = 0;  ///< its partner's node, or `from` if it was marked alone
};

/// The weight that each node has given away and not got back. With unit weights it is zero between
/// passes.
class Deficits {
 public:
  explicit Deficits(int nodes) : deficit_(nodes) {}

  /// By how much the lower half of the range is shorter of weight than the upper.
  Count imbalance(NodeRange range) const;
  /// Settles where each vertex goes: to its partner's node while that is short of weight, and else
  /// to the node across the cut that is shortest.
  void place(std::vector<Move>& moves, NodeRange range);

 private:
  std::vector<Count> deficit_;
};

/// The sequence of marked vertices in one iteration, with the gains that swapping them would bring.
class Pass {
 public:
  Pass(const Rules& rules, Count imbalance) : rules_(rules), imbalance_(imbalance) {}

  /// Whether a side marks a vertex in the next step. With unit weights both always do. Otherwise a
  /// side that is short of weight waits, so the halves never differ by more than one vertex.
  bool marks(int side) const { return side == 0 ? imbalance_ <= 0 : imbalance_ >= 0; }
  bool is_cut_off() const { return sum_ < -rules_.max_loss || fruitless_ >= rules_.patience; }

  void mark(int side, Index vertex, Index weight, Index node);
  /// Ends the step, in which one or two vertices were marked.
  void gain(Count edges);
  Count total_gain() const { return sum_; }
  Count best_gain() const { return best_sum_; }
  /// The shortest beginning of the sequence that gains most. It is empty if none gains anything.
  std::vector<Move> best_moves() const { return {moves_.begin(), moves_.begin() + best_length_}; }

 private:
  const Rules& rules_;
  Count imbalance_;
  std::vector<Move> moves_;
  Index stepped_ = 0;
  Count sum_ = 0;
  Count fruitless_ = 0;
  Count best_sum_ = 0;
  Index best_length_ = 0;
};

}  // namespace sparsecube::kl
