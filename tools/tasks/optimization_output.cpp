#include "tools/tasks/optimization_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algorithms/optimize/check/verification.hpp"
#include "tools/problems/arrays.hpp"

namespace sparsecube {
namespace {

/// A CSV field that a spreadsheet shows as text, whatever the name starts with.
std::string name_as_field(const std::string& name) {
  std::string field = name.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char letter : name) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

/// A generated program has no names, so its rows and columns are numbered after `prefix`.
std::string name_at(const std::vector<std::string>& names, char prefix, Index k) {
  return names.empty() ? prefix + std::to_string(k + 1) : names[k];
}

std::string table_by_name(std::string header, const std::vector<std::string>& names, char prefix,
                          std::span<const double> values, std::span<const double> multipliers) {
  std::string text = std::move(header) + '\n';
  for (Index k = 0; k < length(values); ++k) {
    const std::string name = name_at(names, prefix, k);
    text += fmt::format("{},{},{}\n", name_as_field(name), values[k], multipliers[k]);
  }
  return text;
}

/// Names the row whose coefficients differ most in size, if they differ enough to be the trouble.
std::string advice_on_widest_row(const Program& program) {
  const SparseMatrix rows = transpose(program.matrix);
  std::string advice;
  double widest = 1e8;
  for (Index i = 0; i < rows.columns(); ++i) {
    double least = infinity;
    double greatest = 0;
    for (const double value : rows.values_of(i)) {
      least = std::min(least, std::abs(value));
      greatest = std::max(greatest, std::abs(value));
    }
    if (greatest / least <= widest) continue;
    widest = greatest / least;
    advice = fmt::format(
        R"(the row "{}" has coefficients from {:.0e} to {:.0e}, so delete any that are only )"
        "rounding errors, and choose units that bring the others nearer to 1",
        name_at(program.row_names, 'r', i), least, greatest);
  }
  return advice;
}

}  // namespace

std::string advice_after_stall(const Program& program, const Method& method,
                               const Optimization& answer) {
  if (method.dual_affine) return R"(try the method "predictor-corrector")";
  if (method.as_published && !answer.needed_safeguards) return R"(try it without "as_published")";
  if (answer.reachable_tolerance < infinity) {
    return fmt::format(R"(its best point is near an optimum, so set "tolerance" to {:.0e})",
                       std::pow(10, std::ceil(std::log10(answer.reachable_tolerance))));
  }
  if (!method.predicts) return R"(try the method "predictor-corrector")";
  std::string advice = advice_on_widest_row(program);
  if (!advice.empty()) return advice;
  return "the answer may turn on the last digits of the data, so give the columns finite bounds of "
         "a sensible size, and turn equations that nearly repeat each other into ranges";
}

std::string iteration_log(const Optimization& answer) {
  std::string text =
      fmt::format("{:>9} {:>17} {:>17} {:>15} {:>13} {:>8}\n", "iteration", "primal objective",
                  "dual objective", "primal residual", "dual residual", "gap");
  Count iteration = 0;
  for (const Measures& m : answer.first.history) {
    text += fmt::format("{:9} {:17.9e} {:17.9e} {:15.1e} {:13.1e} {:8.1e}\n", iteration++,
                        m.primal_objective, m.dual_objective, m.primal_residual, m.dual_residual,
                        m.gap);
  }
  text += fmt::format("{} after {} iterations", name_of(answer.status), answer.iterations);
  if (iteration > 0 && answer.iterations >= iteration) {
    text += fmt::format(", {} of them in later passes", answer.iterations - iteration + 1);
  }
  return text + '\n';
}

void save_optimization(TaskRun& run, const Program& program, const Optimization& answer) {
  if (!answer.certificate.empty()) {
    const bool ray = answer.status == Status::unbounded;
    run.save("certificate", "certificate.mtx",
             real_array_text({answer.certificate},
                             ray ? "A direction along which the objective improves without end"
                                 : "Weights on the rows that prove them contradictory"));
  }
  if (answer.status == Status::infeasible || answer.status == Status::stalled) return;
  run.save("solution", "solution.mtx", real_array_text({answer.x}, "The value of each column"));
  if (answer.status == Status::unbounded) return;
  run.save("dual", "dual.mtx", real_array_text({answer.y}, "The dual value of each row"));
  run.save("columns", "columns.csv",
           table_by_name("name,value,reduced_cost", program.column_names, 'x', answer.x,
                         reduced_costs(program, answer.x, answer.y)));
  run.save("rows", "rows.csv",
           table_by_name("name,activity,dual", program.row_names, 'r',
                         multiply(program.matrix, answer.x), answer.y));
}

}  // namespace sparsecube
