#include <fmt/format.h>

#include <cmath>
#include <map>
#include <set>

#include "tools/common/text.hpp"
#include "tools/records/leaves.hpp"
#include "tools/results/close_calls.hpp"
#include "tools/results/comparisons.hpp"
#include "tools/results/reading_order.hpp"
#include "tools/results/summaries.hpp"
#include "tools/results/text_table.hpp"

namespace sparsecube {
namespace {

using Runs = std::vector<const RunResult*>;

std::string short_figure(double value) {
  return value >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:#.4g}", value);
}
std::string as_speedup(double value) { return fmt::format("{:.2f}", value); }
std::string as_error(double value) { return fmt::format("{:+.1f}%", 100 * value); }
std::string as_share(double value) { return fmt::format("{:.1f}%", 100 * value); }
std::string as_count(double value) { return fmt::format("{:.0f}", value); }
std::string as_objective(double value) { return fmt::format("{:.10g}", value); }

void show(TextTable& table, const std::string& column, Figure value,
          std::string (*format)(double) = short_figure) {
  if (value && std::isfinite(*value)) table.put_figure(column, format(*value));
}

void show_range(TextTable& table, const std::string& column, const Range& range,
                std::string (*format)(double) = short_figure) {
  if (range) table.put_figure(column, format(range->front()) + " to " + format(range->back()));
}

std::set<std::string> varying_keys(const Runs& runs) {
  std::set<std::string> keys{"problem", "nodes"};
  for (const RunResult* run : runs) {
    for (const auto& [key, value] : run->settings) {
      const bool is_named = value.has_label() && key != "platform" && key != "task";
      if (is_named || runs.front()->settings.get(key) != value) keys.insert(key);
    }
  }
  for (const char* key : {"published", "trace", "save", "x_axis"}) keys.erase(key);
  return keys;
}

/// A label stands alone, but for the options that tell its choices apart.
std::string setting_text(const RunResult& run, const std::string& key, const Runs& runs) {
  const Written& written = *run.settings.find(key);
  if (!written.has_label()) return label_of(written);
  const Written own = written.as_labelled();
  std::set<std::string> telling;
  for (const RunResult* other : runs) {
    const Written theirs = other->settings.get(key).as_labelled();
    if (theirs.value != own.value) continue;
    for (const auto& [option, value] : own.options) {
      if (theirs.options.get(option) != value) telling.insert(option);
    }
  }
  Written shown = own;
  std::erase_if(shown.options, [&](const auto& option) { return !telling.contains(option.first); });
  return label_of(shown);
}

/// The numeric options that vary, if all runs make one choice for the key, without a label.
std::set<std::string> swept_options(const std::string& key, const Runs& runs) {
  const Written first = runs.front()->settings.get(key);
  std::set<std::string> swept;
  for (const RunResult* run : runs) {
    const Written own = run->settings.get(key);
    if (own.value != first.value || own.has_label()) return {};
    for (const auto& [option, value] : own.options) {
      const bool clashes = run->settings.has(option);
      if (number_of(value) && first.options.get(option) != value && !clashes) swept.insert(option);
    }
  }
  return swept;
}

/// The keys that have a column, each with its options that have their own.
using SettingColumns = std::map<std::string, std::set<std::string>>;

SettingColumns setting_columns(const Runs& runs) {
  SettingColumns columns;
  std::set<std::string> taken;
  for (const std::string& key : varying_keys(runs)) {
    columns[key] = swept_options(key, runs);
    std::erase_if(columns[key], [&](auto& option) { return !taken.insert(option).second; });
  }
  return columns;
}

void add_settings(TextTable& table, const RunResult& run, const SettingColumns& columns,
                  const Runs& runs) {
  for (const auto& [key, written] : run.settings) {
    const auto column = columns.find(key);
    if (column == columns.end()) continue;
    const std::set<std::string>& swept = column->second;
    if (number_of(written.value)) {
      table.put_figure(key, label_of(written));
    } else if (swept.empty()) {
      table.put_text(key, setting_text(run, key, runs));
    } else {
      const Written rest{written.value, "", written.options.without({swept.begin(), swept.end()})};
      table.put_text(key, label_of(rest));
      for (const auto& [option, value] : written.options) {
        if (swept.contains(option)) table.put_figure(option, label_of(value));
      }
    }
  }
}

/// Runs that compete, on one problem with the same nodes and seed, become neighbours.
Runs in_comparing_order(Runs runs) {
  std::map<std::string, std::size_t> problems;
  std::map<const RunResult*, std::tuple<std::size_t, int, double>> places;
  for (const RunResult* run : runs) {
    const auto problem =
        problems.try_emplace(label_of(run->settings.get("problem")), problems.size());
    places[run] = {problem.first->second, run->nodes(),
                   number_of(run->settings.get("seed").value).value_or(0)};
  }
  std::ranges::stable_sort(runs, {}, [&](const RunResult* run) { return places[run]; });
  return runs;
}

std::string verdict_on(const RunResult& run) {
  if (!run.ok()) return "FAILED";
  return std::string(run.is_unchecked() ? "unchecked" : "ok") +
         (run.exceeds_memory() ? ", over node memory" : "");
}

/// What the runs are compared with, in the order met.
std::vector<std::string> published_quantities(const Runs& runs) {
  std::vector<std::string> quantities;
  for (const RunResult* run : runs) {
    for (const PublishedFigure& entry : run->published) {
      if (std::ranges::count(quantities, entry.quantity) == 0) quantities.push_back(entry.quantity);
    }
  }
  return quantities;
}

/// The name of a quantity's column: `forward s` for phases.forward.time.
std::string heading_of(const std::string& quantity) {
  if (quantity == "solution.time_per_iteration") return "s/iteration";
  if (quantity.find('+') != std::string::npos) return "sum s";
  const std::vector<std::string> keys = text::split(text::split(quantity, '/').front(), '.');
  if (quantity == "scaled_speedup") return "scaled speed-up";
  if (keys.back() != "time") return keys.back();
  const std::string unit = quantity.find('/') == std::string::npos ? " s" : " s/call";
  return keys[keys.size() == 3 ? 1 : 0] + unit;
}

/// Each error follows the two figures that it compares.
void add_published(TextTable& table, const RunResult& run, const std::string& quantity) {
  table.start_part(quantity);
  show(table, heading_of(quantity), figure_of(run, quantity));
  for (const PublishedFigure& entry : run.published) {
    if (entry.quantity != quantity) continue;
    show(table, "published", entry.value);
    show(table, "error", entry.error, as_error);
    if (!entry.compares_speedups()) continue;
    if (entry.speedup_base() > 1) show(table, "base nodes", entry.speedup_base(), as_count);
    show(table, "our speed-up", entry.simulated_speedup, as_speedup);
    show(table, "published speed-up", entry.speedup, as_speedup);
    show(table, "speed-up error", entry.speedup_error, as_error);
  }
}

void add_solution(TextTable& table, const SolutionResult& solution, bool with_time) {
  table.start_part("the solution");
  table.put_text("solution", solution.status);
  show(table, "objective", solution.objective, as_objective);
  show(table, "iterations", solution.iterations, as_count);
  if (with_time) show(table, "s/iteration", solution.time_per_iteration);
}

void add_own_figures(TextTable& table, const RunResult& run) {
  table.start_part("the run");
  show(table, run.is_measured() ? "measured s" : "time s", run.time);
  show_range(table, "time range", run.time_range);
  show(table, "speed-up", run.speedup, as_speedup);
  show_range(table, "speed-up range", run.speedup_range, as_speedup);
  if (run.solution) return add_solution(table, *run.solution, true);
  table.start_part("the phases");
  for (const std::string phase : {"factor", "forward", "backward"}) {
    show(table, phase + " s", figure_of(run, "phases." + phase + ".time"));
  }
  show(table, "factor messages", figure_of(run, "phases.factor.messages"), as_count);
}

/// The comparison is what matters, so the run's other figures are spare.
void add_compared_figures(TextTable& table, const RunResult& run,
                          const std::vector<std::string>& quantities) {
  const auto is_compared = [&](const char* key) { return std::ranges::count(quantities, key) > 0; };
  table.start_part("the run");
  // It must not be taken for the speed-up of the compared quantity.
  const char* speedup = is_compared(run.speedup_quantity()) ? "speed-up" : "overall speed-up";
  show(table, speedup, run.speedup, as_speedup);
  if (!is_compared("time")) show(table, run.is_measured() ? "measured s" : "time s", run.time);
  show_range(table, "time range", run.time_range);
  for (const char* column : {speedup, "time s"}) table.mark_spare(column);
  if (run.solution) {
    add_solution(table, *run.solution, !is_compared("solution.time_per_iteration"));
    for (const char* column : {"objective", "iterations", "s/iteration"}) table.mark_spare(column);
  }
  for (const std::string& quantity : quantities) add_published(table, run, quantity);
}

std::string network_table(const RunResult& run) {
  TextTable table;
  Count bytes = -1;
  for (const NetworkTime& entry : run.network) {
    if (std::exchange(bytes, entry.bytes) != entry.bytes) {
      table.start_row();
      show(table, "bytes", entry.bytes, as_count);
    }
    table.start_part(entry.hops > 0 ? "messages" : "collectives");
    show(table, entry.hops > 0 ? fmt::format("{}-hop", entry.hops) : entry.operation,
         1000 * entry.time);
  }
  return fmt::format("\nRun {}: milliseconds for one message, and for each collective\n{}",
                     run.number, table.text());
}

std::string runs_table(const Runs& runs) {
  const SettingColumns columns = setting_columns(runs);
  const std::vector<std::string> quantities = published_quantities(runs);
  TextTable table;
  std::string networks;
  for (const RunResult* run : in_comparing_order(runs)) {
    table.start_row();
    show(table, "run", run->number, as_count);
    add_settings(table, *run, columns, runs);
    quantities.empty() ? add_own_figures(table, *run)
                       : add_compared_figures(table, *run, quantities);
    table.start_part("the check");
    table.put_text("check", verdict_on(*run));
    if (!run->network.empty()) networks += network_table(*run);
  }
  return table.text() + networks + "\n";
}

/// Each task has a table of its own, since tasks share few settings and figures.
std::string task_tables(const Named<Runs>& tasks) {
  std::string text;
  for (const auto& [task, runs] : tasks) {
    const RunResult& first = *runs.front();
    std::string title =
        first.scenario.title + (tasks.size() > 1 ? ": " + setting_text(first, "task", runs) : "");
    if (!varying_keys(runs).contains("platform") && !first.is_measured()) {
      title += " (on " + setting_text(first, "platform", runs) + ")";
    }
    text += wrapped(title) + runs_table(runs);
  }
  return text;
}

std::string agreement_text(const std::vector<Agreement>& agreement) {
  TextTable table;
  for (const Agreement& entry : of_like_figures(agreement)) {
    table.start_row();
    table.put_text("table", entry.table);
    table.put_text("quantity", entry.quantity);
    table.put_text("rows", entry.rows);
    table.start_part("errors");
    show(table, "count", entry.count, as_count);
    show(table, "median", entry.median_error, as_share);
    show(table, "90th", entry.p90_error, as_share);
    show(table, "speed-up median", entry.median_speedup_error, as_share);
    show(table, "speed-up 90th", entry.p90_speedup_error, as_share);
    show(table, "within range", entry.within_range, as_share);
    show(table, "speed-up within range", entry.speedup_within_range, as_share);
  }
  return "Errors against the published figures\n" + table.text() + "\n";
}

std::string board_text(const Leaderboard& board) {
  const auto rounded = [](Figure figure, int digits) {
    return figure ? fmt::format("{:.{}f}", *figure, digits) : "-";
  };
  TextTable table;
  for (const Contender& entry : board.entries) {
    const std::string low = rounded(entry.time_ratio_low, 3);
    const std::string high = rounded(entry.time_ratio_high, 3);
    table.start_row();
    table.put_figure("time", rounded(entry.time_ratio, 3));
    table.put_figure("over seeds", low == high ? "-" : fmt::format("{}-{}", low, high));
    show(table, "wins", entry.wins, as_count);
    show(table, "ties", entry.ties, as_count);
    show(table, "losses", entry.losses, as_count);
    show(table, "failed", entry.failures, as_count);
    table.put_figure("over bound", rounded(entry.over_lower_bound, 2));
    show(table, "ahead of next", entry.ahead_of_next, as_share);
    if (entry.host_seconds) table.put_figure("host ms", rounded(1000 * *entry.host_seconds, 1));
    table.put_text(board.key, entry.name);
  }
  const auto varies = [](const Contender& c) { return c.time_ratio_low != c.time_ratio_high; };
  if (std::ranges::none_of(board.entries, varies)) table.mark_spare("over seeds");
  std::string text = wrapped(fmt::format(
      "Leaderboard{}: factorization time over that of {}, as a geometric mean of {} instance{}",
      board.platform.empty() ? "" : " on " + board.platform, board.baseline, board.instances,
      board.instances == 1 ? "" : "s"));
  text += table.text();
  for (const std::string& call : close_calls_of(board)) text += wrapped(call);
  return text + "\n";
}

}  // namespace

std::string leaderboard_text(const StudyResult& study) {
  std::string text;
  for (const Leaderboard& board : study.leaderboards()) text += board_text(board);
  return text;
}

std::string results_text(const StudyResult& study) {
  Named<Named<Runs>> scenarios;
  for (const RunResult& run : study.runs) {
    scenarios[run.scenario.name][run.setting("task")].push_back(&run);
  }
  sort_numbered(scenarios, &std::pair<std::string, Named<Runs>>::first);
  std::string all;
  for (const auto& [name, tasks] : scenarios) all += task_tables(tasks);
  if (!study.agreement.empty()) all += agreement_text(study.agreement);
  return text::printable(all + leaderboard_text(study));
}

}  // namespace sparsecube
