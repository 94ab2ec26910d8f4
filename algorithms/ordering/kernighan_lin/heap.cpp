#include "algorithms/ordering/kernighan_lin/heap.hpp"

#include "sim/observer.hpp"

namespace sparsecube::kl {

CandidateHeap::CandidateHeap(sim::Node& node, Index vertices, const Rules& rules)
    : node_(node), rules_(rules), place_of_(vertices, absent) {
  node.charge({.word_copies = vertices, .loop_setups = 1});
}

void CandidateHeap::fill(std::span<const Index> triples) {
  for (const Candidate& left : heap_) place_of_[left.vertex] = absent;
  node_.charge({.index_steps = length(heap_), .loop_setups = 3});
  memory_ = {};
  memory_ = node_.hold({.integers = Count{length(place_of_)} + length(triples)});
  heap_.resize(triples.size() / 3);
  for (Index k = 0; k < length(heap_); ++k) {
    put(k, {triples[3 * k], triples[3 * k + 1], triples[3 * k + 2]});
  }
  for (Index k = length(heap_) / 2 - 1; k >= 0; --k) sift_down(k);
  sim::note(node_, "heap", length(heap_));
}

Candidate CandidateHeap::pop() {
  const Candidate top = heap_.front();
  put(0, heap_.back());
  heap_.pop_back();
  place_of_[top.vertex] = absent;
  if (!empty()) sift_down(0);
  sim::note(node_, "mark", top.vertex, top.d);
  return top;
}

void CandidateHeap::adjust(std::span<const Index> vertices, Index change) {
  node_.charge({.index_steps = 2 * Count{length(vertices)}, .loop_setups = 1});
  for (const Index v : vertices) {
    const Index place = place_of_[v];
    if (place == absent) continue;
    heap_[place].d += change;
    sim::mention(node_, v, heap_[place].d);
    change > 0 ? sift_up(place) : sift_down(place);
  }
  sim::note(node_, "adjust", change);
}

bool CandidateHeap::precedes(const Candidate& a, const Candidate& b) {
  node_.charge({.index_steps = 2});
  return a.d != b.d ? a.d > b.d : rules_.rank(a.vertex) < rules_.rank(b.vertex);
}

void CandidateHeap::put(Index place, Candidate candidate) {
  node_.charge({.index_steps = 1, .word_copies = 3});
  heap_[place] = candidate;
  place_of_[candidate.vertex] = place;
}

void CandidateHeap::sift_up(Index place) {
  node_.charge({.loop_setups = 1});
  const Candidate rising = heap_[place];
  for (; place > 0 && precedes(rising, heap_[(place - 1) / 2]); place = (place - 1) / 2) {
    put(place, heap_[(place - 1) / 2]);
  }
  put(place, rising);
}

void CandidateHeap::sift_down(Index place) {
  node_.charge({.loop_setups = 1});
  const Candidate sinking = heap_[place];
  for (Index child = 2 * place + 1; child < length(heap_); child = 2 * place + 1) {
    if (child + 1 < length(heap_) && precedes(heap_[child + 1], heap_[child])) ++child;
    if (!precedes(heap_[child], sinking)) break;
    put(place, heap_[child]);
    place = child;
  }
  put(place, sinking);
}

}  // namespace sparsecube::kl
