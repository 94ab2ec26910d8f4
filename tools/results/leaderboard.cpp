#include <algorithm>
#include <cmath>

#include "algorithms/stages.hpp"
#include "tools/results/close_calls.hpp"
#include "tools/results/comparisons.hpp"
#include "tools/results/standings.hpp"

namespace sparsecube {
namespace {

/// Times that differ by less than this share are a tie.
constexpr double tie_margin = 0.001;

class GeometricMean {
 public:
  void add(double value) {
    sum_ += std::log(value);
    ++count_;
  }
  int count() const { return count_; }
  double value() const { return std::exp(sum_ / count_); }

 private:
  double sum_ = 0;
  int count_ = 0;
};

std::optional<double> time_of(const std::string& name, const Instance& instance) {
  const auto found = instance.attempts.find(name);
  return found == instance.attempts.end() ? std::nullopt : found->second.time;
}

/// The performance profile of Dolan and Moré (2002). A failed or missing run is never within reach.
std::vector<std::array<double, 2>> profile_of(const std::string& name,
                                              const std::vector<Instance>& instances) {
  std::map<double, int> reached_at;
  for (const Instance& instance : instances) {
    const std::optional<double> time = time_of(name, instance);
    if (!time) continue;
    double best = *time;
    for (const auto& [other, attempt] : instance.attempts) {
      best = std::min(best, attempt.time.value_or(best));
    }
    ++reached_at[*time / best];
  }
  std::vector<std::array<double, 2>> profile;
  double reached = 0;
  for (const auto& [factor, count] : reached_at) {
    reached += count;
    profile.push_back({factor, reached / static_cast<double>(instances.size())});
  }
  return profile;
}

/// One heuristic's record against the baseline, on the instances that both solved.
struct Score {
  Score(std::string heuristic, const std::string& baseline, const std::vector<Instance>& instances)
      : name(std::move(heuristic)) {
    for (const Instance& instance : instances) {
      const auto found = instance.attempts.find(name);
      if (found == instance.attempts.end()) continue;
      const auto& [time, lower_bound, seconds, plausible_times] = found->second;
      if (seconds) host_seconds.push_back(*seconds);
      const std::optional<double> baseline_time = time_of(baseline, instance);
      if (!time) ++failures;
      if (time && lower_bound) over_lower_bound.add(*time / *lower_bound);
      if (time && baseline_time) compare(*time / *baseline_time, instance.seed);
    }
  }

  void compare(double time_ratio, const std::string& seed) {
    ratio.add(time_ratio);
    ratio_by_seed[seed].add(time_ratio);
    wins += time_ratio < 1 - tie_margin;
    losses += time_ratio > 1 + tie_margin;
  }

  /// Failing on the hard instances must not pay, so fewer failures come before a better ratio.
  auto rank() const {
    return std::tuple(ratio.count() == 0, failures, ratio.count() > 0 ? ratio.value() : 0);
  }

  std::string name;
  GeometricMean ratio, over_lower_bound;
  std::map<std::string, GeometricMean> ratio_by_seed;
  std::vector<double> host_seconds;
  int wins = 0, losses = 0, failures = 0;
};

Contender entry_of(const Score& score, const std::vector<Instance>& instances) {
  Contender entry{score.name};
  if (score.ratio.count() > 0) {
    std::vector<double> by_seed;
    for (const auto& [seed, mean] : score.ratio_by_seed) by_seed.push_back(mean.value());
    entry.time_ratio = score.ratio.value();
    entry.time_ratio_low = *std::min_element(by_seed.begin(), by_seed.end());
    entry.time_ratio_high = *std::max_element(by_seed.begin(), by_seed.end());
  }
  entry.wins = score.wins;
  entry.ties = score.ratio.count() - score.wins - score.losses;
  entry.losses = score.losses;
  entry.failures = score.failures;
  if (score.over_lower_bound.count() > 0) {
    entry.over_lower_bound = score.over_lower_bound.value();
  }
  for (const double seconds : score.host_seconds) {
    entry.host_seconds = entry.host_seconds.value_or(0) + seconds / score.host_seconds.size();
  }
  entry.profile = profile_of(score.name, instances);
  return entry;
}

/// The key's default if it takes part, else the first that does; but not one that always failed.
std::string baseline_of(const Standings& standings, const std::string& preferred) {
  const auto unfitness = [&](const auto& heuristic) {
    const bool solved = std::ranges::any_of(standings.instances, [&](const Instance& one) {
      return time_of(heuristic.first, one).has_value();
    });
    return std::pair(!solved, heuristic.second != preferred);
  };
  return std::ranges::min_element(standings.heuristics, {}, unfitness)->first;
}

std::optional<Leaderboard> leaderboard_of(const std::vector<const RunResult*>& runs,
                                          const Factors& factors) {
  const Stages defaults;
  for (const auto& [key, preferred] :
       {std::pair{"scheduler", defaults.scheduler.name},
        std::pair{"mapping", defaults.mapping.name}, std::pair{"ordering", defaults.ordering.name},
        std::pair{"factor", defaults.factor.name}}) {
    const Standings standings = standings_by(key, runs);
    if (standings.instances.empty()) continue;
    const std::string baseline = baseline_of(standings, preferred);
    std::vector<Score> scores;
    for (const auto& [name, algorithm] : standings.heuristics) {
      scores.emplace_back(name, baseline, standings.instances);
    }
    std::stable_sort(scores.begin(), scores.end(),
                     [](const Score& a, const Score& b) { return a.rank() < b.rank(); });
    Leaderboard board{key, baseline, "phases.factor.time", std::ssize(standings.instances)};
    for (const Score& score : scores) board.entries.push_back(entry_of(score, standings.instances));
    judge_close_calls(board.entries, standings.instances, factors);
    return board;
  }
  return {};
}

/// Its label, unless another platform has the same.
std::string name_among(const Written& platform, const StudyResult& study) {
  const auto is_namesake = [&](const RunResult& run) {
    const Written other = run.settings.get("platform");
    return other != platform && other.as_labelled().value == platform.as_labelled().value;
  };
  if (!platform.has_label() || std::ranges::any_of(study.runs, is_namesake))
    return label_of(platform);
  return label_of(platform.as_labelled().value);
}

}  // namespace

std::vector<Leaderboard> leaderboards_of(const StudyResult& study) {
  Named<std::vector<const RunResult*>> by_platform;
  for (const RunResult& run : study.runs)
    by_platform[identity_of({{"platform", run.settings.get("platform")}})].push_back(&run);
  std::vector<Leaderboard> boards;
  for (const auto& [identity, runs] : by_platform) {
    const Written platform = runs.front()->settings.get("platform");
    const auto drawn = study.plausible_machines.find(label_of(platform));
    std::optional<Leaderboard> board =
        leaderboard_of(runs, drawn == study.plausible_machines.end() ? Factors() : drawn->second);
    if (!board) continue;
    if (by_platform.size() > 1) board->platform = name_among(platform, study);
    boards.push_back(std::move(*board));
  }
  return boards;
}

}  // namespace sparsecube
