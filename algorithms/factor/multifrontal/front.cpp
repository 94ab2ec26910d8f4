#include "algorithms/factor/multifrontal/front.hpp"

namespace sparsecube {

Front::Front(FrontContext& context, const FrontPlan::Visit& visit)
    : context_(context),
      node_(context.node),
      blocks_(context.factor.layout()),
      visit_(visit),
      supernode_(context.plan.supernodes.all[visit.supernode]),
      grid_(context.plan.grid(visit.supernode)),
      end_panel_(blocks_.panel_at[supernode_.first + supernode_.width - 1] + 1) {
  const std::span<const Index> all = context.plan.supernodes.rows[visit.supernode];
  panels_ = panels_among(blocks_, all);
  for (const Index row : all) {
    if (grid_.row_of(blocks_.panel_at[row]) == visit.row) rows_.push_back(row);
  }
  memory_ = node_.hold({.integers = length(all) + length(rows_) + length(panels_)});
  if (context.plan.supernodes.local(visit.supernode)) {
    add_strip(all.first(supernode_.width));
    if (length(all) > supernode_.width) add_strip(all.subspan(supernode_.width));
    return;
  }
  node_.charge({.index_steps = 2 * Count{length(all)}, .loop_setups = 1});
  for (const Index panel : panels_) {
    const Panel& shape = blocks_.panels[panel];
    if (grid_.column_of(panel) != visit.column) continue;
    if (panel > blocks_.panel_at[rows_.back()]) break;
    const Index first = count_below(all, shape.first);
    add_strip(all.subspan(first, count_below(all, shape.first + shape.width) - first));
  }
}

void Front::add_strip(std::span<const Index> columns) {
  const Index panel = blocks_.panel_at[columns.front()];
  if (panel < end_panel_)
    return strips_.push_back(context_.factor.piece(piece_of(panel, visit_.row)));
  const auto rows = std::span(rows_).subspan(count_below(rows_, columns.front()));
  const Count width = length(columns);
  Kept& kept = update_matrix_.emplace_back(node_, std::vector<double>(rows.size() * width));
  const Count above_diagonal = rows.front() == columns.front() ? width * (width - 1) / 2 : 0;
  node_.charge({.word_copies = length(rows) * width - above_diagonal, .loop_setups = 1});
  strips_.push_back(packed_block(kept.values.data(), rows, columns));
}

Index Front::piece_of(Index panel, int row) const {
  Index piece = blocks_.panels[panel].first_piece;
  while (blocks_.pieces[piece].row_class != row) ++piece;
  return piece;
}

/// A part names its strip by a column.
void Front::assemble(const sim::Payload& updates) {
  add_updates(context_.kernels, updates, [&](Index column) {
    return *std::partition_point(strips_.begin(), strips_.end(),
                                 [&](const Block& strip) { return strip.columns.back() < column; });
  });
}

/// The next panel is updated first and finished at once, so that it is on its way while the nodes
/// update the rest.
void Front::eliminate() {
  const Index first_panel = blocks_.panel_at[supernode_.first];
  auto unfinished = strips_.begin();
  if (panel_of(*unfinished) == first_panel) finish_panel(first_panel);
  for (Index panel = first_panel; panel < end_panel_; ++panel) {
    node_.label(blocks_.order[blocks_.panels[panel].first]);
    if (unfinished != strips_.end() && panel_of(*unfinished) == panel) ++unfinished;
    for (const Block& strip : std::span(unfinished, strips_.end())) {
      update(strip, panel);
      if (panel_of(strip) == panel + 1 && panel + 1 < end_panel_) finish_panel(panel + 1);
    }
    received_.clear();
  }
}

void Front::finish_panel(Index panel) {
  LocalBlocks& factor = context_.factor;
  const Index piece = piece_of(panel, visit_.row);
  if (blocks_.owner(panel) == node_.id()) {
    context_.kernels.factor(factor.diagonal(panel));
    send_block(node_, factor.diagonal(panel), other_owners(blocks_, panel),
               {context_.diagonals, panel});
    context_.kernels.solve(factor.diagonal(panel), factor.below(piece));
  } else {
    Kept diagonal(node_, node_.receive({context_.diagonals, panel}).payload.reals);
    const std::span<const Index> columns = blocks_.columns_of(panel);
    context_.kernels.solve(packed_block(diagonal.values.data(), columns, columns),
                           factor.below(piece));
  }
  if (grid_.rows * grid_.columns > 1)
    send_block(node_, factor.below(piece), receivers_after(panel), {context_.pieces, piece});
}

/// A piece goes along its grid row and, transposed, to the grid columns that have its rows for
/// columns. The nodes with the next panels come first.
std::vector<int> Front::receivers_after(Index panel) {
  const auto later = std::span(panels_).subspan(count_below(panels_, panel + 1));
  std::vector<Index> last_in_row(grid_.rows, -1);
  for (const Index target : later) last_in_row[grid_.row_of(target)] = target;
  std::vector<bool> served(Count{grid_.rows} * grid_.columns);
  served[visit_.column * grid_.rows + visit_.row] = true;
  std::vector<int> receivers;
  for (const Index target : later) {
    const int column = grid_.column_of(target);
    const int rows = grid_.row_of(target) == visit_.row ? grid_.rows : 1;
    node_.charge({.index_steps = 1 + rows});
    for (int turn = 0; turn < rows; ++turn) {
      const int row = (visit_.row + turn) % grid_.rows;
      if (last_in_row[row] < target || served[column * grid_.rows + row]) continue;
      served[column * grid_.rows + row] = true;
      receivers.push_back(grid_.node(row, column));
    }
  }
  return receivers;
}

void Front::update(const Block& strip, Index panel) {
  const Block a = finished_piece(panel, visit_.row);
  const Block b = finished_piece(panel, grid_.row_of(panel_of(strip)));
  context_.kernels.update(strip, a.rows_from(a.height() - strip.height()),
                          b.some_rows(count_below(b.rows, strip.columns.front()), strip.width()));
}

/// Waits for it, unless it is here.
Block Front::finished_piece(Index panel, int row) {
  const Index piece = piece_of(panel, row);
  if (blocks_.pieces[piece].owner == node_.id()) return context_.factor.below(piece);
  Kept& kept = received_[piece];
  if (kept.values.empty()) kept = {node_, node_.receive({context_.pieces, piece}).payload.reals};
  return packed_block(kept.values.data(), blocks_.rows_below(piece), blocks_.columns_of(panel));
}

void Front::post_update(UpdateOutbox& outbox) {
  const Supernodes& supernodes = context_.plan.supernodes;
  const Supernode& parent = supernodes.all[supernode_.parent];
  const Grid& grid = context_.plan.grid(supernode_.parent);
  for (Block strip : std::span(strips_).last(update_matrix_.size())) {
    while (strip.width() > 0) {
      const Index column = strip.columns.front();
      const Panel& panel = blocks_.panels[panel_of(strip)];
      const bool one_strip =
          supernodes.local(supernode_.parent) && column >= parent.first + parent.width;
      const Index width =
          one_strip ? strip.width() : count_below(strip.columns, panel.first + panel.width);
      const Block part = strip.some_columns(0, width).rows_from(count_below(strip.rows, column));
      std::vector<Index> grid_rows;
      for (const Index row : part.rows) grid_rows.push_back(grid.row_of(blocks_.panel_at[row]));
      if (grid.rows > 1) node_.charge({.index_steps = part.height(), .loop_setups = 1});
      const Lists places = group_by(grid_rows, grid.rows);
      for (int row = 0; row < grid.rows; ++row) {
        outbox.post(node_, context_.kernels, grid.node(row, grid.column_of(panel_of(strip))),
                    column, part, places[row]);
      }
      strip = strip.columns_from(width);
    }
  }
}

}  // namespace sparsecube
