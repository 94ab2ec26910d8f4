#include <algorithm>
#include <cmath>

#include "tools/report/charts/axes.hpp"
#include "tools/report/charts/lettering.hpp"
#include "tools/report/charts/panels.hpp"

namespace sparsecube::report {
namespace {

constexpr double symbol_radius = 5;

/// In pixels from a panel's top left corner.
struct Area {
  double x, y;  ///< of its middle
  double half_width, half_height;

  double shared_with(const Area& other) const {
    const auto common = [](double a, double half_a, double b, double half_b) {
      return std::max(0.0, std::min(a + half_a, b + half_b) - std::max(a - half_a, b - half_b));
    };
    return common(x, half_width, other.x, other.half_width) *
           common(y, half_height, other.y, other.half_height);
  }
};

class LabelPlacer {
 public:
  LabelPlacer(const Panel& panel, double width, double height)
      : panel_(panel), frame_{width / 2, height / 2, width / 2, height / 2} {
    for (const Series& series : panel.series) {
      for (std::size_t k = 0; k < series.points.size(); ++k) {
        const Area symbol = symbol_at(series.points[k]);
        if (series.mark == Mark::bars) {
          taken_.push_back({symbol.x / 2, symbol.y, symbol.x / 2, symbol_radius});
        } else if (series.mark != Mark::guide) {
          taken_.push_back(symbol);
        }
        if (const Point& p = series.points[k]; series.mark == Mark::dots && p.low < p.high) {
          const bool in_rows = panel.y.scale == Scale::categories;  // Its whiskers lie along x.
          take_line(symbol_at(in_rows ? Point{p.low, p.y} : Point{p.x, p.low}),
                    symbol_at(in_rows ? Point{p.high, p.y} : Point{p.x, p.high}));
        }
        if (series.mark == Mark::line && k > 0) take_line(symbol_at(series.points[k - 1]), symbol);
      }
    }
  }

  PlacedLabel place(const Point& point) {
    const Area symbol = symbol_at(point);
    PlacedLabel best{fitted(point.label, 1.4 * frame_.half_width), point.x, point.y};
    Area text{0, 0, small_letters * text_width(best.text) / 2, small_letters * line_height / 2};
    double least = HUGE_VAL;
    for (const double gap : {7, 16, 28, 42}) {
      for (const auto& [right, down] : directions) {
        text.x = symbol.x + right * (gap + text.half_width);
        text.y = symbol.y + down * (gap + text.half_height - (right == 0 ? 0 : 4));
        const double cost = hidden_by(text) + gap / 2;
        if (cost >= least) continue;
        least = cost;
        best.right = text.x - symbol.x;
        best.down = text.y - symbol.y;
        best.has_leader = gap > 7;
        best.leader_right = right * (gap - 2);
        best.leader_down = down * (gap - 2);
      }
    }
    text.x = symbol.x + best.right;
    text.y = symbol.y + best.down;
    taken_.insert(taken_.end(), 5, text);  // Text on text is the worst.
    return best;
  }

 private:
  static constexpr std::array<std::pair<int, int>, 8> directions{
      {{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}};

  Area symbol_at(const Point& point) const {
    const double up = share_of(panel_.y, point.y);
    return {2 * frame_.half_width * share_of(panel_.x, point.x),
            2 * frame_.half_height * (panel_.y.scale == Scale::categories ? up : 1 - up),
            symbol_radius, symbol_radius};
  }

  void take_line(const Area& from, const Area& to) {
    const int steps = static_cast<int>(std::hypot(to.x - from.x, to.y - from.y) / 4);
    for (int k = 1; k < steps; ++k) {
      const double share = 1.0 * k / steps;
      taken_.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share), 2, 2});
    }
  }

  double hidden_by(const Area& text) const {
    double hidden = 10 * (text.shared_with(text) - text.shared_with(frame_));
    for (const Area& area : taken_) hidden += text.shared_with(area);
    return hidden;
  }

  const Panel& panel_;
  Area frame_;
  std::vector<Area> taken_;
};

}  // namespace

std::vector<PlacedLabel> place_labels(const Panel& panel, double width, double height) {
  LabelPlacer placer(panel, width, height);
  std::vector<PlacedLabel> labels;
  for (const Series& series : panel.series) {
    for (const Point& point : series.points) {
      if (!point.label.empty()) labels.push_back(placer.place(point));
    }
  }
  return labels;
}

}  // namespace sparsecube::report
