#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "tools/report/charts/labels.hpp"

/// What the report shows of a study. The page and gnuplot draw the same charts.
namespace sparsecube::report {

/// From Okabe and Ito's colours and Paul Tol's, without the two that stand for a node's state.
inline constexpr std::array<const char*, 12> series_colours{
    "#882255", "#009e73", "#d55e00", "#332288", "#cc79a7", "#56b4e9",
    "#999933", "#000000", "#44aa99", "#aa4499", "#8c510a", "#777777"};
/// For a chart's only series, which needs no name.
inline constexpr const char* plain_colour = "#24435f";
inline constexpr std::array<const char*, 3> state_names{"busy", "overhead", "idle"};
inline constexpr std::array<const char*, 3> state_colours{"#0072b2", "#e69f00", "#e3e3e3"};
inline constexpr int series_shapes = 5;
inline constexpr int series_dashes = 8;
inline constexpr std::size_t most_series = series_dashes;
inline constexpr std::size_t most_panels = 12;
/// An error against a published figure beyond this makes an outlier.
inline constexpr double large_error = 0.25;

enum class Mark {
  line,       ///< joined symbols, in a band from `low` to `high`
  curve,      ///< a line without symbols
  dots,       ///< symbols, with whiskers from `low` to `high`
  published,  ///< hollow symbols
  guide,      ///< a thin grey line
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
  std::string label;  ///< written beside it, as for an outlier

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
  std::string panel;  ///< series that differ in it are drawn side by side, under one legend
  int dash = 0;
  /// What its colour stands for. A report gives each subject one colour in all its charts.
  std::optional<std::string> subject;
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
  bool per_panel = false;  ///< each panel's range follows its own points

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

  /// Whether it has a row for each category. A point's `low` and `high` are then values of x.
  bool has_rows() const { return y.scale == Scale::categories; }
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
    std::string group;  ///< a heading that it shares with its neighbours of the same group
    int decimals = -1;  ///< or four significant digits
  };
  std::string title;
  std::string caption;
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows;
  std::set<std::pair<std::size_t, std::size_t>> marked;  ///< the row and column of each bold cell
  std::string name;  ///< of its files in a report, if it has any
};

Table without_blank_columns(Table table);

struct Section {
  std::string name;
  std::string title;
  std::vector<Table> tables;
  std::vector<Topic> topics;          ///< the first chart is the main one
  std::vector<std::string> findings;  ///< a sentence or two
};

/// A series without points, in the colour and shape that go with its place in a chart.
Series styled(std::string name, Mark mark, std::size_t place);
void restyle(Series& series, std::size_t place);

/// Adds a line at which the quantity has this value, across a finished chart.
void add_level(Chart& chart, const std::string& name, double value);

/// Adds the line y = slope x, as far as the axes of a finished chart reach.
void add_diagonal(Chart& chart, const std::string& name, double slope = 1);

/// Averages over seeds, drops the points that the axes cannot show, fits the axes, labels the
/// large misses, and completes the legend and the note. Returns whether anything is left to draw.
bool finish(Chart& chart, const Runs& runs);

/// Turns a finished chart with categories along x into one with a row for each.
void turn_into_rows(Chart& chart);

/// Gives each subject one colour in all these finished charts, and no two subjects the same.
void share_colours(const std::vector<Chart*>& charts);

/// Finishes the chart and adds it, unless it has nothing to compare. Returns the one added.
Chart* add_chart(View& view, Chart chart, const Runs& runs);

}  // namespace sparsecube::report
