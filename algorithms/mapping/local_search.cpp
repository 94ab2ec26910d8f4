#include <algorithm>
#include <limits>

#include "algorithms/mapping/heuristics.hpp"
#include "algorithms/mapping/models/factor_model.hpp"
#include "algorithms/mapping/models/fan_in_model.hpp"
#include "algorithms/random.hpp"

namespace sparsecube {
namespace {

/// The search renews its odds and its blur after so many proposals.
constexpr Count proposals_per_round = 250;
/// The blur at the start, as a part of the time per shared column. It shrinks to nothing.
constexpr double first_blur = 1;
/// How often a change goes to a node that works on the column or its parent already.
constexpr double odds_of_near_node = 0.7;
/// How often a column inside one node's subtree is chosen, against a shared one of equal work.
constexpr double odds_of_inner_column = 0.1;

/// The best under the model of several constructed mappings. Each takes one of `evaluations`.
Mapping best_start(const MappingProblem& problem, const FactorModel& model, Count& evaluations) {
  const std::vector<std::function<Mapping()>> constructions{
      [&] { return geist_ng(problem, 0.8); },        [&] { return proportional(problem); },
      [&] { return list_schedule(problem, 0.1); },   [&] { return subtree_subcube(problem, 0.7); },
      [&] { return subtree_subcube(problem, 0.9); }, [&] { return subtree_subcube(problem, 0.5); },
      [&] { return geist_ng(problem, 0.5); }};
  Mapping best;
  double least = std::numeric_limits<double>::infinity();
  for (Index k = 0; k < length(constructions) && evaluations > 0; ++k, --evaluations) {
    Mapping mapping = constructions[k]();
    const double time = model(mapping.owner, {});
    if (time >= least) continue;
    least = time;
    best.owner = std::move(mapping.owner);
  }
  return best;
}

class LocalSearch {
 public:
  /// Without another model it minimizes that of fan-in, which in any case suggests the moves.
  LocalSearch(const MappingProblem& problem, const Mapping& start, FactorModel other)
      : problem_(problem),
        other_(std::move(other)),
        model_(problem, start.owner),
        children_(group_by(problem.parent(), problem.columns())),
        random_(problem.seed()) {
    for (Index j = 0; j < problem.columns(); ++j) {
      work_.push_back(model_.costs(j).local() + model_.costs(j).message());
    }
    subtree_work_ = subtree_sums(problem.parent(), work_);
  }

  /// Each round ends by timing its mapping without blur, and the best of those is the result.
  Mapping improve(Count evaluations) {
    Mapping best;
    best.owner = model_.owner();
    double least = predict();
    for (Count left = evaluations - 1; left > 2;) {
      const Index shared_columns = renew_odds();
      const double fading = static_cast<double>(left) / static_cast<double>(evaluations);
      const Count proposals = std::min(left - 2, proposals_per_round);
      descend(proposals, first_blur * fading * least / std::max(shared_columns, problem_.nodes()));
      left -= proposals + 2;
      if (const double time = predict(); time < least) {
        least = time;
        best.owner = model_.owner();
      }
    }
    return best;
  }

 private:
  int owner(Index j) const { return model_.owner()[j]; }
  Index parent(Index j) const { return problem_.parent()[j]; }

  double predict(double blur = 0) {
    return other_ ? other_(model_.owner(), {}) : model_.time(blur);
  }

  void descend(Count proposals, double blur) {
    double current = predict(blur);
    for (; proposals > 0; --proposals) {
      undo_.clear();
      propose();
      if (const double time = predict(blur); time <= current) {
        current = time;
      } else {
        for (const auto& [column, node] : undo_) model_.move(column, node);
      }
    }
  }

  /// Makes a column as likely as the work that moves with it. Returns the number of shared columns:
  /// those whose subtree lies on several nodes.
  Index renew_odds() {
    std::vector<bool> shared(problem_.columns());
    for (Index j = 0; j < problem_.columns(); ++j) {
      if (parent(j) == no_parent) continue;
      if (shared[j] || owner(j) != owner(parent(j))) shared[parent(j)] = true;
    }
    odds_.clear();
    double sum = 0;
    for (Index j = 0; j < problem_.columns(); ++j) {
      if (shared[j]) {
        sum += work_[j];
      } else if (parent(j) == no_parent || shared[parent(j)]) {
        sum += subtree_work_[j];
      } else {
        sum += odds_of_inner_column * work_[j];
      }
      odds_.push_back(sum);
    }
    return static_cast<Index>(std::count(shared.begin(), shared.end(), true));
  }

  /// Changes the owner of at least one column.
  void propose() {
    const auto drawn =
        std::lower_bound(odds_.begin(), odds_.end(), random_.uniform() * odds_.back());
    const auto column = static_cast<Index>(drawn - odds_.begin());
    const double kind = random_.uniform();
    if (kind < 0.35) {
      swap_with_ancestor(column);
    } else if (kind < 0.65) {
      move_with_descendants(column, another_node(column));
    } else if (kind < 0.85) {
      swap_nodes_in_subtree(column, another_node(column));
    }
    if (undo_.empty()) move(column, another_node(column));
  }

  int another_node(Index column) {
    if (random_.uniform() < odds_of_near_node) {
      const Index row =
          parent(column) != no_parent && random_.below(2) == 0 ? parent(column) : column;
      const auto users = model_.contributions_to(row);
      const Index k = random_.below(length(users) + 1);
      const int node = k < length(users) ? users[k].node : owner(row);
      if (node != owner(column)) return node;
    }
    return (owner(column) + 1 + random_.below(problem_.nodes() - 1)) % problem_.nodes();
  }

  void swap_with_ancestor(Index column) {
    Index ancestor = column;
    for (Index steps = random_.below(1 + random_.below(problem_.nodes()));
         steps >= 0 && parent(ancestor) != no_parent; --steps) {
      ancestor = parent(ancestor);
    }
    const int node = owner(column);
    move(column, owner(ancestor));
    move(ancestor, node);
  }

  /// Takes along the descendants that are joined to the column through columns of its node.
  void move_with_descendants(Index column, int to) {
    const int from = owner(column);
    visit_subtree(column, [&](Index j) {
      if (owner(j) != from) return false;
      move(j, to);
      return true;
    });
  }

  void swap_nodes_in_subtree(Index column, int other) {
    const int one = owner(column);
    visit_subtree(column, [&](Index j) {
      if (owner(j) == one || owner(j) == other) move(j, owner(j) == one ? other : one);
      return true;
    });
  }

  /// Goes on to a column's children if `visit` returns true.
  template <class Visit>
  void visit_subtree(Index root, Visit visit) {
    for (std::vector<Index> open{root}; !open.empty();) {
      const Index j = open.back();
      open.pop_back();
      if (visit(j)) open.insert(open.end(), children_[j].begin(), children_[j].end());
    }
  }

  void move(Index column, int node) {
    if (owner(column) == node) return;
    undo_.emplace_back(column, owner(column));
    model_.move(column, node);
  }

  const MappingProblem& problem_;
  FactorModel other_;
  FanInModel model_;
  Lists children_;
  Random random_;
  std::vector<double> work_, subtree_work_;
  std::vector<double> odds_;  ///< running sums
  std::vector<std::pair<Index, int>> undo_;
};

}  // namespace

Mapping local_search(const MappingProblem& problem, Count evaluations, const Choice& factor) {
  if (problem.nodes() == 1 || problem.columns() == 0) return Mapping(problem.columns());
  FactorModel other = is_plain_fan_in(factor) ? FactorModel() : model_of(factor, problem);
  Mapping start = best_start(problem, other ? other : model_of({"fan-in"}, problem), evaluations);
  if (evaluations <= 0) return start;
  return LocalSearch(problem, start, std::move(other)).improve(evaluations);
}

}  // namespace sparsecube
