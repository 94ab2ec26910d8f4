#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/study/results/csv.hpp"
#include "tools/study/settings.hpp"

namespace sparsecube {

/// One figure from a paper, as it applies to one run.
struct PublishedFigure {
  std::string table;
  std::string algorithm;
  std::string quantity;  ///< where our figure stands in a run's results
  double value = 0;
  int base_nodes = 0;    ///< the smallest published node count of the series
  bool is_base = false;  ///< on `base_nodes`, in a series that has other rows
  std::optional<double> speedup;
  bool speedup_is_the_runs = false;  ///< the paper states the speed-up of the whole run
  bool fitted = false;
  std::string note;
};

/// A CSV file of published figures. docs/scenarios.md describes its columns.
class PublishedTable {
 public:
  /// Throws InputError, naming `source` and the line.
  PublishedTable(std::string_view text, std::string source);

  /// The figures that a run is compared with. `fit_rows` is the platform's property "fit.rows".
  /// Throws InputError if the settings name a table or algorithm that the file lacks.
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
