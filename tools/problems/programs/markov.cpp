#include "tools/problems/programs/markov.hpp"

#include "tools/problems/limits.hpp"
#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {
namespace {

Problem generate_markov(const Options& options, Count seed) {
  const MarkovShape shape = markov_shape(options, seed);
  // The nodes hold every entry, whether or not the host ever does.
  require_within_limit("entries", static_cast<double>(shape.nonzeros()),
                       "markov: the number of entries");
  const auto expand = [shape] {
    require_within_limit("order", static_cast<double>(shape.constraints()),
                         "markov: the number of rows");
    return expand_markov(shape);
  };
  const ProblemSize size{shape.constraints(), shape.variables, shape.nonzeros()};
  return {.implicit = ImplicitProgram{size, options, seed, expand}};
}

}  // namespace

MarkovShape markov_shape(const Options& options, Count seed) {
  return {static_cast<Index>(options.integer("blocks")),
          static_cast<Index>(options.integer("variables")), options.number("density"), seed};
}

void add_markov_generator(Registry<Generator>& table) {
  table.add(
      {"markov",
       "A random discounted Markov decision problem: few variables, many constraints (Oh 1993)",
       {{"blocks", OptionType::integer, "The constraints of each variable", 100.0, 1, 1e9},
        {"variables", OptionType::integer, "The variables, or states", 20.0, 1,
         ConstraintSet::most_variables},
        {"density", OptionType::number, "The share of the other variables that a constraint holds",
         1.0, 0, 1}},
       generate_markov});
}

}  // namespace sparsecube
