// Liu's multiple minimum degree (1985). An eliminated vertex lives on as an element: the
// clique of its neighbours, stored as a list. Each round eliminates all the vertices of least
// external degree that don't touch each other, and only then brings the degrees up to date.
#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/ordering/serial.hpp"

namespace sparsecube {
namespace {

/// Vertices in doubly linked lists by degree. The last one in is the first one out.
class DegreeLists {
 public:
  static constexpr Index none = -1;

  explicit DegreeLists(Index vertices)
      : head_(vertices + 1, none), next_(vertices), previous_(vertices), degree_(vertices, none) {}

  bool holds(Index v) const { return degree_[v] != none; }
  Index first(Index degree) const { return head_[degree]; }
  Index least_degree() {
    while (head_[least_] == none) ++least_;
    return least_;
  }

  void insert(Index v, Index degree) {
    degree_[v] = degree;
    previous_[v] = none;
    next_[v] = std::exchange(head_[degree], v);
    if (next_[v] != none) previous_[next_[v]] = v;
    least_ = std::min(least_, degree);
  }

  void remove(Index v) {
    (previous_[v] == none ? head_[degree_[v]] : next_[previous_[v]]) = next_[v];
    if (next_[v] != none) previous_[next_[v]] = previous_[v];
    degree_[v] = none;
  }

 private:
  std::vector<Index> head_, next_, previous_, degree_;
  Index least_ = 0;
};

class MinimumDegree {
 public:
  explicit MinimumDegree(const Graph& graph)
      : vertices_(graph.count()), mark_(graph.count()), lists_(graph.count()) {
    // A hub would be rescanned in every round, which takes quadratic time. It goes last anyway.
    const double hub_degree = std::max(2000.0, 10 * std::sqrt(graph.count()));
    for (Index v = 0; v < graph.count(); ++v) {
      vertices_[v].leader = v;
      if (graph.size(v) > hub_degree) {
        hubs_.push_back(v);
        vertices_[v].weight = 0;
      } else {
        vertices_[v].neighbours.assign(graph[v].begin(), graph[v].end());
        lists_.insert(v, graph.size(v));
      }
    }
    left_ = graph.count() - length(hubs_);
  }

  Permutation run() {
    while (left_ > 0) {
      const Index degree = lists_.least_degree();
      const Index before = length(pivots_);
      while (lists_.first(degree) != DegreeLists::none) eliminate(lists_.first(degree));
      for (Index k = length(pivots_) - 1; k >= before; --k) update_degrees(pivots_[k]);
    }
    return numbering();
  }

 private:
  struct Vertex {
    std::vector<Index> neighbours;  ///< of an element: its members; none once it is absorbed
    std::vector<Index> elements;
    Index weight = 1;    ///< how many vertices it stands for; zero once merged or eliminated
    Index leader = 0;    ///< the vertex that it was merged into, or itself
    bool stale = false;  ///< its degree must be found anew

    bool has_two_sides() const { return neighbours.size() + elements.size() == 2; }
  };

  bool alive(Index v) const { return vertices_[v].weight > 0; }

  /// Turns the pivot into an element, which absorbs those that the pivot belonged to.
  void eliminate(Index pivot) {
    lists_.remove(pivot);
    pivots_.push_back(pivot);
    left_ -= std::exchange(vertices_[pivot].weight, 0);
    const Count reached = ++stamp_;
    std::vector<Index> members;
    const auto reach = [&](const std::vector<Index>& vertices) {
      for (const Index v : vertices) {
        if (alive(v) && std::exchange(mark_[v], reached) != reached) members.push_back(v);
      }
    };
    reach(vertices_[pivot].neighbours);
    const std::vector<Index> absorbed = std::exchange(vertices_[pivot].elements, {});
    for (auto element = absorbed.rbegin(); element != absorbed.rend(); ++element) {
      reach(std::exchange(vertices_[*element].neighbours, {}));
    }
    vertices_[pivot].neighbours = std::move(members);
    for (const Index v : vertices_[pivot].neighbours) join_element(v, pivot, reached);
  }

  void join_element(Index v, Index pivot, Count reached) {
    Vertex& vertex = vertices_[v];
    if (lists_.holds(v)) lists_.remove(v);
    std::erase_if(vertex.neighbours, [&](Index w) { return !alive(w) || mark_[w] == reached; });
    std::erase_if(vertex.elements, [&](Index e) { return vertices_[e].neighbours.empty(); });
    vertex.stale = !vertex.neighbours.empty() || !vertex.elements.empty();
    if (vertex.stale) {
      vertex.elements.push_back(pivot);
    } else {  // Mass elimination: it has no neighbour that the pivot lacked.
      vertex.leader = pivot;
      left_ -= std::exchange(vertex.weight, 0);
    }
  }

  /// Gives the members of a new element their external degrees, counting the element itself once.
  /// Those with only one other side come first, since they may spare others the count.
  void update_degrees(Index element) {
    std::vector<Index>& members = vertices_[element].neighbours;
    std::erase_if(members, [&](Index v) { return !alive(v); });
    const Count inside = stamp_ + length(members) + 1;
    Index size = 0;
    for (const Index v : members) {
      mark_[v] = inside;
      size += vertices_[v].weight;
    }
    for (const bool two_sided : {true, false}) {
      for (auto v = members.rbegin(); v != members.rend(); ++v) {
        Vertex& vertex = vertices_[*v];
        if (!vertex.stale || vertex.has_two_sides() != two_sided) continue;
        vertex.stale = false;
        if (two_sided) spare_those_in_both_elements(*v, element, inside);
        lists_.insert(*v, size - vertex.weight + outside(*v, element));
      }
    }
    stamp_ = inside;
  }

  /// Another member of both of v's elements is v's twin if it has no further side. Otherwise v
  /// outmatches it: it cannot go before v, so it needs no degree until it joins a new element.
  void spare_those_in_both_elements(Index v, Index element, Count inside) {
    const std::vector<Index>& sides = vertices_[v].elements;
    if (sides.size() < 2) return;
    for (const Index w : vertices_[sides[0] == element ? sides[1] : sides[0]].neighbours) {
      Vertex& other = vertices_[w];
      if (mark_[w] != inside || !std::exchange(other.stale, false) || !other.has_two_sides())
        continue;
      other.leader = v;
      vertices_[v].weight += std::exchange(other.weight, 0);
    }
  }

  /// The weight of the vertices that `v` reaches outside `element`, whose members are marked.
  Index outside(Index v, Index element) {
    const Count seen = ++stamp_;
    Index total = 0;
    const auto count = [&](const std::vector<Index>& vertices) {
      for (const Index w : vertices) {
        if (mark_[w] >= seen) continue;
        mark_[w] = seen;
        total += vertices_[w].weight;
      }
    };
    count(vertices_[v].neighbours);
    for (const Index other : vertices_[v].elements) {
      if (other != element) count(vertices_[other].neighbours);
    }
    return total;
  }

  /// Each pivot, followed by the vertices that went with it.
  Permutation numbering() {
    std::vector<Index> pivot_of(vertices_.size());
    for (Index v = 0; v < length(vertices_); ++v) {
      Index top = v;
      while (vertices_[top].leader != top) top = vertices_[top].leader;
      for (Index w = v; w != top;) w = std::exchange(vertices_[w].leader, top);
      pivot_of[v] = top == v ? DegreeLists::none : top;
    }
    const Lists followers = group_by(pivot_of, length(vertices_));
    Permutation order;
    for (const Index pivot : pivots_) {
      order.push_back(pivot);
      order.insert(order.end(), followers[pivot].begin(), followers[pivot].end());
    }
    order.insert(order.end(), hubs_.begin(), hubs_.end());
    return order;
  }

  std::vector<Vertex> vertices_;
  std::vector<Count> mark_;
  Count stamp_ = 0;
  DegreeLists lists_;
  std::vector<Index> hubs_;
  std::vector<Index> pivots_;
  Index left_ = 0;  ///< the weight that is still to be eliminated
};

}  // namespace

Permutation multiple_minimum_degree(const Graph& graph) { return MinimumDegree(graph).run(); }

}  // namespace sparsecube
