#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sparsecube::sim {

enum class Unit { plain, seconds, bytes, bytes_per_second, flops };

/// Reads a finite number with one of SimGrid's suffixes, such as "15us", "4MiB" or "2.8MBps". A
/// bare number is in the base unit.
std::optional<double> parse_quantity(std::string_view text, Unit unit);

/// Four significant digits, with the suffix that suits the size.
std::string format_quantity(double value, Unit unit);

std::string example_quantity(Unit unit);

}  // namespace sparsecube::sim
