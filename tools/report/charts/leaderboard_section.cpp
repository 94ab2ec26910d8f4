#include <fmt/format.h>

#include <algorithm>

#include "tools/report/charts/topics.hpp"
#include "tools/results/close_calls.hpp"

namespace sparsecube::report {
namespace {

Table standings(const Leaderboard& board) {
  Table table{"Standings",
              fmt::format("Time is that of the {}, as a geometric mean of ratios to {}. Wins, ties "
                          "and losses are against it too.",
                          quantity_at(board.quantity).name, board.baseline),
              {{board.key},
               {"Time", Format::number},
               {"Best seed", Format::number},
               {"Worst seed", Format::number},
               {"Wins", Format::count},
               {"Ties", Format::count},
               {"Losses", Format::count},
               {"Failures", Format::count},
               {"Over lower bound", Format::number}}};
  const bool has_shares = std::ranges::any_of(
      board.entries, [](const Contender& entry) { return entry.ahead_of_next.has_value(); });
  if (has_shares) table.columns.push_back({"Ahead of the next on", Format::percent});
  for (const Contender& contender : board.entries) {
    std::vector<Cell>& row = table.rows.emplace_back(1, contender.name);
    for (const Figure figure : std::initializer_list<Figure>{
             contender.time_ratio, contender.time_ratio_low, contender.time_ratio_high,
             contender.wins, contender.ties, contender.losses, contender.failures,
             contender.over_lower_bound}) {
      row.emplace_back(figure.value_or(missing));
    }
    if (has_shares) row.emplace_back(contender.ahead_of_next.value_or(missing));
  }
  for (const std::string& call : close_calls_of(board)) table.caption += " " + call;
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
    Series series = styled(contender.name, Mark::curve, chart.series.size());
    // The other charts name it without brackets.
    series.subject = contender.name;
    std::erase_if(*series.subject, [](char c) { return c == '(' || c == ')'; });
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

Chart contender_bars(const std::vector<Contender>& contenders, Figure Contender::*ratio,
                     const std::string& title, const std::string& over) {
  Chart chart{.name = title, .title = title, .x = {.label = "Time over " + over, .high = 0}};
  chart.y.scale = Scale::categories;
  Series& series = chart.series.emplace_back(styled("", Mark::bars, 0));
  for (const Contender& contender : contenders) {
    const double value = (contender.*ratio).value_or(missing);
    series.points.push_back({value, chart.y.category(contender.name), 0, value});
    series.points.back().label = fmt::format("{:.2f}", value);
    chart.x.high = std::fmax(chart.x.high, 1.25 * value);
  }
  return chart;
}

}  // namespace

Section leaderboard_section(const Leaderboard& board) {
  View view;
  add_chart(view,
            contender_bars(board.entries, &Contender::time_ratio, "Time over the baseline's",
                           "that of " + board.baseline),
            {});
  if (board.instances > 1) add_chart(view, profiles(board.entries), {});
  add_chart(view,
            contender_bars(board.entries, &Contender::over_lower_bound, "Time over the lower bound",
                           "the lower bound"),
            {});
  for (Chart& chart : view.charts) {
    chart.name = listed({chart.name, board.platform});
    chart.subtitle = board.platform;
  }
  Topic topic{"The ranking",
              board.instances > 1
                  ? "Ratios are geometric means. The higher a profile lies, the more "
                    "often its heuristic is near the best."
                  : ""};
  if (!view.charts.empty()) topic.views.push_back(std::move(view));
  const std::string on = board.platform.empty() ? "" : " on " + board.platform;
  return {"leaderboard" + on,
          "Leaderboard" + on,
          {standings(board)},
          {std::move(topic)},
          findings_of(board)};
}

}  // namespace sparsecube::report
