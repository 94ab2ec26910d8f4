#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "sim/errors.hpp"
#include "tests/support/paths.hpp"
#include "tools/problems/files.hpp"
#include "tools/report/charts/panels.hpp"
#include "tools/report/charts/topics.hpp"
#include "tools/report/figures/drawings.hpp"
#include "tools/study/study.hpp"

namespace sparsecube::report {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

std::string run_text(int nodes, double time, const std::string& settings = "",
                     const std::string& more = "") {
  return fmt::format(R"({{"status": "ok", "time": {}, "settings": {{"nodes": {}{}}}{}}})", time,
                     nodes, settings.empty() ? R"(, "problem": "p")" : ", " + settings,
                     more.empty() ? "" : ", " + more);
}

std::string results_text(const std::vector<std::string>& runs, const std::string& more = "") {
  std::string list;
  for (const std::string& run : runs) list += (list.empty() ? "" : ",") + run;
  return fmt::format(R"({{"format": 1, {}"runs": [{}]}})", more, list);
}

StudyResult parsed(const std::string& text) {
  const test::Scratch scratch;
  scratch.write("results.json", text);
  return read_results(scratch.path());
}

Chart chart_titled(const StudyResult& results, const std::string& title) {
  for (const Section& section : sections_of(results, labelled(results.runs))) {
    for (const Topic& topic : section.topics) {
      for (const Chart& chart : topic.views.front().charts) {
        if (chart.title == title) return chart;
      }
    }
  }
  throw std::runtime_error("there is no chart " + title);
}

std::vector<std::pair<double, double>> points_of(const Chart& chart, Mark mark) {
  std::vector<std::pair<double, double>> points;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      if (series.mark == mark) points.emplace_back(point.x, point.y);
    }
  }
  return points;
}

TEST(Labels, NameOnlyWhatDiffers) {
  const auto run = [](const char* mapping) {
    return run_text(
        2, 1,
        fmt::format(
            R"("problem": {{"name": "grid2d", "size": 9}}, "ordering": "mmd", "mapping": {})",
            mapping));
  };
  const StudyResult results = parsed(
      results_text({run(R"("wrap")"), run(R"({"name": "geist-ng", "balance": 0.5, "other": 1})"),
                    run(R"({"name": "geist-ng", "balance": 0.8, "other": 1})")}));
  EXPECT_EQ(describe(labelled(results.runs)[0]), "grid2d size=9, wrap, 2 nodes");
  EXPECT_EQ(describe(labelled(results.runs)[2]), "grid2d size=9, geist-ng balance=0.8, 2 nodes");
}

TEST(Labels, ThatAllRunsShareShowOnlyIfNothingElseDiffers) {
  const auto run = [](const char* mapping) {
    return run_text(
        2, 1,
        fmt::format(R"("factor": {{"name": "fan-in", "label": "mine"}}, "mapping": "{}")",
                    mapping));
  };
  EXPECT_EQ(labelled(parsed(results_text({run("wrap")})).runs)[0].variant, "mine");
  EXPECT_EQ(labelled(parsed(results_text({run("wrap"), run("block")})).runs)[0].variant, "wrap");
}

TEST(Charts, DrawSpeedupAndEfficiencyFromTheTimes) {
  const StudyResult results = parsed(results_text(
      {run_text(1, 8), run_text(4, 4, "", R"("fits_memory": false)"), run_text(2, 5)}));
  const Chart speedup = chart_titled(results, "Speed-up: whole run");
  EXPECT_THAT(points_of(speedup, Mark::line), ElementsAre(Pair(1, 1), Pair(2, 1.6), Pair(4, 2)));
  EXPECT_THAT(points_of(speedup, Mark::crosses), ElementsAre(Pair(4, 2)));
  EXPECT_THAT(points_of(chart_titled(results, "Efficiency: whole run"), Mark::line),
              ElementsAre(Pair(1, 100), Pair(2, 80), Pair(4, 50)));
}

TEST(Charts, DrawNoSpeedupWithoutTheRunOnOneNode) {
  const std::string failed = R"({"status": "failed", "settings": {"nodes": 1, "problem": "p"}})";
  const StudyResult alone = parsed(results_text({failed, run_text(8, 5), run_text(16, 5)}));
  EXPECT_THROW(chart_titled(alone, "Speed-up: whole run"), std::runtime_error);
  EXPECT_THROW(chart_titled(alone, "Efficiency: whole run"), std::runtime_error);
  EXPECT_THAT(points_of(chart_titled(alone, "Time: whole run"), Mark::line),
              ElementsAre(Pair(8, 5), Pair(16, 5)));

  const std::string other = R"("problem": "q")";
  const Chart mixed =
      chart_titled(parsed(results_text({run_text(8, 5), run_text(16, 5), run_text(1, 6, other),
                                        run_text(8, 2, other)})),
                   "Speed-up: whole run");
  EXPECT_THAT(points_of(mixed, Mark::line), ElementsAre(Pair(1, 1), Pair(8, 3)));
  EXPECT_THAT(mixed.note, HasSubstr("no run on one node"));
}

TEST(Tables, KeepEachKindOfErrorInItsOwnColumnBesideItsFigures) {
  const StudyResult results = parsed(results_text({run_text(4, 3, "", R"("published": [
      {"quantity": "time", "simulated": 3, "value": 4, "error": -0.25, "base_nodes": 2,
       "simulated_speedup": 1.5, "speedup": 1, "speedup_error": 0.5},
      {"quantity": "scaled_speedup", "simulated": 2, "value": 1, "error": 1, "base_nodes": 1,
       "simulated_speedup": 0.5, "speedup": 1, "speedup_error": -0.5}])")}));
  const Table table = comparison_table(labelled(results.runs));
  const auto figures_in = [&](const std::vector<Cell>& row) {
    std::string all;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const auto* figure = std::get_if<double>(&row[k]);
      if (figure != nullptr && !std::isnan(*figure)) {
        all += fmt::format("{} {}; ", table.columns[k].title, *figure);
      }
    }
    return all;
  };
  EXPECT_EQ(figures_in(table.rows.at(0)),
            "Run 1; Nodes 4; Ours 3; Published 4; Error of time -0.25; Base nodes 2; "
            "Our speed-up 1.5; Published speed-up 1; Error of speed-up 0.5; ");
  EXPECT_EQ(figures_in(table.rows.at(1)),
            "Run 1; Nodes 4; Base nodes 1; Our speed-up 2; Published speed-up 1; "
            "Error of speed-up 1; ");
}

TEST(Tables, PoolOnlyTheErrorsOfTimes) {
  const auto rows = [](const char* second) {
    return agreement_table({{"1", "time"}, {"2", second}, {"all", "all"}}).rows.size();
  };
  EXPECT_EQ(rows("phases.factor.time"), 3U);
  EXPECT_EQ(rows("scaled_speedup"), 2U);
}

TEST(Charts, DrawThePublishedQuantityAlsoWhereNoFigureIsPublished) {
  const auto run = [](int nodes, double time, double published, double speedup) {
    return run_text(
        nodes, 99, "",
        fmt::format(
            R"("published": [{{"quantity": "phases.a.time/phases.a.calls", "simulated": {}, "value": {}, "base_nodes": 2, "speedup": {}}}])",
            time, published, speedup));
  };
  const StudyResult results =
      parsed(results_text({run(2, 6, 5, 1), run(4, 3, 4, 1.25),
                           run_text(8, 99, "", R"("phases": {"a": {"time": 6, "calls": 3}})")}));
  EXPECT_THROW(chart_titled(results, "Speed-up: a, one call"), std::runtime_error);
  const Chart speedup = chart_titled(results, "Speed-up over 2 nodes: a, one call");
  EXPECT_THAT(points_of(speedup, Mark::line), ElementsAre(Pair(2, 1), Pair(4, 2), Pair(8, 3)));
  EXPECT_THAT(points_of(speedup, Mark::published), ElementsAre(Pair(2, 1), Pair(4, 1.25)));
  for (const auto& [nodes, ideal] : points_of(speedup, Mark::guide)) EXPECT_EQ(ideal, nodes / 2);
  EXPECT_THAT(points_of(chart_titled(results, "Ours against published: a, one call"), Mark::dots),
              ElementsAre(Pair(5, 6), Pair(4, 3)));
}

TEST(Charts, DrawSeedsAsABandAndSayWhatWasNotChecked) {
  const std::string unchecked = R"("check": {"checked": false}, "clock": "measured")";
  const StudyResult results = parsed(results_text(
      {run_text(1, 8, R"("seed": 1)", unchecked), run_text(2, 8, R"("seed": 1)", unchecked),
       run_text(1, 6, R"("seed": 2)", unchecked), run_text(2, 3, R"("seed": 2)", unchecked)}));
  const Chart chart = chart_titled(results, "Speed-up: whole run");
  const Point point = chart.series.at(0).points.at(1);
  EXPECT_THAT((std::array{point.low, point.y, point.high}), ElementsAre(1, 1.5, 2));
  EXPECT_THAT(chart.note, testing::AllOf(HasSubstr("not checked"), HasSubstr("measured on MPI")));
}

TEST(Charts, JoinGrowingProblemsAndRunsAgainstAnOption) {
  const auto grown = [](int nodes, const std::string& more) {
    return run_text(nodes, 1,
                    fmt::format(R"("problem": {{"name": "markov", "blocks": {}}})", nodes), more);
  };
  const Chart scaled = chart_titled(parsed(results_text({grown(1, R"("scaled_speedup": 1)"),
                                                         grown(2, R"("scaled_speedup": 1.9)")})),
                                    "Scaled speed-up");
  EXPECT_EQ(scaled.series.at(0).points.size(), 2U);
  const auto option = [](int value) {
    return run_text(4, 10 - value,
                    fmt::format(R"("forward": {{"name": "ring", "segments": {}}})", value),
                    fmt::format(R"("curve": {{"x": "segments", "value": {}}})", value));
  };
  const Chart curve =
      chart_titled(parsed(results_text({option(4), option(2)})), "Against segments: whole run");
  EXPECT_THAT(points_of(curve, Mark::line), ElementsAre(Pair(2, 8), Pair(4, 6)));
}

TEST(Charts, DrawAPerformanceProfileAsSteps) {
  const StudyResult results = parsed(results_text(
      {},
      R"("leaderboard": {"instances": 2, "entries": [{"name": "a", "profile": [[1, 0.5], [2, 1]]}]},)"));
  EXPECT_THAT(points_of(chart_titled(results, "Performance profiles"), Mark::curve),
              ElementsAre(Pair(1, 50), Pair(2, 50), Pair(2, 100), Pair(2.1, 100)));
}

TEST(Charts, AreLeftOutWhereTheyCompareNothing) {
  const StudyResult results = parsed(
      results_text({run_text(1, 2, "", R"("phases": {"a": {"time": 2, "busy": 2}}, "published": [
          {"quantity": "time", "simulated": 2, "value": 1, "error": 1}])")},
                   R"("leaderboard": {"instances": 1, "entries": [
          {"name": "a", "time_ratio": 1, "profile": [[1, 1]]},
          {"name": "b", "time_ratio": 2, "profile": [[2, 1]]}]},)"));
  std::vector<Section> sections = sections_of(results, labelled(results.runs));
  ASSERT_EQ(charts_in(sections).size(), 1U);
  EXPECT_EQ(charts_in(sections)[0]->title, "Time over the baseline's");
}

/// Each problem and factorization on 1 and 4 nodes, where `time_on_four` gives the time.
StudyResult sweep(int problems, int factors, const std::function<double(int, int)>& time_on_four) {
  std::vector<std::string> runs;
  for (int p = 0; p < problems; ++p) {
    for (int f = 0; f < factors; ++f) {
      const std::string settings = fmt::format(R"("problem": "p{}", "factor": "f{}")", p, f);
      runs.insert(runs.end(),
                  {run_text(1, 8, settings), run_text(4, time_on_four(p, f), settings)});
    }
  }
  return parsed(results_text(runs));
}

TEST(Charts, GiveEachProblemAPanelOnceCurvesWouldOverlap) {
  const auto panels = [](const StudyResult& results) {
    return panels_of(chart_titled(results, "Speed-up: whole run")).size();
  };
  EXPECT_EQ(panels(sweep(3, 1, [](int p, int) { return 2 + p; })), 1U);
  EXPECT_EQ(panels(sweep(3, 1, [](int p, int) { return 2 + 0.01 * p; })), 3U);
  EXPECT_EQ(panels(sweep(12, 2, [](int p, int f) { return 2 + p + f; })), 12U);
}

TEST(Charts, ShowEveryCurveOnceAndGiveAColourOneMeaning) {
  for (const auto& [problems, factors] : {std::pair{1, 30}, {13, 9}, {25, 1}, {5, 3}}) {
    const StudyResult results = sweep(problems, factors, [](int p, int f) { return 3 + p + f; });
    std::vector<Section> sections = sections_of(results, labelled(results.runs));
    std::map<std::string, std::string> meanings;
    int curves = 0;
    for (const Chart* chart : charts_in(sections)) {
      std::set<std::tuple<std::string, int, int>> looks_in_grey;
      for (const Series& series : chart->series) {
        if (series.mark != Mark::line) continue;
        curves += chart->title == "Speed-up: whole run" ? 1 : 0;
        EXPECT_EQ(meanings.try_emplace(series.colour, series.name).first->second, series.name);
        EXPECT_TRUE(looks_in_grey.emplace(series.panel, series.shape, series.dash).second);
      }
      EXPECT_EQ(draw_chart(*chart).width, column_width);
    }
    EXPECT_EQ(curves, problems * factors);
    EXPECT_EQ(std::ssize(meanings), factors);
  }
}

TEST(Charts, LabelOutliersAndCallOurCurveSimulated) {
  const auto run = [](int nodes, double time, double published) {
    return run_text(
        nodes, time, "",
        fmt::format(
            R"("published": [{{"quantity": "time", "simulated": {}, "value": {}, "error": {}}}])",
            time, published, time / published - 1));
  };
  const StudyResult results = parsed(results_text({run(1, 8, 8), run(2, 6, 4), run(4, 3, 2.5)}));
  const auto words_in = [&](const std::string& title) {
    std::vector<std::string> words;
    for (const Series& series : chart_titled(results, title).series) {
      if (series.in_legend) words.push_back(series.name);
      for (const Point& p : series.points) {
        if (!p.label.empty()) words.push_back(fmt::format("{} at {}", p.label, p.x));
      }
    }
    return words;
  };
  EXPECT_THAT(words_in("Time: whole run"), ElementsAre("simulated", "+50% at 2", "published"));
  EXPECT_THAT(words_in("Ours against published: whole run"),
              ElementsAre("predicted", "2 nodes at 4", "equal"));
  EXPECT_THAT(sections_of(results, labelled(results.runs))[0].findings[0],
              HasSubstr("3 published times, our median error is 20.0%, and the largest is +50.0%"));
}

TEST(Findings, RankByTheGeometricMeanOfWhatAllChoicesSolved) {
  const auto findings = [](const StudyResult& results) {
    return sections_of(results, labelled(results.runs))[0].findings;
  };
  const std::array<std::array<double, 2>, 3> times{{{8, 1}, {2, 4}, {1, 100}}};
  StudyResult results = sweep(3, 2, [&](int p, int f) { return times[p][f]; });
  results.runs[9].error = "f0 failed on p2";
  EXPECT_THAT(findings(results),
              ElementsAre(HasSubstr("of 2 problems, f1 is fastest: f0 takes 2.00 times as long."),
                          HasSubstr("ranges from 0.08 (p2) to 8 (p0)")));
  EXPECT_THAT(findings(sweep(1, 2, [](int, int) { return 2; })),
              ElementsAre(HasSubstr("f0 and f1 take about the same time"), HasSubstr(" is 4.")));
}

TEST(Report, RefusesMalformedResultsAndWritesNothing) {
  for (const auto& [text, fault] : std::vector<std::pair<std::string, std::string>>{
           {"", "line 1"},
           {"[]", "format"},
           {R"({"format": 2, "runs": []})", "format"},
           {R"({"format": 1, "runs": {}})", "runs"},
           {results_text({"3"}), "in run 1"},
           {results_text({run_text(1, 1), run_text(0, 1)}), R"(in run 2, "settings.nodes")"},
           {results_text({R"({"status": "ok", "time": "1", "settings": {}})"}), "time"},
           {results_text({run_text(1, 1, "", R"("published": [1])")}), "published"},
           {results_text({}, R"("leaderboard": {"entries": [{"profile": [[1]]}]},)"), "profile"},
           {std::string(100'000, '['), "nesting"}}) {
    const test::Scratch scratch;
    scratch.write("results.json", text);
    EXPECT_THAT([&] { report_study(scratch.path()); },
                testing::ThrowsMessage<InputError>(
                    testing::AllOf(HasSubstr("results.json"), HasSubstr(fault))));
    EXPECT_FALSE(std::filesystem::exists(scratch.path() / "report.html"));
  }
}

TEST(Report, ListsAllThatItWritesAndSurvivesAbsurdFiguresAndLostTraces) {
  const test::Scratch scratch;
  scratch.write("results.json",
                results_text({run_text(1, 1e308, "", R"("files": {"trace": "runs/lost.bin"})"),
                              run_text(2, 0, "", R"("files": {"trace": "../outside.bin"})"),
                              run_text(4, 1e-90), run_text(8, 1e90),
                              R"({"status": "failed", "error": "a deadlock", "settings": {}})"}));
  const ReportOutcome outcome =
      write_report(read_results(scratch.path()), scratch.path(), scratch.path());
  EXPECT_THAT(outcome.warnings,
              ElementsAre(HasSubstr("outside the results"), HasSubstr("lost.bin")));
  std::vector<std::string> found;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path())) {
    const std::string name = entry.path().lexically_relative(scratch.path());
    if (entry.is_regular_file() && name != "results.json") found.push_back(name);
  }
  EXPECT_THAT(outcome.files, testing::UnorderedElementsAreArray(found));
  EXPECT_GT(std::filesystem::file_size(scratch.path() / "figures/time.pdf"), 1000U);
  EXPECT_THAT(read_text(scratch.path() / "report.html"), HasSubstr("a deadlock"));
}

TEST(Report, OnlyWarnsWithoutGnuplot) {
  const test::Scratch scratch;
  scratch.write("results.json", results_text({run_text(1, 2), run_text(2, 1)}));
  const std::string path = std::getenv("PATH");
  setenv("PATH", scratch.path().c_str(), 1);
  const ReportOutcome outcome =
      write_report(read_results(scratch.path()), scratch.path(), scratch.path());
  setenv("PATH", path.c_str(), 1);
  EXPECT_THAT(outcome.files, ElementsAre("tables/runs.csv", "tables/runs.tex", "report.html"));
  EXPECT_THAT(outcome.warnings, ElementsAre(HasSubstr("Install gnuplot")));
}

TEST(FigureText, IsShortenedBetweenCharactersAndNamesNoOtherFolder) {
  EXPECT_EQ(shortened("Simitçi\nççççç", 9), "Simi…çççç");
  EXPECT_EQ(slug("../Table 5.4/`x`."), "table-5.4-x");
}

}  // namespace
}  // namespace sparsecube::report
