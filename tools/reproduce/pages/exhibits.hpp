#pragma once

#include "tools/report/charts/chart.hpp"
#include "tools/reproduce/pages/misses.hpp"

/// Lays the runs out as one of the paper's tables or charts, with its own figures beside ours.
namespace sparsecube::reproduce {

report::Table table_for(const Exhibit& exhibit, const Readings& readings, Misses& misses);

/// Finished, unless there is nothing to draw.
std::optional<report::Chart> chart_for(const Exhibit& exhibit, const Readings& readings,
                                       Misses& misses);

/// The value that one of `Readings::cases` has for a key. A problem goes without its data set.
inline std::string shown_value(const Selection& one, const std::string& key) {
  const std::string value = one.get(key).front();
  return key == "problem" ? value.substr(value.rfind('/') + 1) : value;
}

}  // namespace sparsecube::reproduce
