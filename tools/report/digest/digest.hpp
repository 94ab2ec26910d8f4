#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "tools/traces/stored_trace.hpp"

namespace sparsecube::report {

/// A part of the run that the page can show: the whole, or one call of a phase.
struct Period {
  std::string name;
  int phase = -1;  ///< none for the whole run
  double start = 0;
  double end = 0;
  std::array<double, 3> path{};  ///< the critical path's computing, overhead and transit
  std::string finish;            ///< the bytes of `finish_times`
};

/// A trace cut down to fit into the page. tools/report/page/js/trace.js reads it.
struct Digest {
  int nodes = 1;
  bool hypercube = true;
  bool aligned = true;
  bool sliced = false;  ///< all nodes share one list of time slices, which mix the states
  Index cell = 1;       ///< the side of the squares into which the factor's pattern is merged
  std::vector<Period> periods;
  std::map<std::string, std::string> arrays;  ///< the bytes of the page's typed arrays
  std::vector<std::string> omissions;         ///< a sentence for each thing left out

  std::size_t bytes() const;
};

/// Keeps everything that fits into about `budget` bytes, and aggregates the rest.
Digest digest_trace(const StoredTrace& stored, std::size_t budget);

/// Each adds one part, in at most about `budget` bytes.
void digest_tasks(Digest& digest, const StoredTrace& stored, std::size_t budget);
void digest_lanes(Digest& digest, const StoredTrace& stored, std::size_t budget);
void digest_messages(Digest& digest, const StoredTrace& stored, std::size_t budget);

inline constexpr std::size_t bytes_per_segment = 14;
inline constexpr std::size_t bytes_per_message = 52;

/// Appends a number to the bytes of an array of `Stored`.
template <class Stored, class Number>
void put(std::string& array, Number number) {
  const auto stored = static_cast<Stored>(number);
  array.append(reinterpret_cast<const char*>(&stored), sizeof stored);
}

/// With commas between the thousands.
std::string count_text(std::size_t count);

}  // namespace sparsecube::report
