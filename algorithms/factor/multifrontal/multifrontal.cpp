#include "algorithms/factor/multifrontal/multifrontal.hpp"

#include "algorithms/factor/multifrontal/front.hpp"

namespace sparsecube {
namespace {

void multifrontal(sim::Node& node, LocalBlocks& factor, const FrontPlan& plan) {
  const sim::Channel updates = node.open_channel();
  FrontContext context{
      node, factor, plan, {node, factor}, node.open_channel(), node.open_channel()};
  const std::vector<FrontPlan::Visit>& visits = plan.visits[node.id()];
  const auto memory = node.hold({.integers = 5 * Count{length(visits)}});
  std::map<Index, UpdateOutbox> for_parent;

  for (const FrontPlan::Visit& visit : visits) {
    const Supernode& supernode = plan.supernodes.all[visit.supernode];
    node.label(plan.supernodes.order[supernode.first]);
    Front front(context, visit);
    for (Index pending = visit.messages; pending > 0; --pending) {
      front.assemble(node.receive({updates, visit.supernode}).payload);
    }
    front.eliminate();
    if (supernode.parent == no_parent) continue;
    front.post_update(for_parent[supernode.parent]);
    if (visit.last_child)
      for_parent.extract(supernode.parent).mapped().send(node, {updates, supernode.parent});
  }
}

}  // namespace

FactorPrograms prepare_multifrontal(const Layout& layout, const sim::Machine& machine, double relax,
                                    Index panel_width) {
  const auto plan = std::make_shared<const FrontPlan>(layout, machine, relax, panel_width);
  return {.blocks = plan->blocks, .factor_blocks = [plan](sim::Node& node, LocalBlocks& factor) {
            multifrontal(node, factor, *plan);
          }};
}

}  // namespace sparsecube
