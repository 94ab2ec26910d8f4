#include <fmt/format.h>

#include "tools/common/text.hpp"
#include "tools/report/figures/gnuplot.hpp"
#include "tools/reproduce/pages/exhibits.hpp"

namespace sparsecube::reproduce {
namespace {

using report::Chart;
using report::Mark;
using report::Series;

/// Ours and the paper's.
void add_curves(Chart& chart, const ChartLayout& layout, std::size_t place, const Selection& panel,
                const Readings& readings, Misses& misses) {
  const auto& [title, measure] = layout.series.at(place);
  Series ours = report::styled(title, Mark::line, place);
  if (title.empty()) ours.colour = report::plain_colour;
  if (!layout.panels.empty()) ours.panel = shown_value(panel, layout.panels);
  Series published = ours;
  published.mark = Mark::published;
  for (const Selection& one : readings.cases(narrowed(panel, measure.with), {layout.x})) {
    const std::string x_text = shown_value(one, layout.x);
    const double x = text::number_in(x_text).value_or(report::missing);
    Measure here = measure;
    here.with = here.with.without({layout.x});
    const Reading reading = readings.read(here, one);
    misses.add(reading, measure,
               fmt::format("{} at {}", report::listed({ours.panel, title}), x_text));
    ours.points.push_back({x, reading.ours});
    if (!reading.caution.empty()) continue;
    published.points.push_back({x, reading.paper, reading.paper, reading.paper});
  }
  chart.series.push_back(std::move(ours));
  chart.series.push_back(std::move(published));
}

Series stacked_series(const std::string& title, std::size_t place) {
  const auto state = std::ranges::find(report::state_names, title);
  if (state == report::state_names.end()) return report::styled(title, Mark::bars, place);
  return {title, Mark::bars, report::state_colours[state - report::state_names.begin()]};
}

void add_bars(Chart& chart, const Exhibit& exhibit, const Readings& readings) {
  const ChartLayout& layout = *exhibit.chart;
  chart.y.scale = report::Scale::categories;
  for (const auto& [title, measure] : layout.series) {
    chart.series.push_back(stacked_series(title, chart.series.size()));
  }
  for (const Selection& bar : readings.cases(exhibit.with, layout.bars)) {
    std::string name;
    for (const std::string& key : layout.bars) {
      const std::string value = shown_value(bar, key);
      name = report::listed({name, key == "nodes" ? report::nodes_text(std::stoi(value)) : value});
    }
    const double row = chart.y.category(name);
    double end = 0;
    for (std::size_t k = 0; k < layout.series.size(); ++k) {
      const double length = readings.read(layout.series.at(k).second, bar).ours;
      if (!std::isfinite(length)) continue;
      chart.series[k].points.push_back({length, row, end, end + length});
      end += length;
    }
  }
}

}  // namespace

std::optional<Chart> chart_for(const Exhibit& exhibit, const Readings& readings, Misses& misses) {
  const ChartLayout& layout = *exhibit.chart;
  const report::Scale scale = layout.log ? report::Scale::log : report::Scale::linear;
  Chart chart{.name = report::slug(exhibit.name),
              .title = exhibit.caption,
              .x = {layout.x_label, scale, !layout.x.empty()},
              .y = {layout.y_label, scale}};
  if (layout.x.empty()) {
    add_bars(chart, exhibit, readings);
  } else {
    std::vector<std::string> keys;
    if (!layout.panels.empty()) keys.push_back(layout.panels);
    for (const Selection& panel : readings.cases(exhibit.with, keys)) {
      for (std::size_t k = 0; k < layout.series.size(); ++k)
        add_curves(chart, layout, k, panel, readings, misses);
    }
  }
  if (!report::finish(chart, {})) return {};
  if (layout.ideal) report::add_diagonal(chart, "ideal");
  return chart;
}

}  // namespace sparsecube::reproduce
