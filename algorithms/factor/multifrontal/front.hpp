#pragma once

#include <map>
#include <vector>

#include "algorithms/factor/blocks/messages.hpp"
#include "algorithms/factor/multifrontal/front_plan.hpp"

namespace sparsecube {

/// What a node works with throughout a multifrontal factorization.
struct FrontContext {
  sim::Node& node;
  LocalBlocks& factor;
  const FrontPlan& plan;
  Kernels kernels;
  sim::Channel diagonals;
  sim::Channel pieces;
};

/// One node's part of a frontal matrix, as strips: its rows in the columns of one panel. Those of
/// the supernode's own panels are its pieces of the factor, and the rest are the update matrix. A
/// front on a single node has all of that in one strip.
class Front {
 public:
  /// Begins with the matrix's entries.
  Front(FrontContext& context, const FrontPlan::Visit& visit);

  /// The second half of extend-add: adds in a message of updates from the children.
  void assemble(const sim::Payload& updates);
  /// Eliminates the supernode's columns, panel by panel, together with the rest of the grid.
  void eliminate();
  /// The first half of extend-add: deals the update matrix out to the grid of the parent's front.
  void post_update(UpdateOutbox& outbox);

 private:
  void add_strip(std::span<const Index> columns);
  Index panel_of(const Block& strip) const { return blocks_.panel_at[strip.columns.front()]; }
  Index piece_of(Index panel, int row) const;
  void finish_panel(Index panel);
  std::vector<int> receivers_after(Index panel);
  void update(const Block& strip, Index panel);
  Block finished_piece(Index panel, int row);

  FrontContext& context_;
  sim::Node& node_;
  const BlockLayout& blocks_;
  const FrontPlan::Visit& visit_;
  const Supernode& supernode_;
  const Grid& grid_;
  Index end_panel_;            ///< of the supernode's own
  std::vector<Index> panels_;  ///< in which the front has rows
  std::vector<Index> rows_;    ///< the node's
  std::vector<Block> strips_;
  std::vector<Kept> update_matrix_;
  std::map<Index, Kept> received_;  ///< pieces of the panel that is being applied
  sim::Reservation memory_;
};

}  // namespace sparsecube
