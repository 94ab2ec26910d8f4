#include <algorithm>

#include "algorithms/factor/tasks/tiling.hpp"

namespace sparsecube {
namespace {

/// Rough costs in multiply-adds. They are not the machine's, so that `tile` alone fixes a graph.
constexpr double per_copy = 0.15;
constexpr double per_entry_of_a_sum = 1 + 2 * per_copy;
constexpr double per_entry_sent = 0.1;

class Bundler {
 public:
  Bundler(const Tiling& tiling, std::span<const double> operations, double most)
      : tiling_(tiling), supernodes_(tiling.supernodes), operations_(operations), most_(most) {
    for (Index s = 0; s < supernodes_.count(); ++s) first_.push_back(s);
    for (Index s = 0; s < supernodes_.count(); ++s) {
      const Index up = supernodes_.all[s].parent;
      if (up != no_parent) first_[up] = std::min(first_[up], first_[s]);
      if (is_light(s) && (up == no_parent || !is_light(up))) roots_.push_back(s);
    }
    std::ranges::stable_sort(roots_, {}, [&](Index s) {
      return std::pair{supernodes_.all[s].parent, -length(boundary_of(s))};
    });
  }

  std::vector<Bundle> bundle() {
    for (const Index root : roots_) {
      if (supernodes_.all[root].parent != parent_) close(summing_);
      parent_ = supernodes_.all[root].parent;
      place(root);
    }
    close(summing_);
    close(bordering_);
    return std::move(bundles_);
  }

 private:
  bool is_light(Index s) const {
    return tiling_.panel_at[supernodes_.all[s].first] == Tiling::no_panel;
  }
  std::span<const Index> boundary_of(Index root) const {
    return supernodes_.rows[root].subspan(supernodes_.all[root].width);
  }
  /// About how many tiles of one panel these many rows reach.
  double tiles_for(double rows) const { return 1 + 1.5 * rows / tiling_.sizes.height; }

  double cost_of_sum(double rows) const {
    return rows * (per_entry_of_a_sum * (rows + 1) / 2 + tiles_for(rows));
  }

  /// The updates from a border come in many short loops, and it goes to many nodes.
  double cost_of_border(Index root) const {
    double cost = 0;
    for (Index s = first_[root]; s <= root; ++s) {
      const auto rows = supernodes_.rows[s].subspan(tiling_.rows_inside(supernodes_.rows[s]));
      double panels = 0;
      for (Index k = 0; k < length(rows); ++k) {
        panels += k == 0 || tiling_.panel_at[rows[k]] != tiling_.panel_at[rows[k - 1]];
      }
      const double height = length(rows);
      const double tiles = std::min(panels, tiles_for(length(boundary_of(root))));
      const double kernels = panels * (tiles + 1) / 2;
      const double entries = height * supernodes_.all[s].width;
      cost += kernels + per_copy * panels * height / 2 +
              entries * ((tiles - 1) / 2 + per_copy + per_entry_sent * std::sqrt(kernels));
    }
    return cost;
  }

  /// Only siblings share a sum, since all their rows are their parent's.
  void place(Index root) {
    const std::span<const Index> boundary = boundary_of(root);
    std::vector<Index> joined;
    std::ranges::set_union(summing_.boundary, boundary, std::back_inserter(joined));
    const double alone = cost_of_sum(length(boundary));
    const double growth = cost_of_sum(length(joined)) - cost_of_sum(length(summing_.boundary));
    const bool joins = has_room(summing_, root) && growth <= alone;
    if (cost_of_border(root) < (joins ? growth : alone)) {
      if (!has_room(bordering_, root)) close(bordering_);
      return add(bordering_, root);
    }
    if (!joins) {
      close(summing_);
      joined.assign(boundary.begin(), boundary.end());
    }
    summing_.boundary = std::move(joined);
    add(summing_, root);
  }

  bool has_room(const Bundle& bundle, Index root) const {
    return bundle.operations + operations_[root] <= most_;
  }

  void add(Bundle& bundle, Index root) const {
    for (Index s = first_[root]; s <= root; ++s) bundle.supernodes.push_back(s);
    bundle.operations += operations_[root];
  }

  void close(Bundle& bundle) {
    if (bundle.supernodes.empty()) return;
    std::ranges::sort(bundle.supernodes);
    bundles_.push_back(std::exchange(bundle, {.sums = bundle.sums}));
  }

  const Tiling& tiling_;
  const Supernodes& supernodes_;
  std::span<const double> operations_;
  double most_;
  std::vector<Index> first_;  ///< supernode of each subtree
  std::vector<Index> roots_;
  Index parent_ = no_parent;
  Bundle summing_{.sums = true}, bordering_;
  std::vector<Bundle> bundles_;
};

}  // namespace

std::vector<Bundle> bundle_subtrees(const Tiling& tiling,
                                    std::span<const double> subtree_operations,
                                    double most_operations) {
  return Bundler(tiling, subtree_operations, most_operations).bundle();
}

}  // namespace sparsecube
