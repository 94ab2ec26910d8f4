#include <nlohmann/json.hpp>

#include "algorithms/mapping/lower_bound.hpp"
#include "tools/study/contest/contest.hpp"

namespace sparsecube {

void add_lower_bound(Json& result, const Settings& settings, const Layout& layout,
                     const sim::Machine& machine) {
  // Other factorizations use cheaper operations or split a column. Without aligned phases a phase's
  // time is a mean over the nodes, which a critical path does not bound.
  if (!settings.has("factor") || !settings.values.flag("align_phases")) return;
  const std::string& factor = settings.choice("factor").name;
  if (factor != "fan-in" && factor != "fan-out") return;
  result["lower_bound"] =
      factor_lower_bound({layout.parent, layout.pattern, layout.nodes, machine}).seconds();
}

}  // namespace sparsecube
