#include <bit>
#include <map>
#include <queue>

#include "algorithms/factor/blocks/messages.hpp"
#include "algorithms/factor/methods.hpp"
#include "algorithms/factor/supernodal/schedule.hpp"
#include "sim/collectives.hpp"

namespace sparsecube {
namespace {

class SupernodalNode {
 public:
  SupernodalNode(sim::Node& node, LocalBlocks& factor, const Schedule& schedule)
      : node_(node),
        factor_(factor),
        blocks_(factor.layout()),
        schedule_(schedule),
        placement_(schedule.placement),
        own_(schedule.nodes[node.id()]),
        channel_(node.open_channel()),
        kernels_(node, factor),
        awaited_(own_.awaited),
        received_(own_.sources.size()),
        sums_(own_.sum_rows.count()) {
    Count integers = 9 * Count{length(own_.tasks)} + own_.sum_rows.entries();
    // A piece comes without its rows, so the node keeps those of all that it will be sent.
    for (const Index piece : own_.sources) {
      if (blocks_.pieces[piece].owner != node.id()) integers += length(blocks_.rows_below(piece));
    }
    memory_ = node.hold({.integers = integers});
    node.charge({.word_copies = length(awaited_), .loop_setups = 1});
    for (Index s = 0; s < length(own_.sources); ++s) unread_.push_back(own_.readers.size(s));
    for (Index task = 0; task < length(awaited_); ++task) {
      if (awaited_[task] == 0) ready_.push(task);
    }
  }

  /// Does this node's part of the next stage.
  void run(Index stage) {
    const Index begin = end_;
    while (end_ < length(own_.tasks) && placement_.stage[target_of(end_).panel] == stage) ++end_;
    for (Index left = end_ - begin; left > 0; --left) {
      const Task& task = own_.tasks[next_task()];
      const Target& target = own_.targets[task.target];
      node_.label(blocks_.order[blocks_.panels[target.panel].first]);
      if (!task.completes()) {
        cmod(target, task);
      } else if (target.piece != Target::none) {
        cdiv(target.panel, target.piece);
      } else {
        post_sum(target);
      }
    }
    send_sums();
  }

 private:
  const Target& target_of(Index task) const { return own_.targets[own_.tasks[task].target]; }
  bool has_ready_task() const { return !ready_.empty() && ready_.top() < end_; }

  /// Only shared work can be overtaken by what a message brings. Sums collect until it begins.
  Index next_task() {
    if (!has_ready_task() || target_of(ready_.top()).tier == Target::Tier::shared) {
      send_sums();
      while (!has_ready_task() || node_.has_message(channel_)) accept(node_.receive_any(channel_));
    }
    node_.charge(
        {.index_steps = 2 + static_cast<Count>(std::bit_width(ready_.size())), .loop_setups = 1});
    const Index task = ready_.top();
    ready_.pop();
    return task;
  }

  void satisfy(Index task) {
    node_.charge({.index_steps = 1});
    if (--awaited_[task] == 0) ready_.push(task);
  }
  void satisfy_piece(Index piece) { satisfy(own_.targets[schedule_.target_of[piece]].last_task); }

  void cmod(const Target& target, const Task& task) {
    const Block a = source(task.a).rows_from(task.a_first);
    const Block b = source(task.b).some_rows(task.b_first, task.b_count);
    const Index from = blocks_.pieces[own_.sources[task.a]].panel;
    if (target.piece == Target::none) {
      kernels_.update(sum(target.sum), a, b);
    } else if (placement_.split[target.panel] && !placement_.split[from]) {
      update_from_gathered_rows(target.piece, a, b);
    } else {
      kernels_.update(factor_.piece(target.piece), a, b);
    }
    for (const Index s : {task.a, task.b}) {
      if (--unread_[s] == 0) received_[s] = {};
    }
    satisfy(target.last_task);
  }

  void update_from_gathered_rows(Index piece, const Block& a, const Block& b) {
    const std::vector<Index> places = places_in(piece, a.rows);
    std::vector<Index> rows;
    rows.reserve(places.size());
    for (const Index place : places) rows.push_back(a.rows[place]);
    std::vector<double> values;
    kernels_.pack(a, places, values);
    kernels_.update(factor_.piece(piece), packed_block(values.data(), rows, a.columns), b);
  }

  void cdiv(Index panel, Index piece) {
    const bool has_diagonal = blocks_.owner(panel) == node_.id();
    divide_piece(node_, kernels_, factor_, piece, channel_,
                 has_diagonal ? nullptr : diagonals_.at(panel).values.data());
    if (blocks_.diagonal_rows(piece) > 0) offer_diagonal(panel);
    send_block(node_, factor_.below(piece), schedule_.receivers[piece],
               Topic{Content::piece, piece}.on(channel_));
    offer(piece);
  }

  void offer_diagonal(Index panel) {
    const Panel& shape = blocks_.panels[panel];
    for (Index piece = shape.first_piece + 1; piece < shape.end_piece; ++piece) {
      if (blocks_.pieces[piece].owner == node_.id()) satisfy_piece(piece);
    }
  }

  /// Tells the tasks that read a piece that it is here.
  void offer(Index piece) {
    const Index s = count_below(own_.sources, piece);
    if (s == length(own_.sources) || own_.sources[s] != piece) return;
    for (const Index task : own_.readers[s]) satisfy(task);
  }

  Block source(Index s) {
    const Index piece = own_.sources[s];
    if (blocks_.pieces[piece].owner == node_.id()) return factor_.below(piece);
    return packed_block(received_[s].values.data(), blocks_.rows_below(piece),
                        blocks_.columns_of(blocks_.pieces[piece].panel));
  }

  Block sum(Index s) {
    if (sums_[s].values.empty()) {
      const Count size = Count{own_.sum_rows.size(s)} * own_.sum_columns.size(s);
      sums_[s] = {node_, std::vector<double>(size)};
      node_.charge({.word_copies = size, .loop_setups = 1});
    }
    return packed_block(sums_[s].values.data(), own_.sum_rows[s], own_.sum_columns[s]);
  }

  /// The places of those rows that belong in a piece.
  std::vector<Index> places_in(Index piece, std::span<const Index> rows) {
    const Piece& where = blocks_.pieces[piece];
    if (!placement_.split[where.panel]) return identity_permutation(length(rows));
    std::vector<Index> places;
    for (Index place = 0; place < length(rows); ++place) {
      if (placement_.row_class[rows[place]] == where.row_class) places.push_back(place);
    }
    node_.charge({.index_steps = length(rows), .loop_setups = 1});
    return places;
  }

  void post_sum(const Target& target) {
    const Block block = sum(target.sum);
    const Panel& panel = blocks_.panels[target.panel];
    for (Index piece = panel.first_piece; piece < panel.end_piece; ++piece) {
      outbox_.post(node_, kernels_, blocks_.pieces[piece].owner, piece, block,
                   places_in(piece, block.rows));
    }
    sums_[target.sum] = {};
  }

  void send_sums() { outbox_.send(node_, Topic{Content::updates}.on(channel_)); }

  void accept(sim::Message message) {
    const auto [content, subject] = Topic::of(message.tag);
    switch (content) {
      case Content::updates:
        return add_updates(kernels_, message.payload, [&](Index piece) {
          satisfy_piece(piece);
          return factor_.piece(piece);
        });
      case Content::piece:
        received_[count_below(own_.sources, subject)] = {node_, std::move(message.payload.reals)};
        return offer(subject);
      case Content::diagonal:
        diagonals_[subject] = {node_, std::move(message.payload.reals)};
        return offer_diagonal(subject);
    }
  }

  sim::Node& node_;
  LocalBlocks& factor_;
  const BlockLayout& blocks_;
  const Schedule& schedule_;
  const Placement& placement_;
  const NodeSchedule& own_;
  sim::Channel channel_;
  Kernels kernels_;

  std::vector<Index> awaited_;
  std::priority_queue<Index, std::vector<Index>, std::greater<>> ready_;
  Index end_ = 0;              ///< of the tasks of the current stage
  std::vector<Index> unread_;  ///< the reads of each source that are still to come
  std::vector<Kept> received_, sums_;
  std::map<Index, Kept> diagonals_;
  UpdateOutbox outbox_;
  sim::Reservation memory_;
};

void factor_supernodes(sim::Node& node, LocalBlocks& factor, const Schedule& schedule) {
  const std::vector<Index>& stages = schedule.placement.stage;
  SupernodalNode program(node, factor, schedule);
  for (Index stage = 0; !stages.empty() && stage <= stages.back(); ++stage) {
    if (stage > 0) sim::all_reduce(node, std::vector<double>{0}, sim::Reduction::max);  // a barrier
    program.run(stage);
  }
}

}  // namespace

FactorPrograms prepare_supernodal(const Layout& layout, const sim::Machine& machine,
                                  const Options& options) {
  const SupernodalSettings settings{
      .across_subtrees = options.flag("across_subtrees"),
      .across_updates = options.flag("across_updates"),
      .within_supernodes = options.flag("within_supernodes"),
      .relax = options.number("relax"),
      .panel_width = static_cast<Index>(options.integer("panel_width"))};
  const auto schedule = std::make_shared<const Schedule>(
      place_supernodes(layout, machine, settings), settings.across_updates);
  return {.blocks = schedule->placement.blocks,
          .factor_blocks = [schedule](sim::Node& node, LocalBlocks& factor) {
            factor_supernodes(node, factor, *schedule);
          }};
}

}  // namespace sparsecube
