#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tools/common/csv.hpp"
#include "tools/records/leaves.hpp"
#include "tools/results/summaries.hpp"

namespace sparsecube {

std::string results_csv(const StudyResult& study) {
  const auto fits_row = [](std::string_view key) {
    return key != "convergence" && key != "network" && key != "plausible";
  };
  std::map<std::string, std::size_t> columns;  // They are the paths, in the order met.
  std::vector<std::vector<std::string>> rows(1);
  for (const RunResult& run : study.runs) {
    rows.emplace_back();
    for (const auto& [path, value] : leaves_of(run, fits_row)) {
      const auto [column, is_new] = columns.try_emplace(path, columns.size());
      if (is_new) rows.front().push_back(csv_text_cell(path));
      rows.back().resize(columns.size());
      rows.back()[column->second] =
          number_of(value) ? label_of(value) : csv_text_cell(label_of(value));
    }
  }
  std::string text;
  for (std::vector<std::string>& row : rows) {
    row.resize(columns.size());
    text += fmt::format("{}\n", fmt::join(row, ","));
  }
  return text;
}

}  // namespace sparsecube
