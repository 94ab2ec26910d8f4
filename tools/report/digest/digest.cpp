#include "tools/report/digest/digest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tools/report/digest/critical_path.hpp"
#include "tools/report/digest/phase_calls.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t bytes_per_period = 160;
constexpr std::size_t bytes_per_path_step = 17;
constexpr std::size_t bytes_per_column = 16;

void digest_periods(Digest& digest, const StoredTrace& stored, const std::vector<PathStep>& path,
                    std::size_t budget) {
  const double end = end_of(stored.trace);
  digest.periods.push_back({"whole run", -1, 0, end, split_path(path, 0, end)});
  std::vector<PhaseCall> calls = phase_calls(stored.trace);
  if (const std::size_t most = 16 + budget / 8 / bytes_per_period; calls.size() > most) {
    digest.omissions.push_back(fmt::format("Only the first {} of {} calls of phases are listed.",
                                           count_text(most), count_text(calls.size())));
    calls.resize(most);
  }
  bool replays = digest.arrays.contains("parent");
  for (const PhaseCall& call : calls) {
    Period& period = digest.periods.emplace_back(Period{call.name, call.phase, call.start, call.end,
                                                        split_path(path, call.start, call.end)});
    if (!replays) continue;
    const std::vector<float> finish = finish_times(call, stored);
    replays = finish.size() * sizeof(float) <= budget;
    if (!replays) {
      digest.omissions.push_back(fmt::format("The tree is not replayed from {} on.", call.name));
      continue;
    }
    for (const float time : finish) put<float>(period.finish, time);
    budget -= period.finish.size();
  }
}

void digest_path(Digest& digest, const std::vector<PathStep>& path, std::size_t budget) {
  const std::size_t stride = 1 + path.size() * bytes_per_path_step / (budget + 1);
  for (std::size_t k = 0; k < path.size(); k += stride) {
    const PathStep& last = path[std::min(k + stride, path.size()) - 1];
    put<double>(digest.arrays["pathEnd"], last.end);
    put<Index>(digest.arrays["pathFrom"], path[k].from);
    put<Index>(digest.arrays["pathTo"], last.to);
    put<std::uint8_t>(digest.arrays["pathKind"], stride == 1 ? last.kind : PathKind::computing);
  }
  if (stride == 1) return;
  digest.omissions.push_back(fmt::format(
      "The critical path is drawn through one in {} of its {} steps. Its split is exact.", stride,
      count_text(path.size())));
}

/// The pattern of the matrix whose entries are squares of `cell` rows and columns.
Lists merged_pattern(const Lists& pattern, Index cell) {
  Lists merged;
  std::vector<Index> seen_in(pattern.count() / cell + 1, -1);
  for (Index j = 0; j < pattern.count(); ++j) {
    for (const Index row : pattern[j]) {
      if (std::exchange(seen_in[row / cell], j / cell) != j / cell) {
        merged.indices.push_back(row / cell);
      }
    }
    if ((j + 1) % cell == 0 || j + 1 == pattern.count()) merged.end_list();
  }
  return merged;
}

void digest_factor(Digest& digest, const StoredTrace& stored, std::size_t budget) {
  const std::size_t n = stored.parent.size();
  if (n == 0) return;
  if (n * bytes_per_column > budget) {
    digest.omissions.push_back(
        fmt::format("The tree and the factor, of {} columns, are left out.", count_text(n)));
    return;
  }
  Lists pattern = merged_pattern(stored.pattern, 1);
  while (pattern.count() > 1 && pattern.indices.size() * sizeof(Index) > budget / 2) {
    pattern = merged_pattern(pattern, 2);
    digest.cell *= 2;
  }
  for (const auto& [name, list] : {std::pair{"parent", &stored.parent},
                                   {"owner", &stored.owner},
                                   {"order", &stored.order},
                                   {"rows", &pattern.indices}}) {
    std::string& array = digest.arrays[name];
    for (const Index value : *list) put<Index>(array, value);
  }
  for (const Count pointer : pattern.pointers) put<Index>(digest.arrays["pointers"], pointer);
  if (digest.cell == 1) return;
  digest.omissions.push_back(fmt::format(
      "The factor's pattern is merged into squares of {0} by {0} entries.", digest.cell));
}

}  // namespace

std::size_t Digest::bytes() const {
  std::size_t total = 0;
  for (const auto& [name, array] : arrays) total += array.size();
  for (const Period& period : periods) total += bytes_per_period + period.finish.size();
  return total;
}

std::string count_text(std::size_t count) {
  std::string text = std::to_string(count);
  for (auto at = std::ssize(text) - 3; at > 0; at -= 3) text.insert(at, ",");
  return text;
}

Digest digest_trace(const StoredTrace& stored, std::size_t budget) {
  const sim::Trace& trace = stored.trace;
  Digest digest{length(trace.segments), trace.hypercube, trace.aligned};
  const std::vector<PathStep> path = critical_path(trace);
  digest_factor(digest, stored, budget / 4);
  digest_periods(digest, stored, path, budget / 6);
  digest_path(digest, path, budget / 10);
  digest_tasks(digest, stored, budget / 3);

  // The nodes' states come first. Messages get the rest, and at least a third.
  const auto left = [&] { return budget - std::min(budget, digest.bytes()); };
  const std::size_t for_messages = std::min(left() / 3, trace.messages.size() * bytes_per_message);
  digest_lanes(digest, stored, left() - for_messages);
  digest_messages(digest, stored, left());
  return digest;
}

}  // namespace sparsecube::report
