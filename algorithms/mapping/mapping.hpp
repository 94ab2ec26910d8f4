#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "algorithms/registry.hpp"
#include "algorithms/sparse/elimination.hpp"
#include "algorithms/stages.hpp"
#include "sim/machine.hpp"

namespace sparsecube {

/// What a mapping knows. Columns are numbered in elimination order.
class MappingProblem {
 public:
  MappingProblem(const std::vector<Index>& parent, const Lists& pattern, int nodes,
                 const sim::Machine& machine, Count seed = 0, std::span<const Index> placed = {})
      : parent_(parent),
        pattern_(pattern),
        nodes_(nodes),
        machine_(machine),
        seed_(seed),
        placed_(placed) {}

  Index columns() const { return length(parent_); }
  int nodes() const { return nodes_; }
  /// The elimination tree, with `no_parent` at a root. A parent comes after its children.
  const std::vector<Index>& parent() const { return parent_; }
  /// The rows below the diagonal in each column of the factor.
  const Lists& pattern() const { return pattern_; }
  /// The operations that column j causes, which fan-in performs on that column's node.
  Count work(Index j) const { return column_operations(pattern_.size(j)); }
  const sim::Machine& machine() const { return machine_; }
  /// At most 1. Work takes a node its time at the machine's prices, over this.
  double speed(int node) const { return machine_.speed(node); }
  /// The links that a message crosses. machine().route() has their latency and bandwidth.
  int distance(int from, int to) const { return machine_.hops(from, to); }
  Count seed() const { return seed_; }
  /// The node that the ordering chose for each column, if it chose any.
  std::span<const Index> placed() const { return placed_; }

 private:
  const std::vector<Index>& parent_;
  const Lists& pattern_;
  int nodes_;
  const sim::Machine& machine_;
  Count seed_;
  std::span<const Index> placed_;
};

/// The node that owns each column.
struct Mapping {
  explicit Mapping(Index columns = 0) : owner(columns) {}
  Index& operator[](Index j) { return owner[j]; }
  Index operator[](Index j) const { return owner[j]; }

  std::vector<Index> owner;
  /// Optional, one a column. Where a node has a choice of columns it takes the lowest first.
  std::vector<double> priority;
};

struct MappingAlgorithm {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  std::function<Mapping(const MappingProblem&, const Options&)> map;
  Objection objection;
  /// If set, a run calls this in place of `map`, so that the mapping can suit its factorization.
  std::function<Mapping(const MappingProblem&, const Options&, const Choice& factor)> map_for;
};

Registry<MappingAlgorithm>& mappings();

}  // namespace sparsecube
