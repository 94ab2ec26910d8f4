#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/common/csv.hpp"
#include "tools/records/run_result.hpp"
#include "tools/settings/settings.hpp"

namespace sparsecube {

/// A CSV file of published figures. docs/scenarios.md describes its columns.
class PublishedTable {
 public:
  /// Throws InputError, naming `source` and the line.
  PublishedTable(std::string_view text, std::string source);

  /// The figures that a run is compared with. `fit_rows` is the platform's property "fit.rows".
  /// Throws InputError if the settings name a table, algorithm or ordering that the file lacks.
  std::vector<PublishedFigure> figures_for(const Settings& settings,
                                           const std::string& fit_rows) const;

 private:
  struct Row {
    CsvRow cells;
    int nodes = 0;
    std::string quantity;  ///< empty where the scenario's `measure` says
    double value = 0;
    std::optional<double> speedup;
    std::string series;  ///< equal for the rows that differ only in their nodes
  };

  void add(const CsvRow& cells);
  std::optional<double> number(const CsvRow& cells, const std::string& column) const;
  void require_some_row(const Options& options, const std::string& column) const;

  std::string source_;
  std::vector<Row> rows_;
};

}  // namespace sparsecube
