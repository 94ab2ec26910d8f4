// The readers of problems and platforms. What one accepts must also be well formed.
#include <algorithm>
#include <cmath>
#include <functional>

#include "sim/platform.hpp"
#include "tests/fuzz/target.hpp"
#include "tools/problems/convexify.hpp"
#include "tools/problems/formats/formats.hpp"
#include "tools/problems/forms.hpp"

namespace sparsecube::fuzz {
namespace {

Source decoded(const std::string& bytes) { return decode({"input", bytes}, CodePage::latin1); }

void check_matrix(const SparseMatrix& a, bool is_lower) {
  require(a.nonzeros() == length(a.values) && all_finite(a.values), "values are finite");
  for (Index j = 0; j < a.columns(); ++j) {
    const auto rows = a.rows_of(j);
    require(std::adjacent_find(rows.begin(), rows.end(), std::greater_equal()) == rows.end(),
            "rows ascend");
    require(rows.empty() || (rows.front() >= (is_lower ? j : 0) && rows.back() < a.rows),
            "rows are in range");
  }
}

void check_intervals(const std::vector<double>& lower, const std::vector<double>& upper,
                     Index size) {
  require(length(lower) == size && length(upper) == size, "all have bounds");
  for (Index k = 0; k < size; ++k) {
    require(lower[k] < infinity && upper[k] > -infinity, "bounds are numbers");
  }
}

void check_program(const Program& program) {
  check_matrix(program.matrix, false);
  check_matrix(program.quadratic.lower, true);
  check_intervals(program.row_lower, program.row_upper, program.rows());
  check_intervals(program.column_lower, program.column_upper, program.columns());
  require(length(program.objective) == program.columns() && all_finite(program.objective) &&
              std::isfinite(program.constant),
          "the objective is finite");
}

void problem_file(const std::string& bytes) {
  Warnings warnings;
  MatrixOrProgram contents = read_any_format({"input", bytes}, warnings);
  if (auto* program = std::get_if<Program>(&contents)) {
    check_program(*program);
    mend_rounded_convexity(*program, "input", warnings);
    return check_program(*program);
  }
  const auto& stored = std::get<StoredMatrix>(contents);
  check_matrix(stored.matrix, stored.is_lower_triangle);
  Choice choice{"input"};
  if (bytes.size() % 3 > 0) {
    choice.options.set("form", std::string(bytes.size() % 3 == 1 ? "aat" : "a-plus-at"));
  }
  check_matrix(symmetric_form(stored, choice, warnings).lower, true);
}

void numbers(const std::string& bytes) {
  const NumberTable table = read_numbers(decoded(bytes));
  require(!table.columns.empty(), "a table has a column");
  for (const auto& column : table.columns) {
    require(column.size() == table.line_of_row.size() && all_finite(column), "columns are full");
  }
}

void decomposition(const std::string& bytes) {
  const std::vector<Entry> entries{{0, 0, 1}, {1, 0, 1}, {4, 0, 1},
                                   {2, 1, 1}, {3, 1, 1}, {4, 1, 1}};
  const Program program{.matrix = assemble(5, 2, entries),
                        .row_names = {"a", "b", "c", "d d", "link"},
                        .column_names = {"x", "y"}};
  Warnings warnings;
  const BlockTree tree = read_decomposition(decoded(bytes), program, warnings);
  require(tree.parent.back() == -1 && tree.block_of_row.size() == 5, "the root comes last");
  for (const Index block : tree.block_of_row) {
    require(block >= 0 && block < length(tree.parent), "blocks are in range");
  }
}

void packed_text(const std::string& bytes) {
  const Source text = problem_text({"input", bytes});
  require(text.text.find_first_of(std::string("\r\0", 2)) == std::string::npos, "text is clean");
}

void platform(const std::string& bytes) {
  const sim::Platform parsed(bytes, "input");
  for (const auto& [name, value] : parsed.constants()) {
    require(value >= 0, "constants are not negative");
  }
  require(!parsed.for_simgrid(1).hosts.empty(), "a platform has a node");
}

}  // namespace

// The formats of problems share an entry, as they do for users. Their corpora steer them apart.
std::map<std::string, Target> targets() {
  return {{"matrix_market", problem_file},
          {"harwell_boeing", problem_file},
          {"metis_graph", problem_file},
          {"mps", problem_file},
          {"lp", problem_file},
          {"edge_list", problem_file},
          {"octave", problem_file},
          {"matlab", problem_file},
          {"numpy", problem_file},
          {"numbers", numbers},
          {"decomposition", decomposition},
          {"packed_text", packed_text},
          {"platform", platform}};
}

}  // namespace sparsecube::fuzz
