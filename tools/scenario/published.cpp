#include "tools/scenario/published.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "tools/common/text.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube {
namespace {

const std::set<std::string> measured_columns{
    "nodes",   "value",          "seconds", "iterations",      "seconds_per_iteration",
    "speedup", "scaled_speedup", "note",    "one_node_seconds"};

std::string place_in_results(const std::string& quantity) {
  constexpr std::string_view suffix = "_seconds";
  if (quantity.ends_with(suffix)) {
    return "phases." + quantity.substr(0, quantity.size() - suffix.size()) + ".time";
  }
  if (quantity == "messages" || quantity == "mean_hops") return "phases.factor." + quantity;
  return quantity == "operations" ? "factor.operations" : quantity;
}

/// The letters and digits of a problem's own name, so that kennington/pds-02 meets pds02.
std::string bare_name(const std::string& problem) {
  std::filesystem::path name = std::filesystem::path(text::lowered(problem)).filename();
  const std::set<std::string> endings{".gz", ".bz2", ".xz", ".tar", ".mps", ".qps", ".mtx"};
  while (endings.contains(name.extension())) name = name.stem();
  std::string bare = name;
  std::erase_if(bare, [](char letter) { return letter == '-' || letter == '_'; });
  return bare;
}

bool agrees_with(const CsvRow& cells, const Options& options) {
  return std::ranges::all_of(options.values(), [&](const auto& option) {
    const std::optional<double> published = text::number_in(cells[option.first]);
    const double* ours = std::get_if<double>(&option.second);
    return !published || ours == nullptr || *published == *ours;
  });
}

bool is_about(const CsvRow& cells, const Settings& settings) {
  const Options& wanted = settings.choice("published").options;
  for (const std::string column : {"table", "algorithm", "ordering"}) {
    const bool named = wanted.has(column) && cells.cells.contains(column);
    if (named && cells[column] != wanted.text(column)) return false;
  }
  if (settings.has("mapping") && !agrees_with(cells, settings.choice("mapping").options)) {
    return false;
  }
  if (!settings.has("problem")) return true;
  const Choice& problem = settings.choice("problem");
  if (wanted.has("problem")) return cells["problem"] == wanted.text("problem");
  if (!agrees_with(cells, problem.options)) return false;
  if (!cells.cells.contains("problem") || bare_name(cells["problem"]) == bare_name(problem.name)) {
    return true;
  }
  const auto is_column = [&](const auto& option) { return cells.cells.contains(option.first); };
  return generators().find(problem.name) &&
         std::ranges::any_of(problem.options.values(), is_column);
}

/// `rule` is alternatives between semicolons, each of COLUMN=VALUE conditions between commas.
/// A condition may list values between bars.
bool satisfies(const CsvRow& cells, const std::string& rule) {
  return std::ranges::any_of(text::split(rule, ';'), [&](const std::string& alternative) {
    return std::ranges::all_of(text::split(alternative, ','), [&](const std::string& condition) {
      const std::vector<std::string> sides = text::split(condition, '=');
      return sides.size() == 2 &&
             std::ranges::count(text::split(sides[1], '|'), cells[sides[0]]) > 0;
    });
  });
}

}  // namespace

PublishedTable::PublishedTable(std::string_view text, std::string source)
    : source_(std::move(source)) {
  std::set<std::string> with_one_node_row;
  for (CsvRow& cells : parse_csv(text, "nodes", source_)) {
    add(cells);
    if (!number(cells, "one_node_seconds") || rows_.back().nodes == 1) continue;
    if (!with_one_node_row.insert(rows_.back().series).second) continue;
    cells.cells["nodes"] = "1";
    cells.cells["seconds"] = cells["one_node_seconds"];
    cells.cells.erase("speedup");
    add(cells);
  }
}

std::optional<double> PublishedTable::number(const CsvRow& cells, const std::string& column) const {
  if (!cells.cells.contains(column)) return {};
  const std::optional<double> value = text::number_in(cells[column]);
  if (value && *value > 0) return value;
  throw InputError(fmt::format(
      R"({}, line {}: {} is "{}"; write a positive number, with a point and no separators)",
      source_, cells.line, column, cells[column]));
}

void PublishedTable::add(const CsvRow& cells) {
  const std::size_t before = rows_.size();
  const double nodes = number(cells, "nodes").value_or(0);
  if (nodes < 1 || nodes > 1e9 || nodes != std::floor(nodes)) {
    throw InputError(fmt::format("{}, line {}: nodes must be a whole number", source_, cells.line));
  }
  std::string series;
  for (const auto& [column, cell] : cells.cells) {
    if (measured_columns.contains(column) || column.ends_with("_percent")) continue;
    series += fmt::format("{}={}\n", column, cell);
  }
  const auto add_figure = [&](const std::string& quantity, std::optional<double> value) {
    if (!value) return;
    rows_.push_back({cells, static_cast<int>(nodes), quantity, *value, number(cells, "speedup"),
                     series + quantity});
  };
  const std::optional<double> seconds = number(cells, "seconds");
  const std::optional<double> iterations = number(cells, "iterations");
  add_figure(place_in_results(cells["quantity"]), number(cells, "value"));
  add_figure("solution.time_per_iteration", seconds && iterations
                                                ? *seconds / *iterations
                                                : number(cells, "seconds_per_iteration"));
  add_figure("scaled_speedup", number(cells, "scaled_speedup"));
  if (!iterations) add_figure("", seconds);
  if (rows_.size() > before) return;
  throw InputError(fmt::format(
      "{}, line {}: there is no figure; fill in seconds, seconds_per_iteration or value", source_,
      cells.line));
}

void PublishedTable::require_some_row(const Options& options, const std::string& column) const {
  if (!options.has(column)) return;
  std::set<std::string> known;
  for (const Row& row : rows_) known.insert(row.cells[column]);
  known.erase("");
  if (known.empty() || known.contains(options.text(column))) return;
  throw InputError(fmt::format(R"({} has no {} "{}"; {})", source_, column, options.text(column),
                               suggest(options.text(column), {known.begin(), known.end()})));
}

std::vector<PublishedFigure> PublishedTable::figures_for(const Settings& settings,
                                                         const std::string& fit_rows) const {
  const Options& options = settings.choice("published").options;
  for (const char* column : {"table", "algorithm", "ordering"}) require_some_row(options, column);
  const auto option = [&](const char* name, const std::string& otherwise) {
    return options.has(name) ? options.text(name) : otherwise;
  };
  std::vector<PublishedFigure> figures;
  for (const Row& row : rows_) {
    if (row.nodes != settings.nodes() || !is_about(row.cells, settings)) continue;
    const Row* base = &row;
    bool has_larger = false;
    for (const Row& other : rows_) {
      if (other.series != row.series) continue;
      if (other.nodes < base->nodes) base = &other;
      has_larger |= other.nodes > row.nodes;
    }
    PublishedFigure figure{
        .table = option("table", row.cells["table"]),
        .algorithm = option("algorithm", row.cells["algorithm"]),
        .quantity = row.quantity.empty() ? option("measure", "time") : row.quantity,
        .value = row.value,
        .fitted = satisfies(row.cells, fit_rows),
        .base_nodes = base->nodes,
        .is_base = base == &row && has_larger,
        .speedup = row.speedup,
        .whole_run = row.speedup.has_value(),
        .note = row.cells["note"]};
    if (!row.speedup && (base != &row || has_larger)) figure.speedup = base->value / row.value;
    figures.push_back(std::move(figure));
  }
  return figures;
}

}  // namespace sparsecube
