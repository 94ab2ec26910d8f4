#pragma once

#include <vector>

#include "algorithms/ordering/kernighan_lin/rules.hpp"
#include "sim/node.hpp"

namespace sparsecube::kl {

struct Candidate {
  Index vertex = 0;
  Index d = 0;
  Index node = 0;
};

/// A leader's unmarked vertices, with the largest D value on top and a pointer from each vertex to
/// its place (section 2.3).
class CandidateHeap {
 public:
  CandidateHeap(sim::Node& node, Index vertices, const Rules& rules);

  /// Starts anew from triples of vertex, D value and node.
  void fill(std::span<const Index> triples);
  bool empty() const { return heap_.empty(); }
  Candidate pop();
  /// Adds `change` to the D value of each of these vertices that is in the heap.
  void adjust(std::span<const Index> vertices, Index change);

 private:
  static constexpr Index absent = -1;

  bool precedes(const Candidate& a, const Candidate& b);
  void put(Index place, Candidate candidate);
  void sift_up(Index place);
  void sift_down(Index place);

  sim::Node& node_;
  const Rules& rules_;
  std::vector<Candidate> heap_;
  std::vector<Index> place_of_;
  sim::Reservation memory_;
};

}  // namespace sparsecube::kl
