#include "algorithms/solve/supernodal/solve_plan.hpp"

#include <algorithm>

namespace sparsecube {
namespace {

constexpr Index no_slot = -1;

/// `slot` is scratch, with an entry a position, and is all `no_slot` before and after.
void plan_subtrees(const BlockLayout& blocks, int node, std::vector<Index>& slot, SolvePlan& plan) {
  SolvePlan::NodePlan& own = plan.nodes[node];
  const auto home = [&](Index row) {
    const Index panel = blocks.panel_at[row];
    return Transfer::Place{blocks.owner(panel),
                           blocks.panels[panel].vector_offset + row - blocks.panels[panel].first};
  };
  std::vector<Index> boundary;
  for (const Index piece : blocks.parts[node].pieces) {
    if (!blocks.panels[blocks.pieces[piece].panel].local) continue;
    own.local_panels.push_back(blocks.pieces[piece].panel);
    for (const Index row : blocks.rows_below(piece)) {
      if (home(row).node != node && std::exchange(slot[row], 0) == no_slot) boundary.push_back(row);
    }
  }
  std::sort(boundary.begin(), boundary.end());
  for (const Index row : boundary) {
    slot[row] = blocks.parts[node].vector_entries + own.boundary++;
    plan.boundaries.pair({node, slot[row]}, home(row));
  }
  for (const Index panel : own.local_panels) {
    for (const Index row : blocks.rows_below(blocks.panels[panel].first_piece)) {
      own.slots.indices.push_back(slot[row] == no_slot ? static_cast<Index>(home(row).offset)
                                                       : slot[row]);
    }
    own.slots.end_list();
  }
  for (const Index row : boundary) slot[row] = no_slot;
}

void plan_shared_panels(const BlockLayout& blocks, SolvePlan& plan) {
  Permutation turns = blocks.by_urgency();
  std::erase_if(turns, [&](Index panel) { return blocks.panels[panel].local; });
  const bool forward = plan.sweep == Sweep::forward;
  if (!forward) std::reverse(turns.begin(), turns.end());
  std::vector<Index> turn_of(blocks.panels.size());
  for (Index turn = 0; turn < length(turns); ++turn) turn_of[turns[turn]] = turn;
  const auto input = [&](const Segment& s) {
    return forward ? blocks.pieces[s.piece].panel : s.target;
  };

  std::vector<std::vector<Segment>> by_output(blocks.panels.size());
  for (const Index panel : turns) {
    for (const Segment& s : blocks.segments_of(panel))
      by_output[forward ? s.target : panel].push_back(s);
  }
  for (const Index panel : turns) {
    std::vector<Segment> segments = std::move(by_output[panel]);
    std::stable_sort(segments.begin(), segments.end(), [&](const Segment& a, const Segment& b) {
      return turn_of[input(a)] < turn_of[input(b)];
    });
    plan.nodes[blocks.owner(panel)].steps.push_back({panel});
    for (const Segment& segment : segments) {
      const int node = blocks.pieces[segment.piece].owner;
      std::vector<SolvePlan::Step>& steps = plan.nodes[node].steps;
      if (steps.empty() || steps.back().panel != panel) {
        steps.push_back({panel});
        ++plan.senders[panel];
      }
      steps.back().segments.push_back(segment);
      std::vector<int>& users = plan.users[input(segment)];
      if (node != blocks.owner(input(segment)) &&
          std::find(users.begin(), users.end(), node) == users.end()) {
        users.push_back(node);
      }
    }
  }
}

}  // namespace

SolvePlan::SolvePlan(const BlockLayout& blocks, Sweep direction)
    : sweep(direction),
      nodes(blocks.parts.size()),
      boundaries(length(blocks.parts)),
      senders(blocks.panels.size()),
      users(blocks.panels.size()) {
  std::vector<Index> slot(blocks.order.size(), no_slot);
  for (int node = 0; node < length(nodes); ++node) plan_subtrees(blocks, node, slot, *this);
  plan_shared_panels(blocks, *this);
}

}  // namespace sparsecube
