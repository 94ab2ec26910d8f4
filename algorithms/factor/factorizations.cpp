#include "algorithms/factor/methods.hpp"
#include "algorithms/factor/tasks/tasks.hpp"

namespace sparsecube {
namespace {

OptionSpec relax_option(double fallback) {
  return {"relax",
          OptionType::number,
          "The multiply-adds on explicit zeros allowed for each scatter that a merge of supernodes "
          "saves",
          fallback,
          0,
          1000};
}

OptionSpec panel_width_option() {
  return {"panel_width",
          OptionType::integer,
          "The columns in a panel of a supernode that nodes share; 0 suits it to the problem",
          0.0,
          0,
          4096};
}

FactorPrograms prepare_fan_in(const Layout& /*layout*/, const sim::Machine& /*machine*/,
                              const Options& options) {
  return {options.flag("compute_ahead") ? fan_in_computing_ahead : fan_in};
}

FactorPrograms prepare_fan_out(const Layout& /*layout*/, const sim::Machine& /*machine*/,
                               const Options& /*options*/) {
  return {fan_out};
}

}  // namespace

Registry<Factorization>& factorizations() {
  static Registry<Factorization> table(
      "factorization",
      {
          {.name = "fan-in",
           .summary =
               "Each node sends a column's owner the sum of its updates (Ashcraft et al. 1990)",
           .options = {{"compute_ahead", OptionType::flag,
                        "Work on later columns, by priority, instead of waiting", false}},
           .prepare = prepare_fan_in},
          {.name = "fan-out",
           .summary = "Each finished column goes to the nodes that it updates (George et al. 1988)",
           .prepare = prepare_fan_out},
          {.name = "fan-both",
           .summary = "Columns go down a grid of nodes, and sums of updates across (Ashcraft 1993)",
           .options =
               {{"grid_rows", OptionType::integer,
                 "1 is fan-in, as many as the nodes is fan-out, and 0 makes the grid about square",
                 0.0, 0, 1 << 20}},
           .prepare = prepare_fan_both},
          {.name = "supernodal",
           .summary = "Dense blocks, with three levels of parallelism (Smelyanskiy et al. 2005)",
           .options = {{"across_subtrees", OptionType::flag,
                        "Level 1: factor independent supernodes at the same time", true},
                       {"across_updates", OptionType::flag,
                        "Level 2: compute the updates to a supernode where their sources lie",
                        true},
                       {"within_supernodes", OptionType::flag,
                        "Level 3: split a large supernode over a grid of nodes", true},
                       relax_option(0.25),
                       panel_width_option()},
           .prepare = prepare_supernodal},
          {.name = "multifrontal",
           .summary = "Each front on a grid of its subtree's nodes (Gupta, Karypis and Kumar 1997)",
           .options = {relax_option(1), panel_width_option()},
           .prepare = prepare_multifrontal},
          {.name = "tasks",
           .summary = "A graph of tasks on dense tiles, which the key scheduler places",
           .options = {{"tile", OptionType::integer,
                        "The most columns in a tile; 0 suits it to the problem", 0.0, 0, 4096},
                       {"tile_rows", OptionType::integer,
                        "The most rows in a tile; 0 is as many as `tile`, if that is given", 0.0, 0,
                        1 << 20},
                       {"grain", OptionType::number,
                        "A subtree with up to this part of a node's share of the work is one task",
                        0.25, 0, 1},
                       relax_option(0.25)},
           .prepare = prepare_tasks},
      });
  return table;
}

}  // namespace sparsecube
