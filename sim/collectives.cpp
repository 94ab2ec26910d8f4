#include "sim/collectives.hpp"

#include <bit>

#include "sim/errors.hpp"

namespace sparsecube::sim {
namespace {

/// A node as a member of a group, in which the root, if any, has rank zero.
class Member {
 public:
  Member(Node& node, Group group, std::optional<int> root = {}) : node_(node), group_(group) {
    if (group_.size == 0) group_ = {0, node.nodes(), 1};
    if (root) root_ = place_of(*root);
  }

  int size() const { return group_.size; }
  int rank() const {
    const int place = place_of(node_.id());
    return is_cube() ? place ^ root_ : (place - root_ + size()) % size();
  }
  void send(int rank, Payload payload) { node_.send(id_of(rank), {}, std::move(payload)); }
  Payload receive(int rank) { return node_.receive_from(id_of(rank), {}).payload; }

 private:
  bool is_cube() const { return std::has_single_bit(static_cast<unsigned>(size())); }
  int id_of(int rank) const {
    return group_.first + group_.stride * (is_cube() ? rank ^ root_ : (rank + root_) % size());
  }
  int place_of(int id) const {
    const int place = (id - group_.first) / group_.stride;
    if (place < 0 || place >= size() || group_.first + place * group_.stride != id) {
      throw RunError("node " + std::to_string(id) + " is not in the group of its collective");
    }
    return place;
  }

  Node& node_;
  Group group_;
  int root_ = 0;
};

Combine elementwise(Node& node, Reduction reduction) {
  return [&node, reduction](Payload& into, const Payload& other) {
    if (into.reals.size() != other.reals.size()) {
      throw RunError("the nodes of a reduction gave vectors of different lengths");
    }
    for (std::size_t k = 0; k < into.reals.size(); ++k) {
      double& mine = into.reals[k];
      const double theirs = other.reals[k];
      if (reduction == Reduction::sum) {
        mine += theirs;
      } else if (theirs != theirs ||
                 (reduction == Reduction::min ? theirs < mine : theirs > mine)) {
        mine = theirs;  // a NaN wins, so that it cannot hide
      }
    }
    node.charge({.dense_multiply_adds = static_cast<Count>(into.reals.size()), .loop_setups = 1});
  };
}

}  // namespace

Payload broadcast(Node& node, int root, Payload payload, Group group) {
  Member me(node, group, root);
  const int rank = me.rank();
  for (int bit = 1; bit < me.size(); bit *= 2) {
    if (rank < bit && rank + bit < me.size()) me.send(rank + bit, payload);
    if (rank >= bit && rank < 2 * bit) payload = me.receive(rank - bit);
  }
  return payload;
}

Payload reduce(Node& node, int root, Payload payload, const Combine& combine, Group group) {
  Member me(node, group, root);
  const int rank = me.rank();
  for (int bit = 1; bit < me.size(); bit *= 2) {
    if (rank & bit) {
      me.send(rank - bit, payload);
      break;
    }
    if (rank + bit < me.size()) combine(payload, me.receive(rank + bit));
  }
  return payload;
}

Payload all_reduce(Node& node, Payload payload, const Combine& combine, Group group) {
  Member me(node, group);
  const int rank = me.rank();
  // Before each step, the nodes of each block of `half` agree. The step joins pairs of blocks.
  for (int half = 1; half < me.size(); half *= 2) {
    const int upper = rank / (2 * half) * (2 * half) + half;
    const int upper_size = std::min(half, me.size() - upper);
    if (upper_size <= 0) continue;
    if (rank < upper) {
      const int offset = rank + half - upper;
      if (offset < upper_size) me.send(rank + half, payload);
      combine(payload, me.receive(upper + offset % upper_size));
    } else {
      // In an incomplete cube, an upper node also serves the lower ones that have no partner.
      for (int lower = rank - half; lower < upper; lower += upper_size) me.send(lower, payload);
      Payload joined = me.receive(rank - half);
      combine(joined, payload);
      payload = std::move(joined);
    }
  }
  return payload;
}

std::vector<double> reduce(Node& node, int root, std::vector<double> values, Reduction reduction,
                           Group group) {
  return reduce(node, root, {.reals = std::move(values)}, elementwise(node, reduction), group)
      .reals;
}

std::vector<double> all_reduce(Node& node, std::vector<double> values, Reduction reduction,
                               Group group) {
  return all_reduce(node, {.reals = std::move(values)}, elementwise(node, reduction), group).reals;
}

Payload all_gather(Node& node, Payload payload, Group group) {
  // A part is received straight into its place in the whole, so joining costs no copy.
  const Combine append = [&node](Payload& into, const Payload& other) {
    into.integers.insert(into.integers.end(), other.integers.begin(), other.integers.end());
    into.reals.insert(into.reals.end(), other.reals.begin(), other.reals.end());
    node.charge({.loop_setups = 1});
  };
  return all_reduce(node, std::move(payload), append, group);
}

}  // namespace sparsecube::sim
