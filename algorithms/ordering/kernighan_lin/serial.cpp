#include "algorithms/ordering/kernighan_lin/serial.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <set>
#include <tuple>

namespace sparsecube::kl {
namespace {

class SerialPartition {
 public:
  SerialPartition(const Graph& graph, std::vector<Index>& node_of, int nodes, const Rules& rules,
                  PairChoice choice, sim::Work& work)
      : graph_(graph),
        node_of_(node_of),
        rules_(rules),
        choice_(choice),
        work_(work),
        deficits_(nodes),
        d_(graph.count()) {}

  void improve(NodeRange range) {
    std::vector<Index> members;
    for (Index v = 0; v < graph_.count(); ++v) {
      if (range.has(node_of_[v])) members.push_back(v);
    }
    work_ += {.index_steps = graph_.count(), .loop_setups = 1};
    for (std::vector<Move> moves; !(moves = find_moves(range, members)).empty();) {
      deficits_.place(moves, range);
      for (const Move& move : moves) node_of_[move.vertex] = move.to;
    }
  }

 private:
  using Key = std::tuple<Index, std::uint64_t, Index>;

  Key key(Index v) const { return {-d_[v], rules_.rank(v), v}; }
  bool are_adjacent(Index a, Index b) const { return std::ranges::binary_search(graph_[a], b); }
  void charge_search(const std::set<Key>& sorted) {
    work_ +=
        {.index_steps = 2 * static_cast<Count>(std::bit_width(sorted.size())), .loop_setups = 1};
  }

  std::vector<Move> find_moves(NodeRange range, std::span<const Index> members) {
    unmark_all(range, members);
    Pass pass(rules_, deficits_.imbalance(range));
    while (!pass.is_cut_off()) {
      const std::array marks{pass.marks(0), pass.marks(1)};
      if ((marks[0] && unmarked_[0].empty()) || (marks[1] && unmarked_[1].empty())) break;
      std::array<Index, 2> chosen{};
      for (const int side : {0, 1}) {
        if (marks[side]) chosen[side] = std::get<2>(*unmarked_[side].begin());
      }
      if (marks[0] && marks[1] && choice_ == PairChoice::best_gain) chosen = best_pair();
      Count gain = 0;
      for (const int side : {0, 1}) {
        if (!marks[side]) continue;
        const Index v = chosen[side];
        gain += d_[v];  // the second's has already lost 2 if the two are adjacent
        mark(v, range);
        pass.mark(side, v, rules_.weight(graph_.size(v)), node_of_[v]);
      }
      pass.gain(gain);
    }
    return pass.best_moves();
  }

  void unmark_all(NodeRange range, std::span<const Index> members) {
    unmarked_ = {};
    for (const Index v : members) {
      const int side = range.side_of(node_of_[v]);
      d_[v] = 0;
      for (const Index w : graph_[v]) {
        if (range.has(node_of_[w])) d_[v] += range.side_of(node_of_[w]) == side ? -1 : 1;
      }
      work_ += {.index_steps = 3 * Count{graph_.size(v)}, .loop_setups = 1};
      unmarked_[side].insert(key(v));
      charge_search(unmarked_[side]);
    }
  }

  /// Scans both sides by falling D values, until no later pair can gain more.
  std::array<Index, 2> best_pair() {
    std::array<Index, 2> best{};
    Count best_gain = std::numeric_limits<Count>::min();
    const Index largest = -std::get<0>(*unmarked_[1].begin());
    for (const auto& [minus_da, rank_a, a] : unmarked_[0]) {
      if (largest - minus_da <= best_gain) break;
      for (const auto& [minus_db, rank_b, b] : unmarked_[1]) {
        const Count bound = -minus_da - minus_db;
        if (bound <= best_gain) break;
        const Count gain = bound - (are_adjacent(a, b) ? 2 : 0);
        work_ += {.index_steps = graph_.size(a), .loop_setups = 1};
        if (gain > best_gain) std::tie(best_gain, best) = std::pair{gain, std::array{a, b}};
      }
    }
    return best;
  }

  /// Equations 2.1 and 2.2, for one of the two vertices.
  void mark(Index v, NodeRange range) {
    const int side = range.side_of(node_of_[v]);
    unmarked_[side].erase(key(v));
    work_ += {.index_steps = 3 * Count{graph_.size(v)}, .loop_setups = 1};
    for (const Index w : graph_[v]) {
      if (!range.has(node_of_[w])) continue;
      std::set<Key>& sorted = unmarked_[range.side_of(node_of_[w])];
      if (sorted.erase(key(w)) == 0) continue;
      d_[w] += range.side_of(node_of_[w]) == side ? 2 : -2;
      sorted.insert(key(w));
      charge_search(sorted);
    }
  }

  const Graph& graph_;
  std::vector<Index>& node_of_;
  const Rules& rules_;
  PairChoice choice_;
  sim::Work& work_;
  Deficits deficits_;
  std::vector<Index> d_;
  std::array<std::set<Key>, 2> unmarked_;
};

}  // namespace

std::vector<Index> partition_serially(const Graph& graph, std::vector<Index> node_of, int nodes,
                                      const Rules& rules, PairChoice choice, sim::Work& work) {
  SerialPartition partition(graph, node_of, nodes, rules, choice, work);
  for (std::vector<NodeRange> uncut{{0, nodes}}; !uncut.empty();) {
    const NodeRange range = uncut.back();
    uncut.pop_back();
    if (range.size < 2) continue;
    partition.improve(range);
    uncut.insert(uncut.end(), {range.half(0), range.half(1)});
  }
  return node_of;
}

}  // namespace sparsecube::kl
