#include "algorithms/factor/supernodal/schedule.hpp"

#include <algorithm>
#include <tuple>

namespace sparsecube {
namespace {

/// A task as it is first listed, with pieces for sources.
struct Draft {
  Target target;
  Task task;
};

class Drafter {
 public:
  Drafter(const Placement& placement, bool across_updates)
      : placement_(placement),
        blocks_(*placement.blocks),
        across_updates_(across_updates),
        drafts_(blocks_.parts.size()),
        seen_by_(blocks_.parts.size(), Target::none) {}

  /// Lists all nodes' tasks, and the receivers of each piece.
  std::vector<std::vector<Draft>> draft(Lists& receivers) {
    for (Index panel = 0; panel < length(blocks_.panels); ++panel) {
      const std::vector<Segment> segments = blocks_.segments_of(panel);
      const Panel& source = blocks_.panels[panel];
      reads_.clear();
      for (Index piece = source.first_piece; piece < source.end_piece; ++piece) {
        drafts_[blocks_.pieces[piece].owner].push_back({piece_target(piece)});
      }
      for (const Segment& segment : segments) {
        if (across_updates_ && !placement_.split[panel]) {
          draft_at_source(segment);
        } else {
          for (Index a = source.first_piece; a < source.end_piece; ++a) draft_at_target(a, segment);
        }
      }
      list_receivers(source, receivers);
    }
    return std::move(drafts_);
  }

 private:
  Target piece_target(Index piece) const {
    const Index panel = blocks_.pieces[piece].panel;
    return {.panel = panel,
            .piece = piece,
            .tier = blocks_.panels[panel].local ? Target::Tier::own_subtree : Target::Tier::shared};
  }

  void draft_at_source(const Segment& b) {
    const Piece& source = blocks_.pieces[b.piece];
    Target target = piece_target(blocks_.panels[b.target].first_piece);
    if (placement_.split[b.target] || blocks_.owner(b.target) != source.owner) {
      target.piece = Target::none;
      if (blocks_.panels[source.panel].local) target.tier = Target::Tier::from_own_subtrees;
    }
    drafts_[source.owner].push_back({target, {0, b.piece, b.piece, b.first, b.first, b.count}});
  }

  void draft_at_target(Index a, const Segment& b) {
    const Panel& target = blocks_.panels[b.target];
    const std::span<const Index> rows = blocks_.rows_below(a);
    const Index first = count_below(rows, target.first);
    if (first == length(rows)) return;
    const auto has_rows_in = [&](Index row_class) {
      if (!placement_.split[b.target]) return true;
      if (placement_.split[blocks_.pieces[a].panel])
        return blocks_.pieces[a].row_class == row_class;
      return std::any_of(rows.begin() + first, rows.end(),
                         [&](Index row) { return placement_.row_class[row] == row_class; });
    };
    for (Index piece = target.first_piece; piece < target.end_piece; ++piece) {
      if (!has_rows_in(blocks_.pieces[piece].row_class)) continue;
      const int node = blocks_.pieces[piece].owner;
      drafts_[node].push_back({piece_target(piece), {0, a, b.piece, first, b.first, b.count}});
      reads_.insert(reads_.end(), {{a, node}, {b.piece, node}});
    }
  }

  void list_receivers(const Panel& source, Lists& receivers) {
    std::stable_sort(reads_.begin(), reads_.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    auto read = reads_.begin();
    for (Index piece = source.first_piece; piece < source.end_piece; ++piece) {
      seen_by_[blocks_.pieces[piece].owner] = piece;
      for (; read != reads_.end() && read->first == piece; ++read) {
        if (std::exchange(seen_by_[read->second], piece) != piece)
          receivers.indices.push_back(read->second);
      }
      receivers.end_list();
    }
  }

  const Placement& placement_;
  const BlockLayout& blocks_;
  bool across_updates_;
  std::vector<std::vector<Draft>> drafts_;
  std::vector<std::pair<Index, int>> reads_;  ///< a piece of the current panel, and a node
  std::vector<Index> seen_by_;
};

void sort_without_repeats(std::vector<Index>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// A sum has the rows and the columns that any of its updates has. `seen` is all false.
void shape_sum(const BlockLayout& blocks, std::span<const Draft> updates, std::vector<bool>& seen,
               NodeSchedule& schedule) {
  const auto unite = [&](Lists& lists, const auto& rows_of) {
    for (const Draft& update : updates) {
      for (const Index row : rows_of(update.task, blocks.rows_below(update.task.a))) {
        if (!seen[row]) lists.indices.push_back(row);
        seen[row] = true;
      }
    }
    std::sort(lists.indices.begin() + lists.entries(), lists.indices.end());
    lists.end_list();
    for (const Index row : lists[lists.count() - 1]) seen[row] = false;
  };
  unite(schedule.sum_rows, [](const Task& task, auto rows) { return rows.subspan(task.a_first); });
  unite(schedule.sum_columns,
        [](const Task& task, auto rows) { return rows.subspan(task.b_first, task.b_count); });
}

/// `drafts` are those of one target.
void add_target(const BlockLayout& blocks, std::span<const Draft> drafts, std::vector<bool>& seen,
                NodeSchedule& schedule) {
  Target target = drafts.front().target;
  if (target.piece == Target::none) {
    target.sum = schedule.sum_rows.count();
    shape_sum(blocks, drafts, seen, schedule);
  }
  Index awaited = target.piece != Target::none && blocks.diagonal_rows(target.piece) == 0 ? 1 : 0;
  for (const Draft& draft : drafts) {
    if (draft.task.completes()) continue;
    schedule.tasks.push_back(draft.task);
    schedule.tasks.back().target = length(schedule.targets);
    schedule.awaited.push_back(2);
    ++awaited;
  }
  target.last_task = length(schedule.tasks);
  schedule.tasks.push_back({length(schedule.targets)});
  schedule.awaited.push_back(awaited);
  schedule.targets.push_back(target);
}

/// Replaces the pieces in the tasks by their places among the node's sources.
void number_sources(NodeSchedule& schedule) {
  for (const Task& task : schedule.tasks) {
    if (!task.completes()) schedule.sources.insert(schedule.sources.end(), {task.a, task.b});
  }
  sort_without_repeats(schedule.sources);
  schedule.sources.shrink_to_fit();
  Lists read;
  for (Task& task : schedule.tasks) {
    if (!task.completes()) {
      task.a = count_below(schedule.sources, task.a);
      task.b = count_below(schedule.sources, task.b);
      read.indices.insert(read.indices.end(), {task.a, task.b});
    }
    read.end_list();
  }
  schedule.readers = transpose(read, length(schedule.sources));
}

NodeSchedule order_tasks(const Placement& placement, const Permutation& rank,
                         std::vector<Draft> drafts) {
  const auto urgency = [&](const Draft& draft) {
    const Target& target = draft.target;
    return std::tuple{placement.stage[target.panel], target.tier, rank[target.panel], target.piece};
  };
  std::stable_sort(drafts.begin(), drafts.end(),
                   [&](const Draft& a, const Draft& b) { return urgency(a) < urgency(b); });
  NodeSchedule schedule;
  std::vector<bool> seen(placement.row_class.size());
  for (auto first = drafts.begin(); first != drafts.end();) {
    const auto end = std::find_if(first, drafts.end(),
                                  [&](const Draft& d) { return urgency(d) != urgency(*first); });
    add_target(*placement.blocks, {first, end}, seen, schedule);
    first = end;
  }
  number_sources(schedule);
  return schedule;
}

/// Each piece waits for its part of every sum that has rows in it.
void await_sums(Schedule& schedule, const NodeSchedule& sender) {
  const Placement& placement = schedule.placement;
  const BlockLayout& blocks = *placement.blocks;
  std::vector<bool> present;
  for (const Target& sum : sender.targets) {
    if (sum.sum == Target::none) continue;
    present.assign(placement.classes, !placement.split[sum.panel]);
    for (const Index row : sender.sum_rows[sum.sum]) present[placement.row_class[row]] = true;
    const Panel& panel = blocks.panels[sum.panel];
    for (Index piece = panel.first_piece; piece < panel.end_piece; ++piece) {
      if (!present[blocks.pieces[piece].row_class]) continue;
      NodeSchedule& receiver = schedule.nodes[blocks.pieces[piece].owner];
      ++receiver.awaited[receiver.targets[schedule.target_of[piece]].last_task];
    }
  }
}

}  // namespace

Schedule::Schedule(Placement placed, bool across_updates)
    : placement(std::move(placed)), target_of(placement.blocks->pieces.size()) {
  const Permutation rank = inverse(placement.blocks->by_urgency());
  for (std::vector<Draft>& drafts : Drafter(placement, across_updates).draft(receivers)) {
    const NodeSchedule& node = nodes.emplace_back(order_tasks(placement, rank, std::move(drafts)));
    for (Index t = 0; t < length(node.targets); ++t) {
      if (node.targets[t].piece != Target::none) target_of[node.targets[t].piece] = t;
    }
  }
  for (const NodeSchedule& sender : nodes) await_sums(*this, sender);
}

}  // namespace sparsecube
