#include "tools/reproduce/paper/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <numeric>

#include "tools/records/ranges.hpp"

namespace sparsecube::reproduce {
namespace {

/// Without plausible machines, a statistic is close if it is within this share of a bound.
constexpr double close_margin = 0.05;
/// With them, a verdict is close if fewer than this share agree with it.
constexpr double clear_majority = 0.9;

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Less their mean. Equal values share the mean of their ranks.
std::vector<double> centred_ranks(const std::vector<double>& values) {
  std::vector<double> ranks;
  for (const double value : values) {
    double rank = 0;
    for (const double other : values) rank += (other < value) - (other > value);
    ranks.push_back(rank / 2);
  }
  return ranks;
}

/// Spearman's.
double rank_correlation(const std::vector<double>& xs, const std::vector<double>& ys) {
  const std::vector<double> a = centred_ranks(xs);
  const std::vector<double> b = centred_ranks(ys);
  const auto dot = [](const std::vector<double>& left, const std::vector<double>& right) {
    return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
  };
  return dot(a, b) / std::sqrt(dot(a, a) * dot(b, b));
}

/// One test, with what the runs give for each of its cases.
class Trial {
 public:
  Trial(const Test& test, const Readings& readings) : test_(test) {
    for (const Selection& one : readings.cases(test.with, test.each)) {
      values_.push_back(readings.read(test.measure, one));
      if (test.against) others_.push_back(readings.read(*test.against, one));
    }
    for (const std::optional<double>& bound : {test.above, test.below}) {
      if (bound) bounds_.push_back(*bound);
    }
  }

  double ours() const { return statistic(&Reading::ours); }
  double on_machine(std::size_t k) const {
    return statistic(
        [k](const Reading& r) { return k < r.plausible.size() ? r.plausible[k] : NAN; });
  }
  bool passes(double value) const {
    return value > test_.above.value_or(-INFINITY) && value < test_.below.value_or(INFINITY);
  }
  bool is_close() const {
    return std::ranges::any_of(
        bounds_, [&](double bound) { return std::abs(ours() / bound - 1) < close_margin; });
  }

  std::string evidence() const {
    if (std::isnan(ours())) return test_.says + " is not known, since runs are lacking.";
    const double theirs = statistic(&Reading::paper);
    return fmt::format("{} is {}{}, and the claim needs it {}.{}", test_.says,
                       figure_text(ours(), bounds_), spread_text(), bounds_text(),
                       std::isnan(theirs) ? ""
                                          : fmt::format(" The paper's own figures give {}.",
                                                        figure_text(theirs, bounds_)));
  }

 private:
  using Side = std::function<double(const Reading&)>;

  static std::vector<double> numbers(const std::vector<Reading>& readings, const Side& side) {
    std::vector<double> all(readings.size());
    std::ranges::transform(readings, all.begin(), side);
    return all;
  }

  /// NaN unless every case is known.
  double statistic(const Side& side) const {
    const std::vector<double> values = numbers(values_, side);
    const std::vector<double> others = numbers(others_, side);
    const auto known = [](double value) { return std::isfinite(value); };
    if (values.empty() || !std::ranges::all_of(values, known) ||
        !std::ranges::all_of(others, known))
      return NAN;
    if (test_.against) return rank_correlation(values, others);
    if (test_.take == "mean") return mean_of(values);
    return quantile(values, test_.take == "least" ? 0 : test_.take == "greatest" ? 1 : 0.5);
  }

  std::string spread_text() const {
    if (test_.against) return fmt::format(" over {} cases", values_.size());
    if (values_.size() == 1) return "";
    const auto [least, greatest] = std::ranges::minmax(numbers(values_, &Reading::ours));
    return fmt::format(" (the {} of {} cases, from {} to {})", test_.take, values_.size(),
                       figure_text(least, bounds_), figure_text(greatest, bounds_));
  }

  std::string bounds_text() const {
    if (bounds_.size() == 2) return fmt::format("between {} and {}", bounds_[0], bounds_[1]);
    return fmt::format("{} {}", test_.above ? "above" : "below", bounds_[0]);
  }

  const Test& test_;
  std::vector<Reading> values_, others_;
  std::vector<double> bounds_;
};

/// On how many of the plausible machines all trials pass, if that is known.
std::optional<int> machines_that_pass(const std::vector<Trial>& trials, int machines) {
  if (machines == 0) return {};
  int count = 0;
  for (int k = 0; k < machines; ++k) {
    bool all_pass = true;
    for (const Trial& trial : trials) {
      const double value = trial.on_machine(k);
      if (std::isnan(value)) return {};
      all_pass = all_pass && trial.passes(value);
    }
    count += all_pass;
  }
  return count;
}

bool measure_reads(const Measure& measure, const Selection& scope, const Facts& facts) {
  Selection selection = narrowed(scope, measure.with);
  if (measure.over && measure_reads(*measure.over, selection, facts)) return true;
  if (measure.as != "value" && selection.has("nodes")) selection["nodes"].emplace_back("1");
  return is_selected(facts, selection);
}

}  // namespace

std::string figure_text(double value, const std::vector<double>& bounds) {
  if (std::abs(value) >= 999.5) return fmt::format("{:.0f}", value);
  for (int digits = 3;; ++digits) {
    std::string text = fmt::format("{:.{}g}", value, digits);
    const bool hides_the_side = std::ranges::any_of(bounds, [&](double bound) {
      return value != bound && text == fmt::format("{:.{}g}", bound, digits);
    });
    if (!hides_the_side || digits == 6) return text;
  }
}

bool reads(const Claim& claim, const Facts& facts) {
  return std::ranges::any_of(claim.tests, [&](const Test& test) {
    return measure_reads(test.measure, test.with, facts) ||
           (test.against && measure_reads(*test.against, test.with, facts));
  });
}

Finding judge(const Claim& claim, const Readings& readings) {
  std::vector<Trial> trials;
  std::vector<std::string> sentences;
  for (const Test& test : claim.tests) {
    sentences.push_back(trials.emplace_back(test, readings).evidence());
  }
  Finding finding{claim.text, claim.where};
  if (std::ranges::none_of(trials, [](const Trial& trial) { return std::isnan(trial.ours()); })) {
    const auto passes = [](const Trial& trial) { return trial.passes(trial.ours()); };
    const auto might_pass = [&](const Trial& trial) { return passes(trial) || trial.is_close(); };
    const bool holds = std::ranges::all_of(trials, passes);
    finding.holds = holds;
    if (const std::optional<int> count = machines_that_pass(trials, claim.uncertainty)) {
      finding.close =
          (holds ? *count : claim.uncertainty - *count) < clear_majority * claim.uncertainty;
      sentences.push_back(
          fmt::format("It holds on {} of {} plausible machines.", *count, claim.uncertainty));
    } else {
      finding.close =
          std::ranges::all_of(trials, might_pass) && std::ranges::any_of(trials, &Trial::is_close);
      if (finding.close) sentences.emplace_back("That is close, and only one machine was tried.");
    }
  }
  finding.evidence = fmt::format("{}", fmt::join(sentences, " "));
  return finding;
}

}  // namespace sparsecube::reproduce
