#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "tools/report/study/topics.hpp"

namespace sparsecube::report {
namespace {

bool is_blank(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  return text != nullptr ? text->empty() : std::isnan(std::get<double>(cell));
}

Table without_blank_columns(Table table) {
  for (auto k = std::ssize(table.columns) - 1; k >= 0; --k) {
    if (!std::all_of(table.rows.begin(), table.rows.end(),
                     [&](auto& row) { return is_blank(row[k]); })) {
      continue;
    }
    table.columns.erase(table.columns.begin() + k);
    for (std::vector<Cell>& row : table.rows) row.erase(row.begin() + k);
  }
  return table;
}

std::string status_of(const Run& run) {
  if (!run.ok) return "failed";
  const std::string outcome = run.fields.text("solution.status");
  return listed({outcome.empty() ? "ok" : outcome,
                 run.is_unchecked() ? "timed only, not checked" : "",
                 run.is_measured() ? "measured on MPI" : "",
                 run.exceeds_memory() ? "exceeds a node's memory" : ""});
}

double total_of(const Run& run, const std::string& figure) {
  double total = run.phases.empty() ? missing : 0;
  for (const std::string& phase : run.phases) {
    total += run.fields.number(fmt::format("phases.{}.{}", phase, figure));
  }
  return total;
}

/// The error of the published figure that is missed by most.
double worst_error(const Run& run) {
  double worst = missing;
  for (const Fields& entry : run.published) {
    if (!(std::abs(entry.number("error")) <= std::abs(worst))) worst = entry.number("error");
  }
  return worst;
}

/// Needed only where a study has several.
std::string scenario_cell(const Run& run, const Results& results) {
  const auto name = [](const Run& each) { return each.fields.text("scenario.name"); };
  return name(results.runs.front()) == name(results.runs.back()) ? "" : name(run);
}

}  // namespace

Table run_table(const Results& results) {
  Table table{"Runs",
              "",
              {{"Run", Format::count},
               {"Scenario"},
               {"Problem"},
               {"Settings"},
               {"Nodes", Format::count},
               {"Time (s)", Format::number},
               {"Speed-up", Format::number},
               {"Busy", Format::percent},
               {"Messages", Format::count},
               {"Sent (kB)", Format::count},
               {"Factor nonzeros", Format::count},
               {"Iterations", Format::count},
               {"Node memory (kB)", Format::count},
               {"Off published", Format::signed_percent},
               {"Status"}}};
  for (const Run& run : results.runs) {
    const auto figure = [&](const char* key) { return run.fields.number(key); };
    table.rows.push_back({1.0 * run.number, scenario_cell(run, results), run.problem,
                          listed({run.variant, seed_text(run)}), 1.0 * run.nodes, figure("time"),
                          figure("speedup"), total_of(run, "busy") / (run.nodes * figure("time")),
                          total_of(run, "messages"), total_of(run, "bytes") / 1e3,
                          figure("factor.nonzeros"), figure("solution.iterations"),
                          figure("peak_node_bytes") / 1e3, worst_error(run), status_of(run)});
  }
  return without_blank_columns(std::move(table));
}

Table failure_table(const Results& results) {
  Table table{"Failed runs",
              "They are left out of the charts.",
              {{"Run", Format::count}, {"Scenario"}, {"Settings"}, {"Reason"}}};
  for (const Run& run : results.runs) {
    if (run.ok) continue;
    table.rows.push_back(
        {1.0 * run.number, scenario_cell(run, results), describe(run), run.fields.text("error")});
  }
  return without_blank_columns(std::move(table));
}

Table warning_table(const Results& results) {
  Table table{"Warnings", "", {{"First run", Format::count}, {"Runs", Format::count}, {"Warning"}}};
  std::map<std::string, std::size_t> places;
  for (const Run& run : results.runs) {
    for (const std::string& warning : run.warnings) {
      const auto [place, is_new] = places.try_emplace(warning, table.rows.size());
      if (is_new) table.rows.push_back({1.0 * run.number, 0.0, warning});
      std::get<double>(table.rows[place->second][1]) += 1;
    }
  }
  return table;
}

Table agreement_table(const Results& results) {
  Table table{"Errors",
              "The size of ours / published - 1. Nine rows in ten are within the 90th percentile.",
              {{"Table"},
               {"Quantity"},
               {"Rows"},
               {"Count", Format::count},
               {"Median error", Format::percent},
               {"90th percentile", Format::percent},
               {"Median error of speed-up", Format::percent},
               {"90th percentile", Format::percent}}};
  for (const Fields& entry : results.agreement) {
    table.rows.push_back({entry.text("table"), quantity_at(entry.text("quantity")).name,
                          entry.text("rows"), entry.number("count"), entry.number("median_error"),
                          entry.number("p90_error"), entry.number("median_speedup_error"),
                          entry.number("p90_speedup_error")});
  }
  return without_blank_columns(std::move(table));
}

}  // namespace sparsecube::report
