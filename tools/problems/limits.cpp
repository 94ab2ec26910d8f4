#include "tools/problems/limits.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <limits>

#include "sim/errors.hpp"
#include "sim/suggest.hpp"

namespace sparsecube {
namespace {

std::vector<Limit>& adjustable_limits() {
  static std::vector<Limit> table{
      {"file_bytes", "bytes in an input file as it is stored", 500'000'000},
      {"expanded_bytes", "bytes in a compressed file once it is unpacked", 500'000'000},
      {"expansion", "unpacked bytes for each packed one, past the first 16 MB", 200},
      {"order", "rows or columns of a matrix or program", 20'000'000},
      {"entries", "stored entries of a matrix or program", 100'000'000},
      {"fill", "nonzeros in a factor", 1'000'000'000},
      {"nodes", "nodes in a run", 16'384},
      {"nesting", "levels of lists and objects in a scenario", 64},
      {"runs", "runs in a sweep", 100'000}};
  return table;
}

Limit& limit_named(std::string_view name) {
  std::vector<std::string> names;
  for (Limit& row : adjustable_limits()) {
    if (row.name == name) return row;
  }
  for (const Limit& row : limits()) names.push_back(row.name);
  throw InputError(fmt::format("unknown limit \"{}\"; {}", name, suggest(name, names)));
}

}  // namespace

const std::vector<Limit>& limits() { return adjustable_limits(); }

Count limit(std::string_view name) { return limit_named(name).value; }

void set_limit(const std::string& assignment) {
  const auto equals = assignment.find('=');
  if (equals == std::string::npos) {
    throw InputError(fmt::format("the limit \"{}\" is not of the form NAME=VALUE", assignment));
  }
  Limit& row = limit_named(assignment.substr(0, equals));
  const bool counts_indices = row.name == "order" || row.name == "nodes";
  const double most = counts_indices ? std::numeric_limits<Index>::max() - 1 : 1e15;
  const char* const end = assignment.data() + assignment.size();
  double value = 0;
  const auto parsed = std::from_chars(assignment.data() + equals + 1, end, value);
  if (parsed.ptr != end || !(value >= 1 && value <= most) || value != std::floor(value)) {
    throw InputError(fmt::format("the limit {} must be a whole number from 1 to {}, not \"{}\"",
                                 row.name, most, assignment.substr(equals + 1)));
  }
  row.value = static_cast<Count>(value);
}

void require_within_limit(std::string_view name, double amount, const std::string& what) {
  const Count most = limit(name);
  if (amount <= static_cast<double>(most)) return;
  throw InputError(fmt::format("{} is {}, over the limit of {}; raise it with --limit {}=VALUE",
                               what, std::ceil(amount), most, name));
}

}  // namespace sparsecube
