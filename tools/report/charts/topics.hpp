#pragma once

#include <string>
#include <vector>

#include "tools/report/charts/chart.hpp"

/// Each topic draws one scenario's successful runs, and has no views if it does not apply to them.
namespace sparsecube::report {

/// A figure that every run has, such as the time of a phase.
struct Quantity {
  std::string key;    ///< for Run::figure
  std::string name;   ///< such as "factor phase"
  std::string label;  ///< of an axis, with the unit
  bool is_time = true;
};

Quantity quantity_at(const std::string& key);

/// Those that the runs are compared with in a publication, or else their time.
std::vector<Quantity> quantities_of(const Runs& runs);

/// The same, and the times of the phases that change along the runs' x_axis.
std::vector<Quantity> changing_quantities(const Runs& runs);

/// The run's entry for the quantity among its published figures, or null.
const PublishedFigure* published_entry(const Run& run, const Quantity& quantity);

/// The runs that have the quantity, without the variants that are compared in another one only.
Runs runs_showing(const Runs& runs, const Quantity& quantity);

/// One run's figure, and the published one beside it, as points at `x`.
Point own_point(const Run& run, const Quantity& quantity, double x);
Point published_point(const Run& run, const Quantity& quantity, double x);

struct Curve {
  std::string name, panel;  ///< each is empty if all curves share it
  std::size_t place = 0;    ///< among the names, for its style
  Runs runs;

  Series series(Mark mark) const;
};

/// Curves that fit into one chart.
struct Bundle {
  std::string name;    ///< tells it from the other bundles
  std::string common;  ///< all that its curves share
  std::vector<Curve> curves;
};

using Naming = std::function<std::string(const Run&)>;

/// Sorts runs into panels and curves, in as many bundles as it takes to keep each readable.
std::vector<Bundle> bundled(const Runs& runs, const Naming& panel, const Naming& curve);

/// Adds a line of our figures for each curve, and the published ones over it.
void add_curves(Chart& chart, const Bundle& bundle, const Quantity& quantity,
                const std::function<double(const Run&)>& x, Mark mark = Mark::line);

Runs runs_of(const Bundle& bundle);
/// The platform, if it is the same for all.
std::string platform_of(const Runs& runs);

Topic scaling_topic(const Runs& runs);
Topic phase_scaling_topic(const Runs& runs);
Topic scaled_problem_topic(const Runs& runs);
Topic curve_topic(const Runs& runs);
Topic published_topic(const Runs& runs);
Topic phase_topic(const Runs& runs);
Topic network_topic(const Runs& runs);
Topic convergence_topic(const Runs& runs);
Topic lower_bound_topic(const Runs& runs);

/// What a scenario's successful runs show, in at most two sentences.
std::vector<std::string> findings_of(const Runs& runs);
/// How far the runs are from their published figures. Empty if they have none.
std::string agreement_finding(const Runs& runs);
std::vector<std::string> findings_of(const Leaderboard& board);

Section leaderboard_section(const Leaderboard& board);
Table agreement_table(const std::vector<Agreement>& agreement);
Table comparison_table(const std::vector<Run>& runs);
Table failure_table(const std::vector<Run>& runs);
Table warning_table(const std::vector<Run>& runs);
Table run_table(const std::vector<Run>& runs);

/// A section for each scenario, the leaderboard, and the agreement with published figures. The
/// main one is first.
std::vector<Section> sections_of(const StudyResult& study, const std::vector<Run>& runs);
/// What a report opens with: the agreement of several scenarios, or else its first section's.
std::vector<std::string> opening_findings(const std::vector<Run>& runs,
                                          const std::vector<Section>& sections);
std::vector<Chart*> charts_in(std::vector<Section>& sections);

}  // namespace sparsecube::report
