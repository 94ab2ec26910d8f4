#include <fmt/format.h>

#include "algorithms/direct/check.hpp"
#include "tools/problems/arrays.hpp"
#include "tools/tasks/task.hpp"

namespace sparsecube {
namespace {

/// The user's, else one whose solution rises evenly from 1 to 2, so that no two unknowns are alike.
std::vector<double> right_hand_side(const Settings& settings, const SymmetricMatrix& a) {
  if (settings.has("rhs")) return read_vector(settings.values.text("rhs"));
  std::vector<double> x(a.order());
  for (Index i = 0; i < a.order(); ++i) x[i] = 1 + static_cast<double>(i) / a.order();
  return multiply(a, x);
}

std::string factor_file_text(const FactorView& factor) {
  SparseMatrix lower{.rows = factor.pattern.count()};
  for (Index j = 0; j < lower.rows; ++j) {
    std::vector<Index>& rows = lower.pattern.indices;
    rows.push_back(j);
    rows.insert(rows.end(), factor.pattern[j].begin(), factor.pattern[j].end());
    lower.pattern.end_list();
    lower.values.insert(lower.values.end(), factor.columns[j].begin(), factor.columns[j].end());
  }
  return coordinate_text(lower, "The Cholesky factor, in elimination order");
}

void run_cholesky(TaskRun& run) {
  const Settings& settings = run.settings;
  const SymmetricMatrix formed =
      run.problem.matrix ? SymmetricMatrix() : cholesky_matrix(run.problem);
  const SymmetricMatrix& a = run.problem.matrix ? *run.problem.matrix : formed;
  const std::vector<double> b =
      run.factor_only ? std::vector<double>() : right_hand_side(settings, a);
  const CholeskyOutcome outcome =
      solve_by_cholesky(a, b, settings.stages(), run.computer, run.hooks);
  run.describe(outcome.layout);
  if (settings.values.flag("timing_only")) {
    run.result.check = CheckResult{.checked = false};
    return;
  }

  const auto [residual, factor, remarks] = check_cholesky(a, b, outcome);
  run.result.check = {true,
                      {{"residual", residual},
                       {"factor_difference", factor.difference},
                       {"factor_tolerance", factor.tolerance}}};
  run.remark(remarks, factor.condition);
  if (settings.saves("solution")) {
    run.save("solution", "solution.mtx",
             real_array_text({outcome.solution}, "The solution, in the input's numbering"));
  }
  if (settings.saves("factor"))
    run.save("factor", "factor.mtx", factor_file_text(outcome.factor()));
}

std::string cholesky_objection(const Settings& settings, const Problem& problem) {
  if (settings.values.flag("timing_only") &&
      (settings.saves("solution") || settings.saves("factor"))) {
    return R"("timing_only" computes no solution or factor to save; drop one of the two)";
  }
  if (!settings.has("rhs")) return "";
  const std::string& file = settings.values.text("rhs");
  const Count entries = length(read_vector(file));
  const Count rows = size_of(problem).rows;
  if (entries == rows) return "";
  return fmt::format(R"("rhs": {} has {} entries; give one for each of the matrix's {} rows)", file,
                     entries, rows);
}

}  // namespace

void add_cholesky_task(Registry<Task>& table) {
  std::vector<Key> keys = stage_keys();
  keys.push_back({{"rhs", OptionType::path, "A Matrix Market vector to solve for"}});
  keys.push_back({{"timing_only", OptionType::flag,
                   "Skip the arithmetic and the check; the times are the same", false}});
  table.add({.name = "cholesky",
             .summary = "Factor a positive definite matrix, and solve one system",
             .keys = keys,
             .run = run_cholesky,
             .objection = cholesky_objection});
}

}  // namespace sparsecube
