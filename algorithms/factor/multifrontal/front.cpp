#include "algorithms/factor/multifrontal/front.hpp"

namespace sparsecube {

Front::Front(FrontContext& context, const FrontPlan::Visit& visit)
    : context_(context),
      node_(context.node),
      plan_(context.plan),
      blocks_(*plan_.blocks),
      visit_(visit),
      supernode_(plan_.supernodes.all[visit.supernode]),
      grid_(plan_.grid(visit.supernode)),
      first_panel_(blocks_.panel_at[supernode_.first]),
      end_panel_(blocks_.panel_at[supernode_.first + supernode_.width - 1] + 1),
      awaited_updates_(visit.messages) {
  const std::span<const Index> all = plan_.supernodes.rows[visit.supernode];
  panels_ = panels_among(blocks_, all);
  for (const Index row : all) {
    if (row_of(blocks_.panel_at[row]) == visit.row) rows_.push_back(row);
  }
  memory_ = node_.hold({.integers = length(rows_) + length(panels_)});
  if (grid_.size() == 1) {
    add_strip(all.first(supernode_.width));
    if (length(all) > supernode_.width) add_strip(all.subspan(supernode_.width));
    return;
  }
  node_.charge({.index_steps = 2 * Count{length(panels_)} + length(rows_), .loop_setups = 1});
  for (const Index panel : panels_) {
    if (column_of(panel) != visit.column || panel > blocks_.panel_at[rows_.back()]) continue;
    const Panel& shape = blocks_.panels[panel];
    const Index first = count_below(all, shape.first);
    add_strip(all.subspan(first, count_below(all, shape.first + shape.width) - first));
  }
}

void Front::add_strip(std::span<const Index> columns) {
  const Index panel = blocks_.panel_at[columns.front()];
  ++unfinished_;
  if (panel < end_panel_) {
    return strips_.push_back(
        {context_.factor.piece(piece_of(panel, visit_.row)), panel, first_panel_});
  }
  const auto rows = std::span(rows_).subspan(count_below(rows_, columns.front()));
  const Count width = length(columns);
  Kept& kept = update_matrix_.emplace_back(node_, std::vector<double>(rows.size() * width));
  const Count above_diagonal = rows.front() == columns.front() ? width * (width - 1) / 2 : 0;
  node_.charge({.word_copies = length(rows) * width - above_diagonal, .loop_setups = 1});
  strips_.push_back({packed_block(kept.values.data(), rows, columns), panel, first_panel_});
}

Index Front::piece_of(Index panel, int row) const {
  Index piece = blocks_.panels[panel].first_piece;
  while (blocks_.pieces[piece].row_class != row) ++piece;
  return piece;
}

void Front::accept(sim::Message message) {
  first_to_try_ = 0;
  const auto [content, subject] = Topic::of(message.tag);
  if (content != Content::updates) {
    (content == Content::piece ? pieces_ : diagonals_)[subject] = {
        node_, std::move(message.payload.reals)};
    return;
  }
  // A part names its strip by a column.
  add_updates(context_.kernels, message.payload, [&](Index column) {
    const auto before = [&](const Strip& strip) { return strip.block.columns.back() < column; };
    return std::partition_point(strips_.begin(), strips_.end(), before)->block;
  });
  --awaited_updates_;
}

/// The first strips go first, so a panel is on its way while the nodes still update the later ones.
bool Front::advance() {
  lacking_ = -1;
  for (; first_to_try_ < length(strips_); ++first_to_try_) {
    Strip& strip = strips_[first_to_try_];
    node_.charge({.index_steps = strip.finished ? 1 : 3});
    if (strip.finished) continue;
    if (strip.next < strip.panel ? try_update(strip) : try_cdiv(strip)) {
      if (strip.finished) --unfinished_;
      return true;
    }
  }
  return false;
}

bool Front::try_update(Strip& strip) {
  if (strip.next == lacking_) return false;
  const std::optional<Block> a = finished_piece(strip.next, visit_.row);
  if (!a) lacking_ = strip.next;
  const auto b = a ? finished_piece(strip.next, row_of(strip.panel)) : std::nullopt;
  if (!b) return false;
  const Block& target = strip.block;
  context_.kernels.update(
      target, a->rows_from(a->height() - target.height()),
      b->some_rows(count_below(b->rows, target.columns.front()), target.width()));
  forget_if_applied(strip.next++);
  strip.finished = strip.panel >= end_panel_ && strip.next == end_panel_;
  return true;
}

bool Front::try_cdiv(Strip& strip) {
  const Index panel = strip.panel;
  const bool has_diagonal = blocks_.owner(panel) == node_.id();
  if (awaited_updates_ > 0 || !(has_diagonal || diagonals_.contains(panel))) return false;
  const Index piece = piece_of(panel, visit_.row);
  divide_piece(node_, context_.kernels, context_.factor, piece, context_.channel,
               has_diagonal ? nullptr : diagonals_[panel].values.data());
  diagonals_.erase(panel);
  if (grid_.size() > 1) {
    send_block(node_, context_.factor.below(piece), receivers_after(panel),
               Topic{Content::piece, piece}.on(context_.channel));
  }
  strip.finished = true;
  return true;
}

std::optional<Block> Front::finished_piece(Index panel, int row) {
  const Index piece = piece_of(panel, row);
  if (blocks_.pieces[piece].owner == node_.id()) {
    const auto before = [&](const Strip& strip) { return strip.panel < panel; };
    if (!std::partition_point(strips_.begin(), strips_.end(), before)->finished) return {};
    return context_.factor.below(piece);
  }
  const auto kept = pieces_.find(piece);
  if (kept == pieces_.end()) return {};
  return packed_block(kept->second.values.data(), blocks_.rows_below(piece),
                      blocks_.columns_of(panel));
}

void Front::forget_if_applied(Index panel) {
  const auto waits = [&](const Strip& strip) { return strip.panel > panel && strip.next <= panel; };
  if (std::any_of(strips_.rbegin(), strips_.rend(), waits)) return;
  pieces_.erase(pieces_.lower_bound(blocks_.panels[panel].first_piece),
                pieces_.lower_bound(blocks_.panels[panel].end_piece));
}

/// A piece goes along its grid row and, transposed, to the grid columns that have its rows for
/// columns. The nodes with the next panels come first.
std::vector<int> Front::receivers_after(Index panel) {
  const auto later = std::span(panels_).subspan(count_below(panels_, panel + 1));
  std::vector<Index> last_in_row(grid_.rows, -1);
  std::vector<int> grid_rows;
  for (const Index target : later) {
    if (std::exchange(last_in_row[row_of(target)], target) < 0) grid_rows.push_back(row_of(target));
  }
  std::vector<bool> served(grid_.size());
  served[visit_.column * grid_.rows + visit_.row] = true;
  std::vector<int> receivers;
  const auto serve = [&](int row, Index target) {
    const int cell = column_of(target) * grid_.rows + row;
    if (last_in_row[row] < target || served[cell]) return;
    served[cell] = true;
    receivers.push_back(grid_.node(row, column_of(target)));
  };
  for (const Index target : later) {
    serve(visit_.row, target);
    if (row_of(target) != visit_.row) continue;
    for (const int row : grid_rows) serve(row, target);
  }
  // The lists are a result of the symbolic factorization, so the node only reads them.
  node_.charge({.index_steps = length(receivers), .loop_setups = 1});
  return receivers;
}

void Front::post_update(UpdateOutbox& outbox) {
  for (const Strip& strip : std::span(strips_).last(update_matrix_.size())) {
    for (Block rest = strip.block; rest.width() > 0;) {
      const Index column = rest.columns.front();
      const Panel& panel = blocks_.panels[blocks_.panel_at[column]];
      const Supernode& parent = plan_.supernodes.all[supernode_.parent];
      const bool one_strip =
          plan_.supernodes.local(supernode_.parent) && column >= parent.first + parent.width;
      const Index width =
          one_strip ? rest.width() : count_below(rest.columns, panel.first + panel.width);
      post_columns(rest.some_columns(0, width).rows_from(count_below(rest.rows, column)), outbox);
      rest = rest.columns_from(width);
    }
  }
}

/// The columns are those of one of the parent's strips.
void Front::post_columns(const Block& part, UpdateOutbox& outbox) {
  const Grid& grid = plan_.grid(supernode_.parent);
  const auto colour_at = [&](Index position) { return plan_.colour[blocks_.panel_at[position]]; };
  std::vector<Index> grid_rows;
  for (const Index row : part.rows) grid_rows.push_back(grid.row_of(colour_at(row)));
  if (grid.rows > 1) node_.charge({.index_steps = part.height(), .loop_setups = 1});
  const Lists places = group_by(grid_rows, grid.rows);
  const Index column = part.columns.front();
  for (int row = 0; row < grid.rows; ++row) {
    outbox.post(node_, context_.kernels, grid.node(row, grid.column_of(colour_at(column))), column,
                part, places[row]);
  }
}

}  // namespace sparsecube
