#include <set>

#include "algorithms/factor/methods.hpp"
#include "algorithms/factor/multifrontal/front.hpp"

namespace sparsecube {
namespace {

class MultifrontalNode {
 public:
  MultifrontalNode(sim::Node& node, LocalBlocks& factor, const FrontPlan& plan)
      : node_(node),
        plan_(plan),
        visits_(plan.visits[node.id()]),
        context_{node, factor, plan, {node, factor}, node.open_channel()},
        stack_(node.open_channel()) {
    // A piece comes without its rows, so the node keeps those of all the fronts that it shares.
    Count integers = 5 * Count{length(visits_)};
    for (const FrontPlan::Visit& visit : visits_) {
      if (!plan.supernodes.local(visit.supernode))
        integers += plan.supernodes.rows.size(visit.supernode);
    }
    memory_ = node.hold({.integers = integers});
  }

  void run() {
    Index v = 0;
    for (; v < length(visits_) && plan_.supernodes.local(visits_[v].supernode); ++v)
      factor_own_front(v);
    factor_shared_fronts(v);
  }

 private:
  /// The children's updates wait in the node's messages to itself, which serve as the stack.
  void factor_own_front(Index v) {
    const sim::Tag updates = Topic{Content::updates, visits_[v].supernode}.on(stack_);
    Front& own = front(v);
    for (Index pending = visits_[v].messages; pending > 0; --pending)
      own.accept(node_.receive(updates));
    while (!own.eliminated()) own.advance();
    pass_up(v);
  }

  /// The node works on the most urgent front that can go on, so while one waits for messages it
  /// gets on with others.
  void factor_shared_fronts(Index first) {
    std::set<Index> able;
    for (Index v = first; v < length(visits_); ++v) {
      if (visits_[v].messages == 0) able.insert(v);
    }
    for (Index left = length(visits_) - first; left > 0;) {
      while (able.empty() || node_.has_message(context_.channel)) {
        sim::Message message = node_.receive_any(context_.channel);
        const Index v = visit_for(Topic::of(message.tag));
        front(v).accept(std::move(message));
        able.insert(v);
      }
      const Index v = *able.begin();
      const bool advanced = front(v).advance();
      if (!advanced || front(v).eliminated()) able.erase(v);
      if (!front(v).eliminated()) continue;
      pass_up(v);
      --left;
    }
  }

  /// The node's part of a front, which it sets up when it is first needed.
  Front& front(Index v) {
    node_.label(plan_.supernodes.order[plan_.supernodes.all[visits_[v].supernode].first]);
    return fronts_.try_emplace(v, context_, visits_[v]).first->second;
  }

  Index visit_for(Topic topic) {
    const BlockLayout& blocks = *plan_.blocks;
    Index s = topic.subject;
    if (topic.content == Content::diagonal) s = blocks.panels[topic.subject].supernode;
    if (topic.content == Content::piece)
      s = blocks.panels[blocks.pieces[topic.subject].panel].supernode;
    node_.charge({.index_steps = 4, .loop_setups = 1});
    const auto earlier = [&](const FrontPlan::Visit& visit) {
      return plan_.turn[visit.supernode] < plan_.turn[s];
    };
    return static_cast<Index>(std::partition_point(visits_.begin(), visits_.end(), earlier) -
                              visits_.begin());
  }

  /// Extend-add begins here. All the node's updates for one parent travel together.
  void pass_up(Index v) {
    const auto done = fronts_.extract(v);
    const Index parent = plan_.supernodes.all[visits_[v].supernode].parent;
    if (parent == no_parent) return;
    auto& [children, outbox] = for_parent_[parent];
    done.mapped().post_update(outbox);
    if (++children < visits_[v].siblings) return;
    outbox.send(node_, Topic{Content::updates, parent}.on(
                           plan_.supernodes.local(parent) ? stack_ : context_.channel));
    for_parent_.erase(parent);
  }

  sim::Node& node_;
  const FrontPlan& plan_;
  const std::vector<FrontPlan::Visit>& visits_;
  FrontContext context_;
  sim::Channel stack_;
  std::map<Index, Front> fronts_;
  std::map<Index, std::pair<Index, UpdateOutbox>> for_parent_;  ///< with the children posted
  sim::Reservation memory_;
};

}  // namespace

FactorPrograms prepare_multifrontal(const Layout& layout, const sim::Machine& machine,
                                    const Options& options) {
  const auto plan = std::make_shared<const FrontPlan>(
      layout, machine, options.number("relax"), static_cast<Index>(options.integer("panel_width")));
  return {.blocks = plan->blocks, .factor_blocks = [plan](sim::Node& node, LocalBlocks& factor) {
            MultifrontalNode(node, factor, *plan).run();
          }};
}

}  // namespace sparsecube
