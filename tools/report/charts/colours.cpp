#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/report/charts/chart.hpp"

namespace sparsecube::report {
namespace {

using Rgb = std::array<int, 3>;

Rgb rgb_of(const std::string& colour) {
  const int all = std::stoi(colour.substr(1), nullptr, 16);
  return {all >> 16, (all >> 8) & 0xff, all & 0xff};
}

/// The eye tells greens apart best.
int squared_distance(const Rgb& a, const Rgb& b) {
  constexpr Rgb weights{3, 4, 2};
  int sum = 0;
  for (const int k : {0, 1, 2}) sum += weights[k] * (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}

/// Hands out the listed colours, and then whichever is farthest from all that are in use.
class Palette {
 public:
  std::string next() {
    if (used_ < series_colours.size()) return series_colours[used_++];
    if (spare_.empty()) find_spare_colours();
    const Rgb colour = std::ranges::max_element(spare_, {}, &Spare::distance)->colour;
    take(colour);
    return fmt::format("#{:02x}{:02x}{:02x}", colour[0], colour[1], colour[2]);
  }

 private:
  struct Spare {
    Rgb colour;
    int distance = std::numeric_limits<int>::max();
  };

  void find_spare_colours() {
    constexpr int steps = 14;
    // A thin line of a lighter colour fades on white, and a purer one glares.
    constexpr double lightest = 160;
    constexpr int purest = 150;
    const auto level = [](int k) { return 30 + k % steps * 15; };
    for (int k = 0; k < steps * steps * steps; ++k) {
      const Rgb colour{level(k), level(k / steps), level(k / steps / steps)};
      const auto [least, most] = std::ranges::minmax(colour);
      const double lightness = 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2];
      if (lightness < lightest && most - least <= purest) spare_.push_back({colour});
    }
    for (const char* colour : series_colours) take(rgb_of(colour));
    for (const char* colour : state_colours) take(rgb_of(colour));
    take(rgb_of(plain_colour));
  }

  void take(const Rgb& colour) {
    for (Spare& spare : spare_) {
      spare.distance = std::min(spare.distance, squared_distance(spare.colour, colour));
    }
  }

  std::size_t used_ = 0;
  std::vector<Spare> spare_;
};

}  // namespace

void share_colours(const std::vector<Chart*>& charts) {
  Palette palette;
  std::map<std::string, std::string> colours{{"", plain_colour}};
  for (Chart* chart : charts) {
    for (Series& series : chart->series) {
      if (!series.subject) continue;
      std::string& colour = colours[*series.subject];
      if (colour.empty()) colour = palette.next();
      series.colour = colour;
    }
  }
}

}  // namespace sparsecube::report
