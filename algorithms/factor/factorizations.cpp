#include "algorithms/factor/column_methods.hpp"
#include "algorithms/factor/factorization.hpp"

namespace sparsecube {

Registry<Factorization>& factorizations() {
  static Registry<Factorization> table(
      "factorization",
      {
          {.name = "fan-in",
           .summary =
               "Each node sends a column's owner the sum of its updates (Ashcraft et al. 1990)",
           .options = {{"compute_ahead", OptionType::flag,
                        "Work on later columns, by priority, instead of waiting", false}},
           .prepare =
               [](const Layout&, const Options& options) {
                 return FactorPrograms{options.flag("compute_ahead") ? fan_in_computing_ahead
                                                                     : fan_in};
               }},
          {.name = "fan-out",
           .summary = "Each finished column goes to the nodes that it updates (George et al. 1988)",
           .prepare = [](const Layout&, const Options&) { return FactorPrograms{fan_out}; }},
      });
  return table;
}

}  // namespace sparsecube
