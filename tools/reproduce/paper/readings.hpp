#pragma once

#include <cmath>
#include <map>

#include "tools/records/run_result.hpp"
#include "tools/reproduce/paper/paper.hpp"

/// Takes the numbers for tables, figures and findings from a paper's runs.
namespace sparsecube::reproduce {

/// A run's scenario and settings as text, by the keys of a Selection.
using Facts = std::map<std::string, std::string>;

Facts facts_of(const ScenarioName& scenario, const WrittenSettings& settings);
bool is_selected(const Facts& facts, const Selection& selection);

/// `wide`, with the values that `narrow` gives for its keys.
Selection narrowed(Selection wide, const Selection& narrow);

/// Such a figure is the same for us and the paper.
inline bool is_a_setting(const std::string& quantity) { return quantity.starts_with("settings."); }

/// A figure of ours is a large miss if it is further than this from the paper's.
inline constexpr double large_error = 0.25;

/// A number that is not known is NaN.
struct Reading {
  double ours = NAN;
  double paper = NAN;
  std::vector<double> plausible;  ///< ours on each plausible machine, if that is known
  const RunResult* run = nullptr;
  std::string caution;  ///< why the paper's figure does not count

  double error() const { return ours / paper - 1; }
  bool is_large_miss() const { return caution.empty() && std::abs(error()) > large_error; }
};

class Readings {
 public:
  /// Both must outlive it. The runs that failed or could not be made are among `runs`.
  Readings(const Paper& paper, const std::vector<RunResult>& runs);

  /// `scope` narrowed to each set of values that its runs have for the keys. They are in the order
  /// of the printed figures, or else of the runs.
  std::vector<Selection> cases(const Selection& scope, const std::vector<std::string>& keys) const;

  std::vector<const RunResult*> runs(const Selection& selection) const;

  /// Throws InputError if no run has the figure, or several are selected and none is picked.
  Reading read(const Measure& measure, const Selection& scope) const;

 private:
  /// Only then is something that no run has a mistake.
  bool is_whole() const { return std::ranges::all_of(runs_, &RunResult::ok); }
  const Facts& facts(const RunResult& run) const { return facts_[&run - runs_.data()]; }
  Reading pick(const Measure& measure, const Selection& selection) const;
  Reading over(const Measure& measure, Reading reading, const Selection& selection) const;
  Reading read_one(const Measure& measure, const RunResult& run) const;
  Reading speedup(const Measure& measure, const RunResult& run, Reading value) const;
  bool is_about(const CsvRow& row, const RunResult& run) const;
  double printed(const std::string& column, const RunResult& run) const;

  const Paper& paper_;
  const std::vector<RunResult>& runs_;
  std::vector<Facts> facts_;
};

}  // namespace sparsecube::reproduce
