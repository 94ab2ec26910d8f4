#pragma once

#include "tools/report/charts/chart.hpp"

namespace sparsecube::report {

/// A point's label. Distances are pixels from the point, to the right and down.
struct PlacedLabel {
  std::string text;
  double x = 0, y = 0;         ///< the point
  double right = 0, down = 0;  ///< the middle of the text
  bool has_leader = false;     ///< a line to the point, which ends at the next two
  double leader_right = 0, leader_down = 0;
};

struct Panel {
  std::string name;
  Axis x, y;
  std::vector<Series> series;
};

/// The panels of a finished chart, of which there is at least one. Each has the chart's guides.
std::vector<Panel> panels_of(const Chart& chart);

/// Drops the ticks whose numbers would touch on a panel of this many pixels.
void thin_ticks(Panel& panel, double width, double height);

/// Finds each label the place near its point where it hides the least.
std::vector<PlacedLabel> place_labels(const Panel& panel, double width, double height);

/// Puts a few unnamed curves that keep clear of each other into one panel, under its name each.
void join_panels_if_apart(Chart& chart);

}  // namespace sparsecube::report
