#pragma once

#include <map>
#include <optional>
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
  sim::Channel channel;  ///< for all that is sent to a shared front
};

/// One node's part of a frontal matrix, as strips: its rows in the columns of one panel. Those of
/// the supernode's own panels are its pieces of the factor, and the rest are the update matrix. A
/// front on a single node has all of that in one strip.
class Front {
 public:
  /// Begins with the matrix's entries.
  Front(FrontContext& context, const FrontPlan::Visit& visit);

  /// Takes a finished block of this front, or adds in updates from its children.
  void accept(sim::Message message);
  /// Does one step of the elimination, on the first strip that has what it needs, if any has.
  bool advance();
  bool eliminated() const { return unfinished_ == 0 && awaited_updates_ == 0; }
  /// Deals the update matrix out to the grid of the parent's front.
  void post_update(UpdateOutbox& outbox);

 private:
  struct Strip {
    Block block;
    Index panel = 0;  ///< of its first column
    Index next = 0;   ///< the panel that is to update it next
    bool finished = false;
  };

  int row_of(Index panel) const { return grid_.row_of(plan_.colour[panel]); }
  int column_of(Index panel) const { return grid_.column_of(plan_.colour[panel]); }
  Index piece_of(Index panel, int row) const;
  void add_strip(std::span<const Index> columns);
  bool try_update(Strip& strip);
  bool try_cdiv(Strip& strip);
  std::optional<Block> finished_piece(Index panel, int row);
  void forget_if_applied(Index panel);
  std::vector<int> receivers_after(Index panel);
  void post_columns(const Block& part, UpdateOutbox& outbox);

  FrontContext& context_;
  sim::Node& node_;
  const FrontPlan& plan_;
  const BlockLayout& blocks_;
  const FrontPlan::Visit& visit_;
  const Supernode& supernode_;
  const Grid& grid_;
  Index first_panel_;  ///< of the supernode's own
  Index end_panel_;
  std::vector<Index> panels_;  ///< in which the front has rows
  std::vector<Index> rows_;    ///< the node's
  std::vector<Strip> strips_;
  std::vector<Kept> update_matrix_;
  Index awaited_updates_;
  Index unfinished_ = 0;
  Index first_to_try_ = 0;  ///< the strips before it are finished, or wait for a message
  Index lacking_ = -1;      ///< a panel whose piece in this grid row was just looked for in vain
  std::map<Index, Kept> pieces_, diagonals_;  ///< from other nodes
  sim::Reservation memory_;
};

}  // namespace sparsecube
