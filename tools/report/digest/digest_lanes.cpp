#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/digest/digest.hpp"

namespace sparsecube::report {
namespace {

/// A share of a segment or slice is stored as a byte.
constexpr int whole_share = 255;
constexpr std::size_t most_slices = 1 << 16;
constexpr std::size_t least_slices_of_a_phase = 64;

void keep_segments(Digest& digest, const StoredTrace& stored) {
  std::string& ends = digest.arrays["ends"];
  std::string& shares = digest.arrays["shares"];
  std::string& labels = digest.arrays["labels"];
  for (const auto& segments : stored.trace.segments) {
    put<Index>(digest.arrays["laneSizes"], segments.size());
    for (const sim::Segment& segment : segments) {
      put<double>(ends, segment.end);
      put<std::uint8_t>(shares, segment.state == sim::State::busy ? whole_share : 0);
      put<std::uint8_t>(shares, segment.state == sim::State::overhead ? whole_share : 0);
      put<Index>(labels, stored.tasks.column_of(segment.phase, segment.label));
    }
  }
}

/// A few aligned phases each get the same number of slices, so that a short one can be seen too.
std::vector<double> slice_ends(const Digest& digest, std::size_t slices) {
  std::span<const Period> periods = digest.periods;
  const bool by_phase = digest.aligned && periods.back().end == periods.front().end &&
                        periods.size() > 1 && periods.size() * least_slices_of_a_phase <= slices;
  periods = by_phase ? periods.subspan(1) : periods.first(1);
  const std::size_t each = slices / periods.size();
  std::vector<double> ends;
  for (const Period& period : periods) {
    for (std::size_t k = 1; k <= each; ++k) {
      ends.push_back(std::lerp(period.start, period.end, static_cast<double>(k) / each));
    }
  }
  return ends;
}

void put_slices(std::string& shares, const std::vector<sim::Segment>& segments,
                const std::vector<double>& ends) {
  auto segment = segments.begin();
  double start = 0;
  for (const double end : ends) {
    std::array<double, 3> seconds{};
    for (; segment != segments.end() && segment->start < end; ++segment) {
      seconds[static_cast<int>(segment->state)] +=
          std::max(0.0, std::min(end, segment->end) - std::max(start, segment->start));
      if (segment->end > end) break;
    }
    const double scale = end > start ? whole_share / (end - start) : 0;
    const long busy = std::lround(scale * seconds[0]);
    put<std::uint8_t>(shares, busy);
    put<std::uint8_t>(shares, std::lround(scale * (seconds[0] + seconds[1])) - busy);
    start = end;
  }
}

}  // namespace

void digest_lanes(Digest& digest, const StoredTrace& stored, std::size_t budget) {
  const sim::Trace& trace = stored.trace;
  std::size_t segments = 0;
  for (const auto& lane : trace.segments) segments += lane.size();
  if (segments * bytes_per_segment <= budget) return keep_segments(digest, stored);

  digest.sliced = true;
  const std::size_t bytes_per_slice = sizeof(double) + 2 * trace.segments.size();
  const std::vector<double> ends =
      slice_ends(digest, std::clamp<std::size_t>(budget / bytes_per_slice, 1, most_slices));
  for (const double end : ends) put<double>(digest.arrays["ends"], end);
  for (const auto& lane : trace.segments) put_slices(digest.arrays["shares"], lane, ends);
  digest.omissions.push_back(
      fmt::format("The nodes' {} stretches of work and waiting are averaged over {} slices of "
                  "time, so their order within a slice, and their columns, are left out.",
                  count_text(segments), count_text(ends.size())));
}

}  // namespace sparsecube::report
