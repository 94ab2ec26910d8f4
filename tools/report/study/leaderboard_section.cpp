#include <fmt/core.h>

#include <algorithm>

#include "tools/report/study/topics.hpp"

namespace sparsecube::report {
namespace {

Table standings(const Results& results) {
  Table table{"Standings",
              fmt::format("Time is that of the {}, as a geometric mean of ratios to {}. Wins, ties "
                          "and losses are against it too.",
                          quantity_at(results.contest.text("quantity")).name,
                          results.contest.text("baseline")),
              {{results.contest.text("key")},
               {"Time", Format::number},
               {"Best seed", Format::number},
               {"Worst seed", Format::number},
               {"Wins", Format::count},
               {"Ties", Format::count},
               {"Losses", Format::count},
               {"Failures", Format::count},
               {"Over lower bound", Format::number}}};
  for (const Contender& contender : results.leaderboard) {
    std::vector<Cell>& row = table.rows.emplace_back(1, contender.fields.text("name"));
    for (const char* key : {"time_ratio", "time_ratio_low", "time_ratio_high", "wins", "ties",
                            "losses", "failures", "over_lower_bound"}) {
      row.emplace_back(contender.fields.number(key));
    }
  }
  return table;
}

Chart profiles(const std::vector<Contender>& contenders) {
  double widest = 1.1;
  for (const Contender& contender : contenders) {
    for (const auto& point : contender.profile) widest = std::max(widest, point[0]);
  }
  Chart chart{.name = "performance profiles",
              .title = "Performance profiles",
              .x = {.label = "Within this factor of the best", .scale = Scale::log, .low = 1},
              .y = {.label = "Share of the instances (%)", .high = 103}};
  for (const Contender& contender : contenders) {
    Series series = styled(contender.fields.text("name"), Mark::curve, chart.series.size());
    double share = 0;
    for (const auto& [factor, reached] : contender.profile) {
      if (factor > 1) series.points.push_back({factor, share});
      share = 100 * reached;
      series.points.push_back({std::max(1.0, factor), share});
    }
    series.points.push_back({1.05 * widest, share});
    chart.series.push_back(std::move(series));
  }
  return chart;
}

Chart contender_bars(const std::vector<Contender>& contenders, const std::string& key,
                     const std::string& title) {
  Chart chart{.name = title, .title = title, .x = {"Ratio (geometric mean)"}};
  chart.y.scale = Scale::categories;
  for (const Contender& contender : contenders) {
    const double value = contender.fields.number(key);
    Series series = styled("", Mark::bars, chart.series.size());
    series.points.push_back({value, chart.y.category(contender.fields.text("name")), 0, value});
    chart.series.push_back(std::move(series));
  }
  return chart;
}

}  // namespace

Section leaderboard_section(const Results& results) {
  View view;
  add_chart(view, profiles(results.leaderboard), {});
  add_chart(view, contender_bars(results.leaderboard, "time_ratio", "Time over the baseline's"),
            {});
  add_chart(view,
            contender_bars(results.leaderboard, "over_lower_bound", "Time over the lower bound"),
            {});
  Topic topic{"Profiles",
              "The higher a profile lies, the more often its heuristic is near the best."};
  if (!view.charts.empty()) topic.views.push_back(std::move(view));
  return {"leaderboard", "Leaderboard", {standings(results)}, {std::move(topic)}};
}

}  // namespace sparsecube::report
