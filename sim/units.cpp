#include "sim/units.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <vector>

namespace sparsecube::sim {
namespace {

struct Suffix {
  std::string text;
  double factor;
};
using Suffixes = std::vector<Suffix>;

/// In descending order.
Suffixes printed_suffixes(Unit unit) {
  switch (unit) {
    case Unit::seconds:
      return {{"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"ns", 1e-9}, {"ps", 1e-12}};
    case Unit::bytes:
      return {{"GiB", 0x1p30}, {"MiB", 0x1p20}, {"KiB", 0x1p10}, {"B", 1}};
    case Unit::bytes_per_second:
      return {{"TBps", 1e12}, {"GBps", 1e9}, {"MBps", 1e6}, {"kBps", 1e3}, {"Bps", 1}};
    case Unit::flops:
      return {{"Tf", 1e12}, {"Gf", 1e9}, {"Mf", 1e6}, {"kf", 1e3}, {"f", 1}};
    case Unit::plain:
      break;
  }
  return {};
}

/// Adds `base`, and its multiples by the powers of `step` that the prefixes name.
void add_multiples(Suffixes& suffixes, Suffix base, double step,
                   std::initializer_list<const char*> prefixes) {
  suffixes.push_back(base);
  for (const char* prefix : prefixes) suffixes.push_back({prefix + base.text, base.factor *= step});
}

Suffixes accepted_suffixes(Unit unit) {
  const auto decimal = {"k", "M", "G", "T", "P", "E", "Z", "Y"};
  Suffixes all = printed_suffixes(unit);
  if (unit == Unit::seconds) {
    all.insert(all.end(), {{"µs", 1e-6}, {"m", 60}, {"h", 3600}, {"d", 86400}, {"w", 604800}});
  } else if (unit == Unit::flops) {
    add_multiples(all, {"f", 1}, 1000, decimal);
    add_multiples(all, {"flops", 1}, 1000,
                  {"kilo", "mega", "giga", "tera", "peta", "exa", "zeta", "yotta"});
  } else if (unit != Unit::plain) {
    const std::string per_second = unit == Unit::bytes ? "" : "ps";
    for (const Suffix& base : {Suffix{"B" + per_second, 1}, Suffix{"b" + per_second, 0.125}}) {
      add_multiples(all, base, 1000, decimal);
      add_multiples(all, base, 1024, {"Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"});
    }
  }
  return all;
}

std::string_view without_blanks(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

}  // namespace

std::optional<double> parse_quantity(std::string_view text, Unit unit) {
  text = without_blanks(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || !std::isfinite(number)) return std::nullopt;
  const std::string_view rest = without_blanks(text.substr(end - text.data()));
  if (rest.empty()) return number;
  for (const Suffix& suffix : accepted_suffixes(unit)) {
    if (rest == suffix.text && std::isfinite(number * suffix.factor)) return number * suffix.factor;
  }
  return std::nullopt;
}

std::string format_quantity(double value, Unit unit) {
  for (const Suffix& suffix : printed_suffixes(unit)) {
    if (value >= suffix.factor) {
      return fmt::format("{:.4g}{}", value / suffix.factor, suffix.text);
    }
  }
  return fmt::format("{:.4g}", value);
}

std::string example_quantity(Unit unit) {
  return format_quantity(unit == Unit::seconds ? 15e-6 : unit == Unit::plain ? 1.5 : 0x1p22, unit);
}

}  // namespace sparsecube::sim
