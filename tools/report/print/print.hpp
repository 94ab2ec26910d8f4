#pragma once

#include <filesystem>

#include "tools/report/charts/chart.hpp"
#include "tools/report/report.hpp"

/// Charts and tables as files for a paper. What is written is added to the outcome's files.
namespace sparsecube::report {

/// Writes each finished chart as figures/NAME.svg, .pdf and .csv, with one gnuplot process.
void write_charts(const std::filesystem::path& folder, const std::vector<Chart>& charts,
                  ReportOutcome& outcome);

/// Writes tables/NAME.csv and .tex.
void write_table(const std::filesystem::path& folder, const std::string& name, const Table& table,
                 ReportOutcome& outcome);

/// A row for each point, without the guides.
std::string chart_csv(const Chart& chart);

/// With twelve digits, and with percentages as numbers of percent.
std::string table_csv(const Table& table);
/// A <table>, whose cells may have the classes `numeric` and `marked`.
std::string table_html(const Table& table);
/// A `tabular` for each page that it takes. It needs no package.
std::string table_latex(const Table& table);

/// Names the files of the charts and tables that a report prints, and clears the other names.
void name_files(std::vector<Section>& sections);

}  // namespace sparsecube::report
