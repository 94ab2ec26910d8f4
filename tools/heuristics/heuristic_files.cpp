#include <fmt/format.h>

#include "tools/heuristics/answers.hpp"
#include "tools/heuristics/users_heuristics.hpp"
#include "tools/problems/arrays.hpp"

namespace sparsecube {
namespace {

/// A table with a row for each column or task, which a file may also write along one line.
class ColumnTable {
 public:
  ColumnTable(std::string path, Index columns, Index widest, const char* row_holds)
      : path_(std::move(path)), table_(read_number_table(path_)) {
    if (table_.columns.empty()) table_.columns.emplace_back();
    if (columns > 1 && table_.columns[0].size() == 1) stand_row_upright();
    if (length(table_.columns) > widest) {
      throw RunError(fmt::format("{} has {} numbers in a row, but a row holds {}", path_,
                                 table_.columns.size(), row_holds));
    }
  }

  const std::vector<std::vector<double>>& columns() const { return table_.columns; }

  GivenArray first_column() const {
    return {table_.columns[0], path_, [this](Index k) {
              return fmt::format("entry {} of {} (line {})", k + 1, path_, table_.line_of_row[k]);
            }};
  }

 private:
  void stand_row_upright() {
    std::vector<double> entries;
    entries.reserve(table_.columns.size());
    for (const std::vector<double>& column : table_.columns) entries.push_back(column[0]);
    table_.line_of_row.assign(entries.size(), Count{table_.line_of_row[0]});
    table_.columns = {std::move(entries)};
  }

  std::string path_;
  NumberTable table_;
};

Mapping placed_by_file(const ToPlace& wanted, const Options& options) {
  const ColumnTable table(options.text("path"), wanted.count, 2, "a node and perhaps a priority");
  Mapping mapping;
  mapping.owner = checked_owners(table.first_column(), wanted);
  if (table.columns().size() == 2) mapping.priority = table.columns()[1];
  return mapping;
}

std::string placement_text(const std::vector<Index>& owner, const std::vector<double>& priority,
                           const std::string& each) {
  const std::string comment = "For each " + each + ": its node, counted from zero";
  if (priority.empty()) return integer_array_text(owner, comment);
  return real_array_text({std::vector<double>(owner.begin(), owner.end()), priority},
                         comment + ", and its priority");
}

}  // namespace

Mapping mapping_from_file(const MappingProblem& problem, const Options& options) {
  return placed_by_file(problem, options);
}

Schedule schedule_from_file(const SchedulingProblem& problem, const Options& options) {
  return as_schedule(placed_by_file(problem, options));
}

Ordering ordering_from_file(const OrderingProblem& problem, const Options& options) {
  const ColumnTable table(options.text("path"), problem.graph.count(), 1, "one column's number");
  return {checked_order(table.first_column(), problem.graph.count(), 1)};
}

std::string mapping_file_text(const Mapping& mapping) {
  return placement_text(mapping.owner, mapping.priority, "column in elimination order");
}

std::string schedule_file_text(const Schedule& schedule) {
  return placement_text(schedule.owner, schedule.priority, "task");
}

}  // namespace sparsecube
