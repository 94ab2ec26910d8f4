#include "algorithms/bounds/column_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/bounds/capacity.hpp"
#include "algorithms/bounds/pattern_sums.hpp"
#include "algorithms/factor/column_work.hpp"
#include "algorithms/mapping/models/factor_model.hpp"

// Each column has an *exchange* with some other columns, its *members*. In fan-in these are the
// columns that update it, and each node with a member sends the column's owner one message. In
// fan-out they are the columns that it updates, and the owner sends each such node one.
//
// Suppose that a run takes no longer than T. Then a node holds only so much work, so heavy members
// must lie on several nodes, and messages follow. If the work, those messages and the waits along
// the tree take B(T), then every run takes at least the lesser of T and B(T).
namespace sparsecube {
namespace {

/// Messages are work, which forces further messages. Later rounds add next to nothing.
constexpr int rounds_of_spreading = 3;
constexpr int most_suppositions = 40;
constexpr double close_enough = 1.002;

/// The costs that concern one column. All are work, as Capacity counts it, but `latency`.
struct BoundColumn {
  double divide = 0;
  double incoming = 0;     ///< the cmods of which it is the target
  double to_parent = 0;    ///< its cmod to its parent
  double own = 0;          ///< what its owner does for it, apart from any exchange
  double on_member = 0;    ///< for each node with a member, on that node
  double on_owner = 0;     ///< for each node with a member, on the column's owner
  double member_end = 0;   ///< of a message
  double owner_end = 0;    ///< of a message
  double latency = 0;      ///< of a message, in seconds
  bool exchanges = false;  ///< it has members
};

class ColumnBound {
 public:
  ColumnBound(const MappingProblem& problem, const Choice& factor)
      : problem_(problem),
        machine_(problem.machine()),
        capacity_(machine_, problem.nodes()),
        sums_(problem.parent(), problem.pattern()),
        fans_in_(factor.name == "fan-in"),
        in_order_(is_plain_fan_in(factor)),
        scan_(in_order_ ? machine_.prices.of(work_of::scan(problem.columns())) : 0),
        columns_(problem.columns()) {
    price_columns();
  }

  /// Bisects for the T at which B(T) = T.
  double seconds() const {
    double proved = time_given(std::vector<int>(columns_.size(), 1));
    double beyond_proof = HUGE_VAL;
    for (int k = 0; k < most_suppositions && close_enough * proved < beyond_proof; ++k) {
      const double supposed = std::min(1.25 * proved, (proved + beyond_proof) / 2);
      if (supposed == 0) break;
      const std::optional<std::vector<int>> spread = spread_within(supposed);
      const double needed = spread ? time_given(*spread) : HUGE_VAL;
      proved = std::max(proved, std::min(supposed, needed));
      beyond_proof = std::min(beyond_proof, std::max(supposed, needed));
    }
    return rounded_down(proved);
  }

 private:
  /// That many cmods, whose sources have `entries` in all from their targets' rows down.
  double modifications(Count count, Count entries) const {
    const sim::Work finding = fans_in_ ? work_of::relink(count) : work_of::merge(entries - count);
    return machine_.prices.of(work_of::cmods(count, entries) + finding);
  }

  void price_columns() {
    const sim::Prices& prices = machine_.prices;
    std::vector<Count> sources(columns_.size()), entries(columns_.size());
    for (Index j = 0; j < problem_.columns(); ++j) {
      const Count below = problem_.pattern().size(j);
      Count left = below;
      for (const Index row : problem_.pattern()[j]) {
        ++sources[row];
        entries[row] += left--;
      }
      const Count bytes =
          machine_.bytes_of(fans_in_ ? sim::Words{.reals = below + 1} : sim::Words{below, below});
      const double send = capacity_.work_lost_in(machine_.send_time(bytes));
      const double receive = capacity_.work_lost_in(machine_.receive_time(bytes));
      BoundColumn& column = columns_[j];
      column = {.divide = prices.of(work_of::cdiv(below)),
                .incoming = modifications(sources[j], entries[j]),
                .to_parent = modifications(1, below),
                .on_member = fans_in_ ? prices.of(work_of::gather(below + 1)) : 0,
                .on_owner = fans_in_ ? prices.of(work_of::add(below + 1)) : 0,
                .member_end = fans_in_ ? send : receive,
                .owner_end = fans_in_ ? receive : send,
                .latency = least_latency(machine_, bytes),
                .exchanges = (fans_in_ ? sources[j] : below) > 0};
      column.own = column.divide +
                   (fans_in_ ? modifications(below, below * (below + 1) / 2) : column.incoming);
    }
  }

  /// For each column, the fewest nodes that its members lie on if the run takes at most `time`.
  /// Nothing if the columns do not fit on the nodes.
  std::optional<std::vector<int>> spread_within(double time) const {
    std::vector<int> spread(columns_.size(), 1);
    for (int round = 0; round < rounds_of_spreading; ++round) {
      const std::vector<double> shares = shares_of_a_node(spread, time);
      if (capacity_.nodes_for(*std::max_element(shares.begin(), shares.end())) > 1 ||
          capacity_.nodes_for(std::reduce(shares.begin(), shares.end())) > problem_.nodes()) {
        return {};
      }
      const std::vector<double> members =
          fans_in_ ? sums_.over_columns(shares) : sums_.over_rows(shares);
      for (Index j = 0; j < problem_.columns(); ++j) {
        spread[j] = std::clamp(capacity_.nodes_for(members[j]), spread[j], problem_.nodes());
      }
    }
    return spread;
  }

  /// A node that owns a column takes part in every exchange of which that is a member. The column's
  /// share is its work over the room that those leave. The fastest node's shares add up to at
  /// most 1.
  std::vector<double> shares_of_a_node(const std::vector<int>& spread, double time) const {
    std::vector<double> work(columns_.size()), taking_part(columns_.size());
    for (Index j = 0; j < problem_.columns(); ++j) {
      const BoundColumn& column = columns_[j];
      work[j] = column.own;
      if (!column.exchanges) continue;
      const double collecting = spread[j] * column.on_owner + (spread[j] - 1) * column.owner_end;
      work[j] += collecting;
      if (spread[j] == 1) continue;
      // The owner needs no message to take part, so it gets back what each node is charged for one.
      const double message = std::min(column.member_end, collecting);
      taking_part[j] = column.on_member + message;
      work[j] -= message;
    }
    const std::vector<double> taken =
        fans_in_ ? sums_.over_rows(taking_part) : sums_.over_columns(taking_part);
    for (Index j = 0; j < problem_.columns(); ++j) {
      const double room = capacity_.fastest() * time - scan_ - taken[j];
      work[j] = room > 0 ? work[j] / room : HUGE_VAL;
    }
    return work;
  }

  /// The least time from the end of a column's cdiv to the end of its parent's.
  double step_to_parent(Index j, const std::vector<int>& spread) const {
    const Index i = problem_.parent()[j];
    const BoundColumn& parent = columns_[i];
    const double work = columns_[j].to_parent + parent.on_member + parent.on_owner + parent.divide;
    // Either the update is a message, or one node owns both columns. If that takes its columns in
    // order, it has yet to receive any of the other nodes' updates.
    const double receiving = in_order_ ? (spread[i] - 1) * (parent.owner_end + parent.on_owner) : 0;
    return work / capacity_.fastest() + std::min(parent.latency, receiving / capacity_.fastest());
  }

  double time_given(const std::vector<int>& spread) const {
    std::vector<double> due(columns_.size());   // the work that must precede the end of its cdiv
    std::vector<double> wait(columns_.size());  // from then to the end of its root's
    double path = 0;
    for (Index j = problem_.columns() - 1; j >= 0; --j) {
      const BoundColumn& column = columns_[j];
      const Index parent = problem_.parent()[j];
      if (parent != no_parent) wait[j] = wait[parent] + step_to_parent(j, spread);
      path = std::max(path, column.divide / capacity_.fastest() + wait[j]);
      due[j] += column.divide + column.incoming;
      if (!column.exchanges) continue;
      due[fans_in_ ? j : problem_.pattern()[j].back()] +=
          spread[j] * (column.on_member + column.on_owner) +
          (spread[j] - 1) * (column.member_end + column.owner_end);
    }
    due.back() += problem_.nodes() * scan_;  // the last column is a root, and waits for nothing
    return std::max(path, capacity_.time_with_waits(due, wait));
  }

  const MappingProblem& problem_;
  const sim::Machine& machine_;
  Capacity capacity_;
  PatternSums sums_;
  bool fans_in_;
  bool in_order_;
  double scan_;  ///< the work of each node, even if it owns nothing
  std::vector<BoundColumn> columns_;
};

}  // namespace

std::optional<double> column_bound(const MappingProblem& problem, const Choice& factor) {
  // The others use cheaper operations, or split a column.
  if (factor.name != "fan-in" && factor.name != "fan-out") return {};
  return problem.columns() == 0 ? 0 : ColumnBound(problem, factor).seconds();
}

}  // namespace sparsecube
