#include "algorithms/factor/tasks/tiling.hpp"

#include <fmt/format.h>

#include <cmath>

#include "algorithms/factor/blocks/panel_width.hpp"

namespace sparsecube {
namespace {

/// What `width` columns cause, of which the first has `height` rows.
double operations_of(Index width, Index height) {
  double sum = 0;
  for (Index c = 1; c <= width; ++c) sum += static_cast<double>(column_operations(height - c) + 1);
  return sum;
}

/// A rule of thumb, fitted to HEFT's times. Tiles grow with the price of a message and with each
/// node's share of the rows and the work. On few nodes they are tall, which saves loops.
TileSizes suitable_sizes(double operations, Index tallest, int nodes, const sim::Machine& machine) {
  constexpr double most_full_updates = 1e6;  // for the host's sake
  const double message = std::clamp(operations_per_message(machine), 8.0, 1e6);
  const double share = std::pow(operations / nodes, 0.125) * std::sqrt(1.0 * tallest / nodes);
  const double area = 4.5 * std::cbrt(message) * std::max(share, 3.5);
  const double aspect = std::clamp(8 / std::sqrt(nodes), 1.0, 4.0);
  const double width =
      std::max(std::sqrt(area / aspect), std::cbrt(operations / most_full_updates / aspect));
  return {static_cast<Index>(std::lround(width)), static_cast<Index>(std::lround(aspect * width))};
}

class TileCutter {
 public:
  TileCutter(Tiling& tiling, double light)
      : tiling_(tiling), supernodes_(tiling.supernodes), light_(light) {
    std::vector<Index> parent;
    for (Index s = 0; s < supernodes_.count(); ++s) {
      parent.push_back(supernodes_.all[s].parent);
      own_.push_back(operations_of(supernodes_.all[s].width, supernodes_.rows.size(s)));
    }
    beneath_ = subtree_sums(parent, own_);
  }

  TileSizes suit(int nodes, const sim::Machine& machine) const {
    double operations = 0;
    Index tallest = 0;
    for (Index s = 0; s < supernodes_.count(); ++s) {
      operations += own_[s];
      if (is_heavy(s)) tallest = std::max(tallest, supernodes_.rows.size(s));
    }
    return suitable_sizes(operations, tallest, nodes, machine);
  }

  /// A task takes about a kilobyte on the host.
  void require_few_tasks() const {
    constexpr double most_tasks = 1e7;
    const auto [width, height] = tiling_.sizes;
    double tasks = 0;
    for (Index s = 0; s < supernodes_.count(); ++s) {
      if (is_heavy(s))
        tasks += own_[s] / std::min(width, supernodes_.all[s].width) / width / height;
    }
    if (tasks <= most_tasks) return;
    throw RunError(
        fmt::format(R"(tiles of {} by {} would make about {:.0f} million tasks, and the )"
                    R"(most is {:.0f} million; give the factor a larger "tile")",
                    height, width, tasks / 1e6, most_tasks / 1e6));
  }

  void cut() {
    tiling_.panel_at.assign(supernodes_.order.size(), Tiling::no_panel);
    band_at_.resize(supernodes_.order.size());
    for (Index s = 0; s < supernodes_.count(); ++s) {
      if (is_heavy(s)) mark_bands(s);
    }
    for (Index s = 0; s < supernodes_.count(); ++s) is_heavy(s) ? add_panels(s) : add_whole(s);
    tiling_.pieces = length(tiling_.shapes);
    tiling_.bundles = bundle_subtrees(tiling_, beneath_, light_);
    number_tiles();
  }

 private:
  bool is_heavy(Index s) const { return beneath_[s] > light_; }
  std::vector<Index> widths_of(Index s) const {
    return cut_evenly(supernodes_.all[s].width, tiling_.sizes.width);
  }

  /// A band is a run of panels. As rows, it is never divided between tiles.
  void mark_bands(Index s) {
    const std::vector<Index> widths = widths_of(s);
    auto width = widths.begin();
    Index position = supernodes_.all[s].first;
    for (Index panels :
         cut_evenly(length(widths), tiling_.sizes.height / std::ranges::max(widths))) {
      for (const Index band = position; panels > 0; --panels) {
        std::fill_n(band_at_.begin() + position, *width, band);
        position += *width++;
      }
    }
  }

  /// Where each tile's rows end. Bands join from the last one up, for as long as they fit.
  std::vector<Index> tile_ends(std::span<const Index> rows) const {
    std::vector<Index> ends{length(rows)};
    for (Index end = length(rows); end > 0;) {
      const Index first = count_below(rows, band_at_[rows[end - 1]]);
      if (ends.back() - first > tiling_.sizes.height && end < ends.back()) ends.push_back(end);
      end = first;
    }
    std::reverse(ends.begin(), ends.end());
    return ends;
  }

  void add_panels(Index s) {
    const std::span<const Index> rows = supernodes_.rows[s];
    const std::vector<Index> ends = tile_ends(rows);
    double operations = beneath_[s] - own_[s];
    Index skipped = 0;
    for (const Index width : widths_of(s)) {
      const Index first_piece = length(tiling_.shapes);
      Index first = skipped;
      for (const Index end : ends) {
        if (end <= first) continue;
        tiling_.shapes.push_back({rows.subspan(first, end - first), rows.subspan(skipped, width)});
        first = end;
      }
      operations += operations_of(width, length(rows) - skipped);
      std::fill_n(tiling_.panel_at.begin() + rows[skipped], width, length(tiling_.panels));
      tiling_.piece_at.insert(tiling_.piece_at.end(), width, first_piece);
      tiling_.panels.push_back({s, first_piece, length(tiling_.shapes), operations});
      skipped += width;
    }
  }

  void add_whole(Index s) {
    const Index width = supernodes_.all[s].width;
    tiling_.piece_at.insert(tiling_.piece_at.end(), width, length(tiling_.shapes));
    tiling_.shapes.push_back({supernodes_.rows[s], supernodes_.rows[s].first(width)});
  }

  void number_tiles() {
    Count reals = 0;
    const auto add = [&](Index piece) {
      Shape& shape = tiling_.shapes[piece];
      shape.slot = tiling_.tiles();
      shape.offset = reals;
      reals += Count{length(shape.rows)} * length(shape.columns);
      tiling_.pieces_of.indices.push_back(piece);
    };
    const auto end_tile = [&] {
      tiling_.pieces_of.end_list();
      tiling_.slot_reals.push_back(std::exchange(reals, 0));
    };
    for (const Bundle& bundle : tiling_.bundles) {
      for (const Index s : bundle.supernodes) add(tiling_.piece_at[supernodes_.all[s].first]);
      end_tile();
    }
    for (const TiledPanel& panel : tiling_.panels) {
      for (Index piece = panel.first_piece; piece < panel.end_piece; ++piece) {
        add(piece);
        end_tile();
      }
    }
  }

  Tiling& tiling_;
  const Supernodes& supernodes_;
  double light_;
  std::vector<double> own_, beneath_;  ///< the operations of each supernode, and of its subtree
  std::vector<Index> band_at_;         ///< the first position of each position's band
};

}  // namespace

Index Tiling::rows_inside(std::span<const Index> rows) const {
  const auto is_inside = [&](Index row) { return panel_at[row] == no_panel; };
  return static_cast<Index>(std::partition_point(rows.begin(), rows.end(), is_inside) -
                            rows.begin());
}

std::shared_ptr<Tiling> cut_into_tiles(const Layout& layout, const sim::Machine& machine,
                                       const Options& options) {
  const auto operations = static_cast<double>(factor_operations(layout.pattern) + layout.columns());
  const double light = options.number("grain") * operations / layout.nodes;
  auto tiling = std::make_shared<Tiling>();
  tiling->supernodes = find_supernodes(layout, options.number("relax"), light);

  TileCutter cutter(*tiling, light);
  TileSizes& sizes = tiling->sizes;
  sizes.width = sizes.height = static_cast<Index>(options.integer("tile"));
  if (sizes.width == 0) sizes = cutter.suit(layout.nodes, machine);
  if (const auto rows = static_cast<Index>(options.integer("tile_rows")); rows > 0) {
    sizes = {std::min(sizes.width, rows), rows};
  }
  cutter.require_few_tasks();
  cutter.cut();
  return tiling;
}

}  // namespace sparsecube
