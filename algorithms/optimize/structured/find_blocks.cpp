// Each of a few rankings guesses which rows are the linking ones. Rows join the blocks in the order
// of a ranking, and the best place to stop, over all rankings, wins.
#include "algorithms/optimize/structured/find_blocks.hpp"

#include <algorithm>
#include <utility>

#include "algorithms/ordering/serial.hpp"

namespace sparsecube {
namespace {

enum class Evidence { clear, fair, none };

/// The blocks of the rows added so far, as disjoint sets.
class GrowingBlocks {
 public:
  explicit GrowingBlocks(const Lists& columns_of_row, Index columns)
      : columns_of_row_(columns_of_row),
        leader_(identity_permutation(columns_of_row.count())),
        size_(columns_of_row.count(), 1),
        row_in_column_(columns, -1) {}

  void add(Index row) {
    ++added_;
    ++count_;
    squares_ += 1;
    largest_ = std::max(largest_, 1);
    for (const Index j : columns_of_row_[row]) {
      const Index other = std::exchange(row_in_column_[j], row);
      if (other >= 0) join(leader(row), leader(other));
    }
  }

  Index leader(Index row) {
    while (leader_[row] != row) row = leader_[row] = leader_[leader_[row]];
    return row;
  }

  /// Whether a row that has not been added would join two blocks, or start one of its own.
  bool is_linking(Index row) {
    Index block = -1;
    for (const Index j : columns_of_row_[row]) {
      if (row_in_column_[j] < 0) continue;
      const Index touched = leader(row_in_column_[j]);
      if (block >= 0 && touched != block) return true;
      block = touched;
    }
    return block < 0;
  }

  /// The entries of A·Aᵀ that can be nonzero: the blocks on its diagonal, and its border.
  Count area() const { return squares_ + Count{linking()} * (rows() + added_); }

  /// Enough rows taken out break up any sparse matrix, so the linking rows must be few. They may be
  /// more if they stand out from the other rows, or leave blocks of one size.
  Evidence evidence(bool linking_rows_stand_out) const {
    if (count_ < 2) return Evidence::none;
    const bool alike = largest_ > 2 && Count{largest_} * count_ == added_;
    const bool no_accident = count_ > 2 || linking_rows_stand_out;
    if (alike && no_accident && linking() <= added_) return Evidence::clear;
    if (largest_ > 0.75 * added_) return Evidence::none;
    if (linking_rows_stand_out && linking() <= rows() / 3) return Evidence::clear;
    const Index few = std::min(largest_, rows() / (count_ > 2 ? 8 : 16));
    return linking() <= few ? Evidence::fair : Evidence::none;
  }

 private:
  Index rows() const { return length(leader_); }
  Index linking() const { return rows() - added_; }

  void join(Index a, Index b) {
    if (a == b) return;
    if (size_[a] < size_[b]) std::swap(a, b);
    squares_ += 2 * Count{size_[a]} * size_[b];
    leader_[b] = a;
    size_[a] += size_[b];
    largest_ = std::max(largest_, size_[a]);
    --count_;
  }

  const Lists& columns_of_row_;
  std::vector<Index> leader_, size_, row_in_column_;
  Index added_ = 0;
  Index count_ = 0;
  Index largest_ = 0;
  Count squares_ = 0;
};

struct Ranking {
  Permutation rows;  ///< the likeliest linking rows last
  Index gap = 0;     ///< the rows from here on stand out, unless this is zero
};

/// The gap is the last place at which the key doubles.
template <class Key>
Ranking ranked_by(Index rows, Key key) {
  Ranking ranking{identity_permutation(rows)};
  Permutation& order = ranking.rows;
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return key(a) < key(b); });
  for (Index k = 1; k < rows; ++k) {
    if (key(order[k]) > 0 && key(order[k]) >= 2 * key(order[k - 1])) ranking.gap = k;
  }
  return ranking;
}

/// A dense column makes the graph of the rows too large to be worth building.
bool has_sparse_row_graph(const SparseMatrix& a) {
  constexpr double edges_for_each_entry = 100;
  double edges = 0;
  for (Index j = 0; j < a.columns(); ++j) edges += 1.0 * a.pattern.size(j) * a.pattern.size(j);
  return edges <= edges_for_each_entry * a.nonzeros();
}

/// The guesses are the last rows, the first, the inequalities, and the longest.
std::vector<Ranking> plain_rankings(const Program& program, const Lists& columns_of_row) {
  const Index rows = program.rows();
  const auto is_inequality = [&](Index i) {
    return program.row_lower[i] != program.row_upper[i] ? 1 : 0;
  };
  return {{identity_permutation(rows)},
          ranked_by(rows, [](Index i) { return -i; }),
          ranked_by(rows, is_inequality),
          ranked_by(rows, [&](Index i) { return columns_of_row.size(i); })};
}

/// The blocks of the first `taken` rows of a ranking, and of the others that touch only one.
BlockTree blocks_of_first(const Permutation& ranking, Index taken, GrowingBlocks blocks) {
  std::vector<Index> members;
  for (Index k = 0; k < length(ranking); ++k) {
    if (k >= taken && blocks.is_linking(ranking[k])) continue;
    blocks.add(ranking[k]);
    members.push_back(ranking[k]);
  }
  std::sort(members.begin(), members.end());
  std::vector<Index> number(ranking.size(), -1);
  Index count = 0;
  for (const Index row : members) {
    if (Index& block = number[blocks.leader(row)]; block < 0) block = count++;
  }
  BlockTree tree{std::vector<Index>(count, count), std::vector<Index>(ranking.size(), count)};
  tree.parent.push_back(-1);
  for (const Index row : members) tree.block_of_row[row] = number[blocks.leader(row)];
  return tree;
}

/// The blocks with the best evidence, and among those the least area. It must be below `bound`.
std::optional<BlockTree> best_blocks(const std::vector<Ranking>& rankings,
                                     const GrowingBlocks& empty, Count bound) {
  const Ranking* best = nullptr;
  Index best_taken = 0;
  std::pair<Evidence, Count> best_score{Evidence::none, 0};
  for (const Ranking& ranking : rankings) {
    GrowingBlocks blocks = empty;
    for (Index taken = 1; taken <= length(ranking.rows); ++taken) {
      blocks.add(ranking.rows[taken - 1]);
      const std::pair score{blocks.evidence(taken == ranking.gap), blocks.area()};
      if (blocks.area() >= bound || score >= best_score) continue;
      best = &ranking;
      best_taken = taken;
      best_score = score;
    }
  }
  if (!best) return std::nullopt;
  return blocks_of_first(best->rows, best_taken, empty);
}

}  // namespace

std::optional<BlockTree> find_blocks(const Program& program) {
  const Lists columns_of_row = transpose(program.matrix.pattern, program.rows());
  const GrowingBlocks empty(columns_of_row, program.columns());
  const Count whole_area = Count{program.rows()} * program.rows();
  auto found = best_blocks(plain_rankings(program, columns_of_row), empty, whole_area);
  if (found || !has_sparse_row_graph(program.matrix)) return found;

  // Nested dissection cuts most sparse matrices in two or three, so it has to do better than that.
  const Graph graph = graph_of(normal_matrix(program.matrix, 0));
  return best_blocks({Ranking{metis_nested_dissection(graph)}}, empty, whole_area / 3);
}

}  // namespace sparsecube
