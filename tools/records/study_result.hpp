#pragma once

#include <array>

#include "tools/records/run_result.hpp"

/// All that results.json holds, as records of the kind that run_result.hpp describes.
namespace sparsecube {

/// The errors against one table's figures of one quantity.
struct Agreement {
  std::string table, quantity;
  std::string rows;  ///< "all", "fitted" or "predicted"
  Count count = 0;
  double median_error = 0, p90_error = 0;
  Figure median_speedup_error, p90_speedup_error;

  static void fields(auto& self, auto&& field) {
    field("table", self.table);
    field("quantity", self.quantity);
    field("rows", self.rows);
    field("count", self.count);
    field("median_error", self.median_error);
    field("p90_error", self.p90_error);
    field("median_speedup_error", self.median_speedup_error);
    field("p90_speedup_error", self.p90_speedup_error);
  }
};

struct Contender {
  std::string name;
  Figure time_ratio, time_ratio_low, time_ratio_high;
  int wins = 0, ties = 0, losses = 0, failures = 0;
  Figure over_lower_bound;
  /// A factor, and the share of the instances on which it came within that factor of the best.
  std::vector<std::array<double, 2>> profile;
  Figure host_seconds;  ///< the mean of its own calls; shown, and never stored

  static void fields(auto& self, auto&& field) {
    field("name", self.name);
    field("time_ratio", self.time_ratio);
    field("time_ratio_low", self.time_ratio_low);
    field("time_ratio_high", self.time_ratio_high);
    field("wins", self.wins);
    field("ties", self.ties);
    field("losses", self.losses);
    field("failures", self.failures);
    field("over_lower_bound", self.over_lower_bound);
    field("profile", self.profile);
  }
};

struct Leaderboard {
  std::string key, baseline, quantity;
  Count instances = 0;
  std::vector<Contender> entries;  ///< the best first

  static void fields(auto& self, auto&& field) {
    field("key", self.key);
    field("baseline", self.baseline);
    field("quantity", self.quantity);
    field("instances", self.instances);
    field("entries", self.entries);
  }
};

/// Of a shard, or a study that was stopped.
struct PartOfStudy {
  int runs_in_all = 0;
  std::string study;  ///< the plan's fingerprint

  bool operator==(const PartOfStudy&) const = default;
  static void fields(auto& self, auto&& field) {
    field("runs_in_all", self.runs_in_all);
    field("study", self.study);
  }
};

struct StudyResult {
  int format = 1;
  std::string version, title;
  std::optional<PartOfStudy> partial;
  std::map<std::string, std::map<std::string, double>> platforms;  ///< the constants of each
  std::vector<RunResult> runs;
  std::vector<Agreement> agreement;
  std::optional<Leaderboard> leaderboard;

  static void fields(auto& self, auto&& field) {
    field("format", self.format);
    field("version", self.version);
    field("title", self.title);
    field("partial", self.partial);
    field("platforms", self.platforms);
    field("runs", self.runs);
    field("agreement", self.agreement, !self.agreement.empty());
    field("leaderboard", self.leaderboard);
  }
};

}  // namespace sparsecube
