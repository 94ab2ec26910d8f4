// Multiple minimum degree on a quotient graph. An eliminated vertex lives on as an element: the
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
      vertices_[v].last_twin = v;
      if (graph.size(v) > hub_degree) {
        hubs_.push_back(v);
        vertices_[v].weight = 0;
      } else {
        vertices_[v].neighbours.assign(graph[v].begin(), graph[v].end());
        lists_.insert(v, graph.size(v));
      }
    }
  }

  Permutation run() && {
    while (order_.size() + hubs_.size() < vertices_.size()) {
      const Index degree = lists_.least_degree();
      std::vector<Index> pivots;
      while (lists_.first(degree) != DegreeLists::none) {
        pivots.push_back(lists_.first(degree));
        eliminate(pivots.back());
      }
      for (const Index pivot : pivots) merge_twins(pivot);
      for (auto pivot = pivots.rbegin(); pivot != pivots.rend(); ++pivot) update_degrees(*pivot);
    }
    order_.insert(order_.end(), hubs_.begin(), hubs_.end());
    return std::move(order_);
  }

 private:
  struct Vertex {
    std::vector<Index> neighbours;  ///< of an element: its members; none once it is absorbed
    std::vector<Index> elements;
    Index weight = 1;  ///< how many twins it stands for; zero once merged or eliminated
    Index next_twin = DegreeLists::none;
    Index last_twin = 0;
  };

  bool alive(Index v) const { return vertices_[v].weight > 0; }

  void number(Index v) {
    for (Index twin = v; twin != DegreeLists::none; twin = vertices_[twin].next_twin) {
      order_.push_back(twin);
    }
    vertices_[v].weight = 0;
  }

  /// Turns the pivot into an element, which absorbs those that the pivot belonged to.
  void eliminate(Index pivot) {
    lists_.remove(pivot);
    number(pivot);
    const Count reached = ++stamp_;
    std::vector<Index> members;
    const auto reach = [&](const std::vector<Index>& vertices) {
      for (const Index v : vertices) {
        if (alive(v) && std::exchange(mark_[v], reached) != reached) members.push_back(v);
      }
    };
    reach(vertices_[pivot].neighbours);
    for (const Index element : std::exchange(vertices_[pivot].elements, {})) {
      reach(std::exchange(vertices_[element].neighbours, {}));
    }
    vertices_[pivot].neighbours = std::move(members);
    for (const Index v : vertices_[pivot].neighbours) join_element(v, pivot, reached);
  }

  void join_element(Index v, Index pivot, Count reached) {
    Vertex& vertex = vertices_[v];
    if (lists_.holds(v)) lists_.remove(v);
    std::erase_if(vertex.neighbours, [&](Index w) { return !alive(w) || mark_[w] == reached; });
    std::erase_if(vertex.elements, [&](Index e) { return vertices_[e].neighbours.empty(); });
    if (vertex.neighbours.empty() && vertex.elements.empty()) {
      number(v);  // Mass elimination: it has no neighbour that the pivot lacked.
    } else {
      vertex.elements.push_back(pivot);
    }
  }

  /// Merges the members of an element that have the same neighbours and elements.
  void merge_twins(Index element) {
    std::vector<std::pair<Count, Index>> by_hash;
    for (const Index v : vertices_[element].neighbours) {
      Vertex& vertex = vertices_[v];
      if (!alive(v)) continue;
      std::erase_if(vertex.neighbours, [&](Index w) { return !alive(w); });
      Count hash = 0;
      for (const Index w : vertex.neighbours) hash += w;
      for (const Index e : vertex.elements) hash += e;
      by_hash.emplace_back(hash, v);
    }
    std::sort(by_hash.begin(), by_hash.end());
    for (auto first = by_hash.begin(); first != by_hash.end(); ++first) {
      if (!alive(first->second)) continue;
      for (auto other = first + 1; other != by_hash.end() && other->first == first->first;
           ++other) {
        if (alive(other->second)) merge_if_twins(vertices_[first->second], other->second);
      }
    }
  }

  void merge_if_twins(Vertex& kept, Index v) {
    Vertex& twin = vertices_[v];
    if (kept.elements != twin.elements || kept.neighbours != twin.neighbours) return;
    kept.weight += std::exchange(twin.weight, 0);
    vertices_[kept.last_twin].next_twin = v;
    kept.last_twin = twin.last_twin;
  }

  /// Gives each member of a new element its external degree, counting the element itself once.
  void update_degrees(Index element) {
    std::vector<Index>& members = vertices_[element].neighbours;
    std::erase_if(members, [&](Index v) { return !alive(v); });
    const Count inside = stamp_ + length(members) + 1;
    Index size = 0;
    for (const Index v : members) {
      mark_[v] = inside;
      size += vertices_[v].weight;
    }
    for (const Index v : members) {
      if (!lists_.holds(v)) lists_.insert(v, size - vertices_[v].weight + outside(v, element));
    }
    stamp_ = inside;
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

  std::vector<Vertex> vertices_;
  std::vector<Count> mark_;
  Count stamp_ = 0;
  DegreeLists lists_;
  std::vector<Index> hubs_;
  Permutation order_;
};

}  // namespace

Permutation multiple_minimum_degree(const Graph& graph) { return MinimumDegree(graph).run(); }

}  // namespace sparsecube
