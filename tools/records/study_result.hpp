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
  Figure within_range, speedup_within_range;  ///< shares of the published figures

  static void fields(auto& self, auto&& field) {
    field("table", self.table);
    field("quantity", self.quantity);
    field("rows", self.rows);
    field("count", self.count);
    field("median_error", self.median_error);
    field("p90_error", self.p90_error);
    field("median_speedup_error", self.median_speedup_error);
    field("p90_speedup_error", self.p90_speedup_error);
    field("within_range", self.within_range);
    field("speedup_within_range", self.speedup_within_range);
  }
};

struct Contender {
  std::string name;
  Figure time_ratio, time_ratio_low, time_ratio_high;
  int wins = 0, ties = 0, losses = 0, failures = 0;
  Figure over_lower_bound;
  /// A factor, and the share of the instances on which it came within that factor of the best.
  std::vector<std::array<double, 2>> profile;
  Figure host_seconds;   ///< the mean of its own calls; shown, and never stored
  Figure ahead_of_next;  ///< the share of the plausible machines on which it beats the next entry
  bool too_close_to_call = false;
  std::string matters_most;  ///< to such a call, of the platform's constants
  Figure explains;           ///< the share of the lead's variance that goes with that constant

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
    field("ahead_of_next", self.ahead_of_next);
    field("too_close_to_call", self.too_close_to_call, self.ahead_of_next.has_value());
    field("matters_most", self.matters_most, !self.matters_most.empty());
    field("explains", self.explains);
  }
};

struct Leaderboard {
  std::string key, baseline, quantity;
  Count instances = 0;
  std::vector<Contender> entries;  ///< the best first
  std::string platform;            ///< if the study has several

  static void fields(auto& self, auto&& field) {
    field("platform", self.platform, !self.platform.empty());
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

/// What each of a platform's constants is multiplied by, on each plausible machine.
using Factors = std::map<std::string, std::vector<double>>;

struct StudyResult {
  int format = 1;
  std::string version, title;
  std::optional<PartOfStudy> partial;
  std::map<std::string, std::map<std::string, double>> platforms;  ///< the constants of each
  std::vector<RunResult> runs;
  std::vector<Agreement> agreement;
  std::optional<Leaderboard> leaderboard;
  std::vector<Leaderboard> further_leaderboards;      ///< one for each platform after the first
  std::map<std::string, Factors> plausible_machines;  ///< by platform

  std::vector<Leaderboard> leaderboards() const {
    std::vector<Leaderboard> all = further_leaderboards;
    if (leaderboard) all.insert(all.begin(), *leaderboard);
    return all;
  }

  static void fields(auto& self, auto&& field) {
    field("format", self.format);
    field("version", self.version);
    field("title", self.title);
    field("partial", self.partial);
    field("platforms", self.platforms);
    field("plausible_machines", self.plausible_machines, !self.plausible_machines.empty());
    field("runs", self.runs);
    field("agreement", self.agreement, !self.agreement.empty());
    field("leaderboard", self.leaderboard);
    field("further_leaderboards", self.further_leaderboards, !self.further_leaderboards.empty());
  }
};

}  // namespace sparsecube
