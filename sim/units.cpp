#include "sim/units.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <vector>

namespace sparsecube::sim {
namespace {

struct Suffix {
  std::string_view text;
  double factor;
  bool printed = true;
};

/// Those that are printed come in descending order.
std::vector<Suffix> suffixes(Unit unit) {
  switch (unit) {
    case Unit::seconds:
      return {{"s", 1},     {"ms", 1e-3}, {"us", 1e-6}, {"µs", 1e-6, false},
              {"ns", 1e-9}, {"ps", 1e-12}};
    case Unit::bytes:
      return {{"GiB", 0x1p30},    {"MiB", 0x1p20},    {"KiB", 0x1p10},   {"B", 1},
              {"GB", 1e9, false}, {"MB", 1e6, false}, {"kB", 1e3, false}};
    case Unit::bytes_per_second:
      return {{"TBps", 1e12},
              {"GBps", 1e9},
              {"MBps", 1e6},
              {"kBps", 1e3},
              {"Bps", 1},
              {"GiBps", 0x1p30, false},
              {"MiBps", 0x1p20, false},
              {"KiBps", 0x1p10, false},
              {"Gbps", 1e9 / 8, false},
              {"Mbps", 1e6 / 8, false},
              {"kbps", 1e3 / 8, false},
              {"bps", 1.0 / 8, false}};
    case Unit::flops:
      return {{"Tf", 1e12}, {"Gf", 1e9}, {"Mf", 1e6}, {"kf", 1e3}, {"f", 1}};
    case Unit::plain:
      break;
  }
  return {};
}

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

}  // namespace

std::optional<double> parse_quantity(std::string_view text, Unit unit) {
  text = without_blanks(text);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || !std::isfinite(number)) return std::nullopt;
  const std::string_view rest = without_blanks(text.substr(end - text.data()));
  if (rest.empty()) return number;
  for (const Suffix& suffix : suffixes(unit)) {
    if (rest == suffix.text && std::isfinite(number * suffix.factor)) return number * suffix.factor;
  }
  return std::nullopt;
}

std::string format_quantity(double value, Unit unit) {
  for (const Suffix& suffix : suffixes(unit)) {
    if (suffix.printed && value >= suffix.factor) {
      return fmt::format("{:.4g}{}", value / suffix.factor, suffix.text);
    }
  }
  return fmt::format("{:.4g}", value);
}

std::string example_quantity(Unit unit) {
  return format_quantity(unit == Unit::seconds ? 15e-6 : unit == Unit::plain ? 1.5 : 0x1p22, unit);
}

}  // namespace sparsecube::sim
