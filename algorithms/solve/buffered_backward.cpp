#include <map>
#include <unordered_map>

#include "algorithms/factor/scan.hpp"
#include "algorithms/solve/column_solvers.hpp"
#include "algorithms/solve/substitution.hpp"

namespace sparsecube {
namespace {

/// The values that a node holds back for others. A buffer is due at the first column, counting
/// down, for which its receiver needs one of them.
class ValueBuffers {
 public:
  ValueBuffers(sim::Node& node, sim::Channel channel) : node_(node), channel_(channel) {}

  void add(const RowUser& user, Index j, double value) {
    Buffer& buffer = buffers_[user.node];
    buffer.values.integers.push_back(j);
    buffer.values.reals.push_back(value);
    node_.charge({.index_steps = 3, .word_copies = 2});
    sim::note(node_, "buffer", user.node, user.last_column);
    if (user.last_column <= buffer.due) return;
    receiver_due_at_.erase(buffer.due);
    buffer.due = user.last_column;
    receiver_due_at_[buffer.due] = user.node;
  }

  /// Sends the buffers that fall due before the count gets down to column j.
  void send_those_due_before(Index j) {
    while (!receiver_due_at_.empty() && receiver_due_at_.begin()->first > j) {
      const auto [due, receiver] = *receiver_due_at_.begin();
      receiver_due_at_.erase(receiver_due_at_.begin());
      node_.send(receiver, {channel_, due}, std::move(buffers_.extract(receiver).mapped().values));
    }
  }

 private:
  struct Buffer {
    sim::Payload values;
    Index due = -1;
  };

  sim::Node& node_;
  sim::Channel channel_;
  std::unordered_map<int, Buffer> buffers_;
  std::map<Index, int, std::greater<>> receiver_due_at_;
};

}  // namespace

void buffered_backward(sim::Node& node, const LocalFactor& factor, std::span<double> x) {
  const Share& share = factor.share();
  const sim::Channel values = node.open_channel();
  KnownValues known(node, factor, /*tests=*/1);
  ValueBuffers buffers(node, values);

  const auto receive_next_buffer = [&](Index /*missing_slot*/) {
    const auto [rows, entries] = node.receive_any(values).payload;
    for (Index p = 0; p < length(rows); ++p) known.set(share.slot_of(rows[p]), entries[p]);
    node.charge(
        {.index_steps = length(rows), .word_copies = 2 * Count{length(rows)}, .loop_setups = 1});
  };
  for_each_own_column_downwards(node, factor, [&](Index j, Index c) {
    x[c] = known.solve(c, x[c], receive_next_buffer);
    for (const RowUser& user : factor.layout().remote_users(j)) buffers.add(user, j, x[c]);
    const Index next_own = c > 0 ? share.columns[c - 1] : -1;
    buffers.send_those_due_before(next_own);
    node.charge(work_of::scan(j - 1 - next_own));  // Is a buffer due at a column between?
  });
}

}  // namespace sparsecube
