#include "algorithms/mapping/models/factor_model.hpp"

#include "algorithms/factor/methods.hpp"
#include "algorithms/mapping/models/fan_in_model.hpp"

namespace sparsecube {

bool is_plain_fan_in(const Choice& factor) {
  return factor.name == "fan-in" &&
         !(factor.options.has("compute_ahead") && factor.options.flag("compute_ahead"));
}

FactorModel model_of(const Choice& factor, const MappingProblem& problem) {
  if (is_plain_fan_in(factor)) {
    return [model = FanInModel(problem, std::vector<Index>(problem.columns()))](
               std::span<const Index> owner, std::span<const double> /*priority*/) mutable {
      model.assign(owner);
      return model.time();
    };
  }
  if (factor.name == "fan-in") return compute_ahead_model(problem);
  if (factor.name == "fan-out") return fan_out_model(problem);
  if (factor.name != "fan-both") return {};
  const Options options = factor.options.with_defaults(factorizations().at(factor.name).options);
  return fan_both_model(problem, fan_both_grid_rows(problem.nodes(), options));
}

}  // namespace sparsecube
