#include <algorithm>

#include "algorithms/factor/tasks/tiling.hpp"

namespace sparsecube {
namespace {

/// Updates that follow one another on a tile are one task until they have this share of the
/// multiply-adds of a full one.
constexpr double least_share_of_an_update = 0.25;

/// What one panel or bundle contributes to one tile.
struct PendingUpdate {
  Index source = 0;
  double operations = 0;
  std::vector<UpdateStep> steps;
};

/// Takes the bundles and then the panels, the lightest subtree first, which is about the order in
/// which a run finishes them. Each gets its tasks, and leaves its updates with the later tiles.
class TileConnector {
 public:
  explicit TileConnector(Tiling& tiling)
      : tiling_(tiling),
        pending_(tiling.tiles()),
        writer_(tiling.tiles(), none),
        datum_in_(tiling.tiles(), none) {}

  TaskGraph connect() {
    place_tiles();
    for (Index tile = 0; tile < length(tiling_.bundles); ++tile, ++source_) add_bundle(tile);
    Permutation turns = identity_permutation(length(tiling_.panels));
    std::ranges::stable_sort(turns, {}, [&](Index p) { return tiling_.panels[p].operations; });
    for (const Index p : turns) {
      add_panel(tiling_.panels[p]);
      ++source_;
    }
    return std::move(graph_);
  }

 private:
  static constexpr Index none = -1;

  const Shape& shape(Index number) const { return tiling_.shapes[number]; }

  /// A bundle of cousins hangs from the parent of its last subtree.
  void place_tiles() {
    const auto parent_of = [&](Index s, Index piece) {
      const std::span<const Index> rows = tiling_.supernodes.rows[s];
      const Index next = shape(piece).columns.back() + 1 - rows[0];
      return next == length(rows) ? no_parent
                                  : length(tiling_.bundles) + tiling_.panel_at[rows[next]];
    };
    for (Index b = 0; b < length(tiling_.bundles); ++b) {
      graph_.tiles.push_back({b, 0, tiling_.slot_reals[b]});
      graph_.panel_parent.push_back(
          parent_of(tiling_.bundles[b].supernodes.back(), tiling_.pieces_of[b].back()));
    }
    for (const TiledPanel& panel : tiling_.panels) {
      for (Index piece = panel.first_piece; piece < panel.end_piece; ++piece) {
        graph_.tiles.push_back({length(graph_.panel_parent), panel.end_piece - 1 - piece,
                                tiling_.slot_reals[shape(piece).slot]});
      }
      graph_.panel_parent.push_back(parent_of(panel.supernode, panel.first_piece));
    }
  }

  void add_datum(Index slot) {
    writer_[slot] = graph_.tasks() - 1;
    datum_in_[slot] = length(graph_.reals);
    graph_.reals.push_back(tiling_.slot_reals[slot]);
    tiling_.slot_of.push_back(slot);
  }

  /// A further datum of the last task.
  Index add_slot(Count reals) {
    tiling_.slot_reals.push_back(reals);
    writer_.push_back(none);
    datum_in_.push_back(none);
    add_datum(length(writer_) - 1);
    return length(writer_) - 1;
  }

  /// The task's steps are those since the last task's, and it reads `read_` besides its tile.
  void add_task(TaskKind kind, Index tile) {
    if (writer_[tile] != none) read_.push_back(tile);
    std::ranges::sort(read_, {}, [&](Index slot) { return writer_[slot]; });
    read_.erase(std::unique(read_.begin(), read_.end()), read_.end());
    for (const Index slot : read_) {
      graph_.predecessors.indices.push_back(writer_[slot]);
      graph_.datum.push_back(datum_in_[slot]);
    }
    read_.clear();
    graph_.predecessors.end_list();
    graph_.kind.push_back(kind);
    graph_.tile.push_back(tile);
    graph_.column.push_back(tiling_.supernodes.order[shape(tiling_.pieces_of[tile][0]).columns[0]]);
    tiling_.step_pointers.push_back(std::ssize(tiling_.steps));
    add_datum(tile);
    tiling_.output.push_back(datum_in_[tile]);
  }

  void add_bundle(Index tile) {
    const auto first_step = std::ssize(tiling_.steps);
    for (const Index piece : tiling_.pieces_of[tile]) {
      const std::span<const Index> rows = shape(piece).rows;
      const Index inside = tiling_.rows_inside(rows);
      for (Index first = length(shape(piece).columns), end; first < inside; first = end) {
        const Index target = tiling_.piece_at[rows[first]];
        end = count_below(rows, shape(target).columns.back() + 1, first);
        tiling_.steps.push_back(
            {target, {piece, first, length(rows) - first}, {piece, first, end - first}});
      }
    }
    std::stable_sort(tiling_.steps.begin() + first_step, tiling_.steps.end(),
                     [](const UpdateStep& a, const UpdateStep& b) { return a.target < b.target; });
    add_task(TaskKind::subtree, tile);

    Bundle& bundle = tiling_.bundles[tile];
    bundle.first_output = length(tiling_.shapes);
    bundle.sums ? cut_sum(bundle.boundary) : share_border(tile);
    bundle.end_output = length(tiling_.shapes);
  }

  /// For columns with these rows, calls visit(piece, first row, end row, first column, end column)
  /// with each piece that they update, and the places in `rows` of what it has.
  template <class Visit>
  void for_each_target(std::span<const Index> rows, Visit visit) {
    for (Index left = 0, right; left < length(rows); left = right) {
      const TiledPanel& panel = tiling_.panels[tiling_.panel_at[rows[left]]];
      right = count_below(rows, shape(panel.first_piece).columns.back() + 1, left);
      Index first = left;
      for (Index piece = panel.first_piece; first < length(rows); ++piece) {
        const Index end = count_below(rows, shape(piece).rows.back() + 1, first);
        if (end > first) visit(piece, first, end, left, right);
        first = end;
      }
    }
  }

  void leave(const UpdateStep& step, double operations) {
    std::vector<PendingUpdate>& waiting = pending_[shape(step.target).slot];
    if (waiting.empty() || waiting.back().source != source_) waiting.push_back({source_});
    waiting.back().operations += operations;
    waiting.back().steps.push_back(step);
  }

  void cut_sum(std::span<const Index> rows) {
    for_each_target(rows, [&](Index piece, Index first, Index end, Index left, Index right) {
      const Count width = right - left;
      const Count reals = (end - first) * width - (first == left ? width * (width - 1) / 2 : 0);
      const Index slot = add_slot(reals);
      tiling_.shapes.push_back({rows.subspan(first, end - first), rows.subspan(left, width), slot});
      leave({piece, {length(tiling_.shapes) - 1, 0, end - first}}, static_cast<double>(reals));
    });
  }

  void share_border(Index tile) {
    const Index slot = add_slot(0);
    Count reals = 0;
    for (const Index piece : tiling_.pieces_of[tile]) {
      const Shape whole = shape(piece);
      const std::span<const Index> rows = whole.rows.subspan(tiling_.rows_inside(whole.rows));
      tiling_.shapes.push_back({rows, whole.columns, slot, reals});
      reals += Count{length(rows)} * length(whole.columns);
      leave_products(rows, length(tiling_.shapes) - 1, 0);
    }
    graph_.reals.back() = tiling_.slot_reals[slot] = reals;
  }

  /// `rows` are those of the shapes from `first_shape` on, but for the first `skipped`.
  void leave_products(std::span<const Index> rows, Index first_shape, Index skipped) {
    if (rows.empty()) return;
    std::vector<Index> starts{-skipped};
    while (starts.back() < length(rows)) {
      starts.push_back(starts.back() + length(shape(first_shape + length(starts) - 1).rows));
    }
    const auto run = [&](Index first, Index end) {
      const Index k = count_below(starts, first + 1) - 1;
      return ShapeRows{first_shape + k, first - starts[k], std::min(end, starts[k + 1]) - first};
    };
    const double width = length(shape(first_shape).columns);
    for_each_target(rows, [&](Index piece, Index first, Index end, Index left, Index right) {
      const ShapeRows b = run(left, right);  // A panel's columns lie in one band, so in one shape.
      while (first < end) {
        const ShapeRows a = run(first, end);
        leave({piece, a, b}, width * a.count * b.count);
        first += a.count;
      }
    });
  }

  /// The last update stays apart, so that the others need not wait for what it reads.
  void add_updates_to(Index tile) {
    const double least =
        least_share_of_an_update * tiling_.sizes.width * tiling_.sizes.width * tiling_.sizes.height;
    const std::vector<PendingUpdate> updates = std::move(pending_[tile]);
    double operations = 0;
    for (Index k = 0; k < length(updates); ++k) {
      for (const UpdateStep& step : updates[k].steps) {
        tiling_.steps.push_back(step);
        read_.push_back(shape(step.a.shape).slot);
        if (step.b.count > 0) read_.push_back(shape(step.b.shape).slot);
      }
      operations += updates[k].operations;
      if (operations < least && k + 2 < length(updates)) continue;
      add_task(TaskKind::update, tile);
      operations = 0;
    }
  }

  void add_panel(const TiledPanel& panel) {
    for (Index piece = panel.first_piece; piece < panel.end_piece; ++piece) {
      add_updates_to(shape(piece).slot);
      if (piece > panel.first_piece) read_.push_back(shape(panel.first_piece).slot);
      add_task(piece == panel.first_piece ? TaskKind::factor : TaskKind::solve, shape(piece).slot);
    }
    const std::span<const Index> columns = shape(panel.first_piece).columns;
    const std::span<const Index> rows = tiling_.supernodes.rows[panel.supernode];
    leave_products(rows.subspan(columns.back() + 1 - rows[0]), panel.first_piece, length(columns));
  }

  Tiling& tiling_;
  TaskGraph graph_;
  Index source_ = 0;
  std::vector<std::vector<PendingUpdate>> pending_;  ///< by tile
  std::vector<Index> writer_, datum_in_;             ///< the last of each slot
  std::vector<Index> read_;                          ///< the slots that the next task reads
};

}  // namespace

TaskGraph connect_tiles(Tiling& tiling) { return TileConnector(tiling).connect(); }

}  // namespace sparsecube
