#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "tools/study/contest/contest.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/results/results.hpp"
#include "tools/study/results/text_table.hpp"
#include "tools/study/text.hpp"

namespace sparsecube {
namespace {

using Runs = std::vector<const Json*>;

std::string short_figure(double value) {
  return value >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:#.4g}", value);
}
std::string as_speedup(double value) { return fmt::format("{:.2f}", value); }
std::string as_error(double value) { return fmt::format("{:+.1f}%", 100 * value); }
std::string as_share(double value) { return fmt::format("{:.1f}%", 100 * value); }
std::string as_count(double value) { return fmt::format("{:.0f}", value); }
std::string as_objective(double value) { return fmt::format("{:.10g}", value); }

void show(TextTable& table, const std::string& column, const Json& from, const std::string& path,
          std::string (*format)(double) = short_figure) {
  if (const std::optional<double> value = figure_of(from, path))
    table.put_figure(column, format(*value));
}

std::set<std::string> varying_keys(const Runs& runs) {
  std::set<std::string> keys{"problem", "nodes"};
  for (const Json* run : runs) {
    for (const auto& [key, value] : run->at("settings").items()) {
      if (runs.front()->at("settings").value(key, Json()) != value) keys.insert(key);
    }
  }
  for (const char* key : {"published", "trace", "save", "x_axis"}) keys.erase(key);
  return keys;
}

std::string verdict_on(const Json& run) {
  if (run["status"] != "ok") return "FAILED";
  return std::string(run.at("check").value("checked", true) ? "ok" : "unchecked") +
         (run.value("fits_memory", true) ? "" : ", over node memory");
}

/// What the runs are compared with, in the order met.
std::vector<std::string> published_quantities(const Runs& runs) {
  std::vector<std::string> quantities;
  for (const Json* run : runs) {
    for (const Json& entry : run->value("published", Json::array())) {
      const std::string quantity = entry.at("quantity");
      if (std::ranges::count(quantities, quantity) == 0) quantities.push_back(quantity);
    }
  }
  return quantities;
}

/// The name of a quantity's column: `forward s` for phases.forward.time.
std::string heading_of(const std::string& quantity) {
  if (quantity == "solution.time_per_iteration") return "s/iteration";
  if (quantity.find('+') != std::string::npos) return "sum s";
  const std::vector<std::string> keys = text::split(text::split(quantity, '/').front(), '.');
  if (keys.back() != "time") return keys.back();
  const std::string unit = quantity.find('/') == std::string::npos ? " s" : " s/call";
  return keys[keys.size() == 3 ? 1 : 0] + unit;
}

void add_published(TextTable& table, const Json& run, const std::string& quantity, bool is_alone) {
  const std::string heading = heading_of(quantity);
  const std::string which = is_alone ? "" : " " + heading;
  show(table, heading, run, quantity);
  for (const Json& entry : run.value("published", Json::array())) {
    if (entry.at("quantity") != quantity) continue;
    show(table, "published" + which, entry, "value");
    show(table, "error" + which, entry, "error", as_error);
    if (entry.contains("is_base")) continue;
    show(table, "speed-up error" + which, entry, "speedup_error", as_error);
  }
}

void add_figures(TextTable& table, const Json& run, const std::vector<std::string>& quantities) {
  show(table, run.contains("clock") ? "measured s" : "time s", run, "time");
  show(table, "speed-up", run, "speedup", as_speedup);
  if (run.contains("solution")) {
    table.put_text("solution", label_of(run["solution"].value("status", Json(""))));
    show(table, "objective", run, "solution.objective", as_objective);
    show(table, "iterations", run, "solution.iterations", as_count);
    show(table, "s/iteration", run, "solution.time_per_iteration");
  } else if (quantities.empty()) {
    for (const std::string phase : {"factor", "forward", "backward"}) {
      show(table, phase + " s", run, "phases." + phase + ".time");
    }
    show(table, "factor messages", run, "phases.factor.messages", as_count);
  }
  for (const std::string& quantity : quantities) {
    add_published(table, run, quantity, quantities.size() == 1);
  }
  table.put_text("check", verdict_on(run));
}

std::string network_table(const Json& run) {
  TextTable table;
  Json bytes;
  for (const Json& entry : run["network"]) {
    if (std::exchange(bytes, entry.at("bytes")) != entry["bytes"]) {
      table.start_row();
      show(table, "bytes", entry, "bytes", as_count);
    }
    show(table,
         entry.contains("hops") ? label_of(entry["hops"]) + "-hop" : label_of(entry["operation"]),
         entry, "time", [](double seconds) { return short_figure(1000 * seconds); });
  }
  return fmt::format("\nRun {}: milliseconds for one message, and for each collective\n{}",
                     label_of(run["number"]), table.text());
}

/// The runs by their value at `path`, in the order met.
std::vector<Runs> grouped(const Runs& runs, const char* path) {
  const Json::json_pointer pointer(path);
  std::vector<Runs> groups;
  for (const Json* run : runs) {
    const auto found = std::ranges::find_if(
        groups, [&](const Runs& group) { return group.front()->at(pointer) == run->at(pointer); });
    (found == groups.end() ? groups.emplace_back() : *found).push_back(run);
  }
  return groups;
}

std::string runs_table(const Runs& runs) {
  const std::set<std::string> varying = varying_keys(runs);
  const std::vector<std::string> quantities = published_quantities(runs);
  TextTable table;
  std::string networks;
  for (const Json* run : runs) {
    table.start_row();
    show(table, "run", *run, "number", as_count);
    for (const auto& [key, value] : run->at("settings").items()) {
      if (!varying.contains(key)) continue;
      value.is_number() ? table.put_figure(key, label_of(value))
                        : table.put_text(key, label_of(value));
    }
    add_figures(table, *run, quantities);
    if (run->contains("network")) networks += network_table(*run);
  }
  return table.text() + networks + "\n";
}

/// Each task has a table of its own, since tasks share few settings and figures.
std::string scenario_text(const Runs& runs) {
  const std::vector<Runs> tasks = grouped(runs, "/settings/task");
  std::string text;
  for (const Runs& of_task : tasks) {
    const Json& first = *of_task.front();
    text += label_of(first.at("scenario").at("title"));
    if (tasks.size() > 1) text += ": " + label_of(first["settings"]["task"]);
    if (!varying_keys(of_task).contains("platform") && !first.contains("clock")) {
      text += " (on " + label_of(first["settings"].at("platform")) + ")";
    }
    text += "\n" + runs_table(of_task);
  }
  return text;
}

std::string agreement_text(const Json& agreement) {
  TextTable table;
  for (const Json& entry : agreement) {
    table.start_row();
    for (const char* key : {"table", "quantity", "rows"}) table.put_text(key, entry[key]);
    show(table, "count", entry, "count", as_count);
    show(table, "median", entry, "median_error", as_share);
    show(table, "90th", entry, "p90_error", as_share);
    show(table, "speed-up median", entry, "median_speedup_error", as_share);
    show(table, "speed-up 90th", entry, "p90_speedup_error", as_share);
  }
  return "Errors against the published figures\n" + table.text() + "\n";
}

}  // namespace

std::string results_text(const Json& results) {
  Runs runs;
  for (const Json& run : results.at("runs")) runs.push_back(&run);
  std::string all;
  for (const Runs& of_scenario : grouped(runs, "/scenario")) all += scenario_text(of_scenario);
  if (results.contains("agreement")) all += agreement_text(results["agreement"]);
  if (results.contains("leaderboard")) all += leaderboard_text(results["leaderboard"]) + "\n";
  return text::printable(all);
}

}  // namespace sparsecube
