#include "tools/reproduce/paper/readings.hpp"

#include <fmt/ranges.h>

#include <span>

#include "sim/errors.hpp"
#include "tools/common/text.hpp"
#include "tools/records/leaves.hpp"
#include "tools/records/ranges.hpp"

namespace sparsecube::reproduce {
namespace {

std::string fact_for(const Facts& facts, const std::string& key) {
  const auto found = facts.find(key);
  return found == facts.end() ? "" : found->second;
}

const PublishedFigure* published_for(const RunResult& run, const std::string& quantity) {
  const auto found = std::ranges::find(run.published, quantity, &PublishedFigure::quantity);
  return found == run.published.end() ? nullptr : &*found;
}

/// As `figure_of`, where phases.*.NAME is the sum over all phases.
double our_figure(const RunResult& run, const std::string& quantity) {
  constexpr std::string_view every_phase = "phases.*";
  if (!quantity.starts_with(every_phase)) return figure_of(run, quantity).value_or(NAN);
  double sum = 0;
  for (const auto& [name, phase] : run.phases) {
    if (phase.calls > 0)
      sum += our_figure(run, "phases." + name + quantity.substr(every_phase.size()));
  }
  return sum;
}

Reading value_in(const RunResult& run, const std::string& quantity) {
  Reading reading{.run = &run};
  if (run.ok() && !quantity.empty()) {
    reading.ours = our_figure(run, quantity);
    reading.plausible = plausible_figures(run, quantity);
  }
  if (is_a_setting(quantity)) reading.paper = reading.ours = figure_of(run, quantity).value_or(NAN);
  if (const PublishedFigure* entry = published_for(run, quantity)) {
    reading.paper = entry->value;
    reading.caution = entry->note;
  }
  return reading;
}

Reading divided(Reading above, const Reading& under) {
  above.ours /= under.ours;
  above.paper /= under.paper;
  if (above.plausible.size() != under.plausible.size()) above.plausible.clear();
  for (std::size_t k = 0; k < above.plausible.size(); ++k) above.plausible[k] /= under.plausible[k];
  return above;
}

Reading scaled(Reading reading, double factor, double added = 0) {
  reading.ours = reading.ours * factor + added;
  reading.paper = reading.paper * factor + added;
  for (double& value : reading.plausible) value = value * factor + added;
  return reading;
}

}  // namespace

Facts facts_of(const ScenarioName& scenario, const WrittenSettings& settings) {
  Facts facts{{"scenario", scenario.name}};
  for (const auto& [key, written] : settings) {
    facts[key] = label_of(written.value);
    for (const auto& [option, value] : written.options) {
      facts[fmt::format("{}.{}", key, option)] = label_of(value);
    }
  }
  return facts;
}

bool is_selected(const Facts& facts, const Selection& selection) {
  return std::ranges::all_of(selection, [&](const auto& wanted) {
    return std::ranges::count(wanted.second, fact_for(facts, wanted.first)) > 0;
  });
}

Selection narrowed(Selection wide, const Selection& narrow) {
  for (const auto& [key, values] : narrow) wide[key] = values;
  return wide;
}

Readings::Readings(const Paper& paper, const std::vector<RunResult>& runs)
    : paper_(paper), runs_(runs) {
  for (const RunResult& run : runs) facts_.push_back(facts_of(run.scenario, run.settings));
}

std::vector<const RunResult*> Readings::runs(const Selection& selection) const {
  std::vector<const RunResult*> selected;
  for (const RunResult& run : runs_) {
    if (is_selected(facts(run), selection)) selected.push_back(&run);
  }
  return selected;
}

std::vector<Selection> Readings::cases(const Selection& scope,
                                       const std::vector<std::string>& keys) const {
  std::vector<Selection> all;
  std::vector<const RunResult*> selected = runs(scope);
  const std::vector<CsvRow>& rows = paper_.printed.rows;
  std::ranges::stable_sort(selected, {}, [&](const RunResult* run) {
    return std::ranges::find_if(rows, [&](const CsvRow& row) { return is_about(row, *run); });
  });
  for (const RunResult* run : selected) {
    Selection one = scope;
    for (const std::string& key : keys) one[key] = {fact_for(facts(*run), key)};
    if (std::ranges::count(all, one) == 0) all.push_back(std::move(one));
  }
  if (all.empty() && is_whole()) {
    std::vector<std::string> conditions;
    for (const auto& [key, values] : scope)
      conditions.push_back(fmt::format("{}={}", key, fmt::join(values, "|")));
    throw InputError(fmt::format(R"({}: no run is selected by {}; correct that "with")",
                                 paper_.folder.string(), fmt::join(conditions, ", ")));
  }
  return all;
}

bool Readings::is_about(const CsvRow& row, const RunResult& run) const {
  return std::ranges::all_of(paper_.printed.by, [&](const auto& by) {
    const std::string cell = row[by.first];
    const std::string fact = fact_for(facts(run), by.second);
    const std::optional<double> number = text::number_in(cell);
    return cell.empty() || cell == fact || (number && number == text::number_in(fact));
  });
}

double Readings::printed(const std::string& column, const RunResult& run) const {
  for (const CsvRow& row : paper_.printed.rows) {
    if (is_about(row, run) && !row[column].empty())
      return text::number_in(row[column]).value_or(NAN);
  }
  return NAN;
}

// As in the papers, it is taken over the fewest nodes on which they could run the problem.
Reading Readings::speedup(const Measure& measure, const RunResult& run, Reading value) const {
  Selection others;
  for (const auto& [key, text] : facts(run)) {
    if (key != "nodes") others[key] = {text};
  }
  const std::vector<const RunResult*> series = runs(others);
  int base_nodes = 1;
  for (const RunResult* other : series) {
    if (const auto* entry = published_for(*other, measure.of)) base_nodes = entry->speedup_base();
  }
  const auto base = std::ranges::find(series, base_nodes, &RunResult::nodes);
  if (base == series.end() || run.nodes() < base_nodes) return {.run = &run};

  Reading ratio = divided(value_in(**base, measure.of), value);
  if (const auto* entry = published_for(run, measure.of); entry && entry->whole_run) {
    ratio = {entry->simulated_speedup.value_or(NAN), entry->speedup.value_or(NAN)};
  }
  ratio.run = &run;
  ratio.caution = std::move(value.caution);
  if (measure.as == "speedup") return ratio;
  const double per_node = 1.0 * base_nodes / run.nodes();
  return measure.as == "loss" ? scaled(ratio, -per_node, 1) : scaled(ratio, per_node);
}

Reading Readings::read_one(const Measure& measure, const RunResult& run) const {
  Reading value = value_in(run, measure.of);
  return measure.as == "value" ? value : speedup(measure, run, std::move(value));
}

Reading Readings::pick(const Measure& measure, const Selection& selection) const {
  const std::vector<const RunResult*> selected = runs(selection);
  if (selected.empty()) return {};
  if (selected.size() > 1 && measure.pick.empty()) {
    throw InputError(fmt::format(
        R"({}: both run {} and run {} are selected for "{}"; tell them apart, or add "pick")",
        paper_.folder.string(), selected[0]->number, selected[1]->number, measure.of));
  }
  const auto keep_better = [&](double& kept, double other) {
    if (std::isnan(other) || (measure.pick == "least" ? other < kept : other > kept)) kept = other;
  };
  Reading best = read_one(measure, *selected.front());
  for (const RunResult* run : std::span(selected).subspan(1)) {
    const Reading other = read_one(measure, *run);
    keep_better(best.ours, other.ours);
    if (best.ours == other.ours) best.run = run;
    keep_better(best.paper, other.paper);
    if (best.plausible.size() != other.plausible.size()) best.plausible.clear();
    for (std::size_t k = 0; k < best.plausible.size(); ++k)
      keep_better(best.plausible[k], other.plausible[k]);
  }
  return best;
}

Reading Readings::read(const Measure& measure, const Selection& scope) const {
  const auto has_it = [&](const RunResult& run) {
    return !std::isnan(our_figure(run, measure.of));
  };
  if (!measure.of.empty() && is_whole() && std::ranges::none_of(runs_, has_it)) {
    throw InputError(fmt::format(R"({}: no run has "{}"; write "of" with the keys of results.json)",
                                 paper_.folder.string(), measure.of));
  }
  const Selection selection = narrowed(scope, measure.with);
  Reading reading = scaled(pick(measure, selection), measure.times);
  if (measure.over) reading = over(measure, std::move(reading), selection);
  if (reading.run && !measure.printed.empty())
    reading.paper = printed(measure.printed, *reading.run);
  return reading;
}

Reading Readings::over(const Measure& measure, Reading reading, const Selection& selection) const {
  Reading under = read(*measure.over, selection);
  if (measure.over->of.empty() || is_a_setting(measure.over->of)) {
    under.ours = under.paper;
    under.plausible.assign(reading.plausible.size(), under.paper);
  }
  return divided(std::move(reading), under);
}

}  // namespace sparsecube::reproduce
