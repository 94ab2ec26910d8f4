#include <algorithm>
#include <cmath>

#include "tools/report/charts/topics.hpp"
#include "tools/results/comparisons.hpp"

namespace sparsecube::report {
namespace {

bool is_blank(const Cell& cell) {
  const auto* text = std::get_if<std::string>(&cell);
  return text != nullptr ? text->empty() : std::isnan(std::get<double>(cell));
}

std::string status_of(const Run& run) {
  if (!run.ok()) return "failed";
  return listed({run.solution ? run.solution->status : "ok",
                 run.is_unchecked() ? "timed only, not checked" : "",
                 run.is_measured() ? "measured on MPI" : "",
                 run.exceeds_memory() ? "exceeds a node's memory" : ""});
}

template <class Number>
double total_of(const Run& run, Number PhaseResult::*part) {
  double total = run.phases.empty() ? missing : 0;
  for (const auto& [name, phase] : run.phases) total += phase.*part;
  return total;
}

/// Needed only where a study has several.
std::string scenario_cell(const Run& run, const std::vector<Run>& runs) {
  return runs.front().scenario == runs.back().scenario ? "" : run.scenario.name;
}

}  // namespace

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

Table run_table(const std::vector<Run>& runs) {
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
               {"Status"}}};
  table.name = "runs";
  for (const Run& run : runs) {
    table.rows.push_back({1.0 * run.number, scenario_cell(run, runs), run.problem,
                          listed({run.variant, seed_text(run)}), 1.0 * run.nodes(),
                          run.figure("time"), run.figure("speedup"),
                          total_of(run, &PhaseResult::busy) / (run.nodes() * run.figure("time")),
                          total_of(run, &PhaseResult::messages),
                          total_of(run, &PhaseResult::bytes) / 1e3, run.figure("factor.nonzeros"),
                          run.figure("solution.iterations"), run.figure("peak_node_bytes") / 1e3,
                          status_of(run)});
  }
  return without_blank_columns(std::move(table));
}

Table failure_table(const std::vector<Run>& runs) {
  Table table{"Failed runs",
              "They are left out of the charts.",
              {{"Run", Format::count}, {"Scenario"}, {"Settings"}, {"Reason"}}};
  table.name = "failed-runs";
  for (const Run& run : runs) {
    if (run.ok()) continue;
    table.rows.push_back(
        {1.0 * run.number, scenario_cell(run, runs), describe(run), run.error.value_or("")});
  }
  return without_blank_columns(std::move(table));
}

Table warning_table(const std::vector<Run>& runs) {
  Table table{"Warnings", "", {{"First run", Format::count}, {"Runs", Format::count}, {"Warning"}}};
  table.name = "warnings";
  std::map<std::string, std::size_t> places;
  for (const Run& run : runs) {
    for (const std::string& warning : run.warnings) {
      const auto [place, is_new] = places.try_emplace(warning, table.rows.size());
      if (is_new) table.rows.push_back({1.0 * run.number, 0.0, warning});
      std::get<double>(table.rows[place->second][1]) += 1;
    }
  }
  return table;
}

Table comparison_table(const std::vector<Run>& runs) {
  Table table{"Each published figure",
              "An error is ours / published - 1, of the two figures to its left. A speed-up is the "
              "figure on the base nodes over the figure here.",
              {{"Run", Format::count},
               {"Table"},
               {"Problem"},
               {"Settings"},
               {"Nodes", Format::count},
               {"Quantity"},
               {"Ours", Format::number},
               {"Published", Format::number},
               {"Error of time", Format::signed_percent},
               {"Error of other figure", Format::signed_percent},
               {"Base nodes", Format::count},
               {"Our speed-up", Format::number},
               {"Published speed-up", Format::number},
               {"Error of speed-up", Format::signed_percent},
               {"Note"}}};
  for (const Run& run : runs) {
    for (const PublishedFigure& entry : run.published) {
      if (!entry.simulated) continue;
      const Quantity quantity = quantity_at(entry.quantity);
      std::vector<Cell> row{1.0 * run.number,  entry.table,
                            run.problem,       listed({run.variant, seed_text(run)}),
                            1.0 * run.nodes(), quantity.name};
      const double error = entry.error.value_or(missing);
      const auto add = [&](bool applies, std::initializer_list<double> figures) {
        for (const double figure : figures) row.emplace_back(applies ? figure : missing);
      };
      if (entry.quantity == "scaled_speedup") {
        add(true, {missing, missing, missing, missing, 1, *entry.simulated, entry.value, error});
      } else {
        add(true, {*entry.simulated, entry.value});
        add(quantity.is_time, {error});
        add(!quantity.is_time, {error});
        add(entry.compares_speedups(),
            {1.0 * entry.speedup_base(), entry.simulated_speedup.value_or(missing),
             entry.speedup.value_or(missing), entry.speedup_error.value_or(missing)});
      }
      const bool differs = entry.whole_run && entry.quantity != run.speedup_quantity();
      const std::string of = "our speed-up: " + quantity_at(run.speedup_quantity()).name;
      row.emplace_back(listed({entry.fitted ? "fitted" : "", differs ? of : "", entry.note}));
      table.rows.push_back(std::move(row));
    }
  }
  return without_blank_columns(std::move(table));
}

Table agreement_table(const std::vector<Agreement>& agreement) {
  Table table{"Errors",
              "The size of ours / published - 1. Nine rows in ten are within the 90th percentile.",
              {{"Table"},
               {"Quantity"},
               {"Rows"},
               {"Count", Format::count},
               {"Median error", Format::percent},
               {"90th percentile", Format::percent},
               {"Median error of speed-up", Format::percent},
               {"90th percentile", Format::percent},
               {"Within our range", Format::percent},
               {"Speed-up within our range", Format::percent}}};
  for (const Agreement& entry : of_like_figures(agreement)) {
    table.rows.push_back(
        {entry.table, quantity_at(entry.quantity).name, entry.rows, 1.0 * entry.count,
         entry.median_error, entry.p90_error, entry.median_speedup_error.value_or(missing),
         entry.p90_speedup_error.value_or(missing), entry.within_range.value_or(missing),
         entry.speedup_within_range.value_or(missing)});
  }
  return without_blank_columns(std::move(table));
}

}  // namespace sparsecube::report
