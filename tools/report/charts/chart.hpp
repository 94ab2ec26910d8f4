#pragma once

#include <array>
#include <string>
#include <variant>
#include <vector>

#include "tools/report/charts/labels.hpp"

/// What the report shows of a study. The page and gnuplot draw the same charts.
namespace sparsecube::report {

/// Okabe and Ito's colours, then some of Paul Tol's. A series also has a shape of its own.
inline constexpr std::array<const char*, 12> series_colours{
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
    "#000000", "#882255", "#999933", "#332288", "#44aa99", "#777777"};
inline constexpr std::array<const char*, 3> state_names{"busy", "overhead", "idle"};
inline constexpr std::array<const char*, 3> state_colours{"#0072b2", "#e69f00", "#e3e3e3"};
inline constexpr int series_shapes = 5;
inline constexpr std::size_t most_series = series_colours.size();

enum class Mark {
  line,       ///< joined symbols, in a band from `low` to `high`
  curve,      ///< a line without symbols
  dots,       ///< symbols, with whiskers from `low` to `high`
  published,  ///< hollow symbols
  guide,      ///< a dashed line
  crosses,
  bars,  ///< horizontal, from `low` to `high`, with their length in `x`
};

struct Point {
  double x = 0;
  double y = 0;
  double low = missing;
  double high = missing;
  std::string remark;
  bool exceeds_memory = false;

  void set_band(const Range& range) {
    low = range ? range->front() : missing;
    high = range ? range->back() : missing;
  }
  void scale_by(double factor) {
    for (double* value : {&y, &low, &high}) *value *= factor;
  }
};

struct Series {
  std::string name;
  Mark mark = Mark::line;
  std::string colour = "#555555";
  int shape = 0;
  std::vector<Point> points;
  bool in_legend = true;
};

enum class Scale { linear, log, categories };

struct Tick {
  double value = 0;
  std::string text;
};

struct Axis {
  std::string label;
  Scale scale = Scale::linear;
  bool ticks_at_points = false;  ///< for counts of nodes
  double low = missing;          ///< the range follows the points unless it is given
  double high = missing;
  std::vector<Tick> ticks;

  /// The place of a category, which is added if it is new.
  double category(const std::string& name);
};

struct Chart {
  std::string name;  ///< becomes the name of its files, or empty if it has none
  std::string title;
  std::string subtitle;
  std::string note;
  Axis x;
  Axis y;
  std::vector<Series> series;
};

/// Charts that are shown together.
struct View {
  std::string name;
  std::vector<Chart> charts;
};

/// Views of which the page shows one at a time.
struct Topic {
  std::string title;
  std::string caption;
  std::vector<View> views;
};

enum class Format { text, number, count, percent, signed_percent };
using Cell = std::variant<std::string, double>;

struct Table {
  struct Column {
    std::string title;
    Format format = Format::text;
  };
  std::string title;
  std::string caption;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows;
};

struct Section {
  std::string name;
  std::string title;
  std::vector<Table> tables;
  std::vector<Topic> topics;
};

/// A series without points, in the colour and shape that go with its place in a chart.
Series styled(std::string name, Mark mark, std::size_t place);

/// Adds the line y = slope x, as far as the axes of a finished chart reach.
void add_diagonal(Chart& chart, const std::string& name, double slope = 1);

/// Averages over seeds, drops the points that the axes cannot show, fits the axes, and completes
/// the legend and the note. Returns whether anything is left to draw.
bool finish(Chart& chart, const Runs& runs);

/// Finishes the chart and adds it, unless it is empty.
void add_chart(View& view, Chart chart, const Runs& runs);

}  // namespace sparsecube::report
