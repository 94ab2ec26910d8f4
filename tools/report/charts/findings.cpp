#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/records/ranges.hpp"
#include "tools/report/charts/topics.hpp"

namespace sparsecube::report {
namespace {

/// Times that differ by less count as the same.
constexpr double least_lead = 0.005;

std::string three_digits(double value) {
  return std::abs(value) >= 999.5 && std::abs(value) < 1e9 ? fmt::format("{:.0f}", value)
                                                           : fmt::format("{:.3g}", value);
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string as_subject(const Quantity& quantity) {
  const bool needs_article = quantity.key == "time" || quantity.key.ends_with(".time");
  return (needs_article ? "the " : "") + quantity.name;
}

double figure_in(const Run& run, const Quantity& quantity) { return own_point(run, quantity, 0).y; }

/// The first time that the charts show, and the runs that have it.
struct Timed {
  explicit Timed(const Runs& all) {
    const std::vector<Quantity> quantities = quantities_of(all);
    const auto first = std::ranges::find_if(quantities, &Quantity::is_time);
    quantity = first == quantities.end() ? quantity_at("time") : *first;
    runs = those_of(runs_showing(all, quantity), [&](auto& run) { return seconds(run) > 0; });
    for (const Run* run : runs) most_nodes = std::max(most_nodes, run->nodes());
  }
  double seconds(const Run& run) const { return figure_in(run, quantity); }
  Runs largest() const {
    return those_of(runs, [&](const Run& run) { return run.nodes() == most_nodes; });
  }

  Quantity quantity;
  Runs runs;
  int most_nodes = 0;
};

std::string instance_of(const Run& run) { return listed({run.problem, seed_text(run)}); }

/// A name with a comma would be lost in a sentence.
std::string in_prose(const std::string& name) {
  return name.find(',') == std::string::npos ? name : "“" + name + "”";
}

struct Rival {
  std::string name;
  double log_time = 0;            ///< the mean over the instances
  std::vector<double> plausible;  ///< the same on each plausible machine
};

/// The variants, fastest first, on the instances that all of them have solved.
std::vector<Rival> rivals_of(const Timed& timed, Runs& shared) {
  const std::size_t variants = grouped(timed.largest(), &Run::variant).size();
  for (const Group& instance : grouped(timed.largest(), instance_of)) {
    if (grouped(instance.runs, &Run::variant).size() < variants) continue;
    shared.insert(shared.end(), instance.runs.begin(), instance.runs.end());
  }
  std::vector<Rival> rivals;
  for (const Group& variant : grouped(shared, &Run::variant)) {
    const auto count = static_cast<double>(variant.runs.size());
    Rival& rival = rivals.emplace_back(Rival{in_prose(variant.name)});
    for (const Run* run : variant.runs) {
      rival.log_time += std::log(timed.seconds(*run)) / count;
      const std::vector<double> times = plausible_figures(*run, timed.quantity.key);
      if (run == variant.runs.front()) rival.plausible.resize(times.size());
      if (times.size() != rival.plausible.size()) rival.plausible.clear();
      for (std::size_t k = 0; k < rival.plausible.size(); ++k)
        rival.plausible[k] += std::log(times[k]) / count;
    }
  }
  std::ranges::stable_sort(rivals, {}, &Rival::log_time);
  return rivals;
}

std::string doubt_about(const Rival& first, const Rival& second) {
  const std::size_t machines = first.plausible.size();
  if (machines == 0 || second.plausible.size() != machines) return "";
  std::size_t ahead = 0;
  for (std::size_t k = 0; k < machines; ++k) ahead += first.plausible[k] < second.plausible[k];
  return fmt::format("; {} is ahead of {} on {} of {} plausible machines", first.name, second.name,
                     ahead, machines);
}

/// Such as "a is fastest: b takes 1.20 times as long, and the slowest, c, 3.10 times".
std::string ranking_of(const std::vector<Rival>& rivals) {
  const auto ratio = [&](const Rival& r) { return std::exp(r.log_time - rivals[0].log_time); };
  if (ratio(rivals.back()) < 1 + least_lead) {
    return (rivals.size() == 2 ? rivals[0].name + " and " + rivals[1].name
                               : fmt::format("all {} choices", rivals.size())) +
           " take about the same time";
  }
  std::string best =
      ratio(rivals[1]) < 1 + least_lead
          ? fmt::format("{} is fastest: {} takes about as long", rivals[0].name, rivals[1].name)
          : fmt::format("{} is fastest: {} takes {:.2f} times as long", rivals[0].name,
                        rivals[1].name, ratio(rivals[1]));
  if (rivals.size() == 2) return best;
  return fmt::format("{}, and the slowest ({}) {:.2f} times as long", best, rivals.back().name,
                     ratio(rivals.back()));
}

std::string comparison_finding(const Runs& runs) {
  const Timed timed(runs);
  Runs shared;
  const std::vector<Rival> rivals = rivals_of(timed, shared);
  if (rivals.size() < 2 || !shared.front()->x_axis().empty()) return "";
  const std::size_t problems = grouped(shared, &Run::problem).size();
  return fmt::format(
      "For {} on {}{}, {}{}.", as_subject(timed.quantity), nodes_text(timed.most_nodes),
      problems > 1 ? fmt::format(", as a geometric mean of {} problems", problems) : "",
      ranking_of(rivals), doubt_about(rivals[0], rivals[1]));
}

using Reading = std::pair<double, const Run*>;

/// "is 3.1", or "ranges from 2 (a) to 4 (b)".
std::string extent_of(const std::vector<Reading>& readings) {
  const auto [least, most] = std::ranges::minmax(readings, {}, &Reading::first);
  if (three_digits(least.first) == three_digits(most.first))
    return "is " + three_digits(most.first);
  const auto with_name = [](const Reading& own, const Run& other) {
    const Run& run = *own.second;
    const std::string name = listed({run.problem == other.problem ? "" : run.problem,
                                     run.variant == other.variant ? "" : run.variant});
    return fmt::format("{} ({})", three_digits(own.first),
                       name.empty() ? "seed " + run.setting("seed") : name);
  };
  return fmt::format("ranges from {} to {}", with_name(least, *most.second),
                     with_name(most, *least.second));
}

std::string speedup_finding(const Runs& runs) {
  const Timed timed(runs);
  if (timed.most_nodes < 2) return "";
  const auto curve = [](const Run& run) { return listed({instance_of(run), run.variant}); };
  std::map<std::string, double> alone;
  for (const Run* run : timed.runs) {
    if (run->nodes() == 1) alone[curve(*run)] = timed.seconds(*run);
  }
  std::vector<Reading> speedups;
  std::vector<Reading> scaled;
  for (const Run* run : timed.largest()) {
    const auto base = alone.find(curve(*run));
    if (base != alone.end()) speedups.emplace_back(base->second / timed.seconds(*run), run);
    if (run->scaled_speedup) scaled.emplace_back(*run->scaled_speedup, run);
  }
  const std::string on = "On " + nodes_text(timed.most_nodes);
  if (!speedups.empty())
    return fmt::format("{} the speed-up of {} {}.", on, as_subject(timed.quantity),
                       extent_of(speedups));
  return scaled.empty() ? "" : fmt::format("{} the scaled speed-up {}.", on, extent_of(scaled));
}

/// Of the curve and the phase whose time changes most.
std::string option_finding(const Runs& runs) {
  const Runs placed = those_of(Timed(runs).largest(), [](auto& run) { return !!run.place; });
  if (placed.empty()) return "";
  const auto curves = grouped(placed, [](auto& r) {
    return listed({r.panel, r.curve, seed_text(r)});
  });
  std::string finding;
  double widest = 0;
  for (const Quantity& quantity : changing_quantities(placed)) {
    const auto seconds = [&](const Run* run) { return figure_in(*run, quantity); };
    const auto at = [&](const Run* run) {
      return fmt::format("{} s at {} = {:g}", three_digits(seconds(run)), run->x_axis(),
                         run->figure("curve.value"));
    };
    for (const Group& curve : curves) {
      const auto [best, worst] = std::ranges::minmax(curve.runs, {}, seconds);
      if (!quantity.is_time || best == worst || !(seconds(worst) > widest * seconds(best)))
        continue;
      widest = seconds(worst) / seconds(best);
      finding =
          fmt::format("On {} {} takes between {} and {}{}.", nodes_text(best->nodes()),
                      as_subject(quantity), at(best), at(worst),
                      curves.size() > 1 ? ", for the curve that changes most: " + curve.name : "");
    }
  }
  return finding;
}

std::string network_finding(const Runs& runs) {
  for (const Run* run : runs) {
    std::vector<NetworkTime> near = run->network;
    std::erase_if(near, [](const NetworkTime& entry) { return entry.hops != 1; });
    if (near.empty()) continue;
    const auto [small, large] = std::ranges::minmax(near, {}, &NetworkTime::bytes);
    const auto cost = [](const NetworkTime& entry) {
      return fmt::format("{} ms for {}", three_digits(1e3 * entry.time),
                         counted(entry.bytes, "byte"));
    };
    return fmt::format("On {} a message to a neighbour takes {}{}.",
                       run->variant.empty() ? run->name_of("platform") : run->variant, cost(small),
                       large.bytes > small.bytes ? ", and " + cost(large) : "");
  }
  return "";
}

std::string outcome_finding(const Runs& runs) {
  const Runs solved = those_of(runs, [](const Run& run) { return !!run.solution; });
  if (solved.empty()) return "";
  if (const auto& only = solved.front()->solution; solved.size() == 1 && only) {
    return fmt::format("The run ends as {} after {}.", only->status,
                       counted(only->iterations, "iteration"));
  }
  const std::vector<Group> ends = grouped(solved, [](auto& run) { return run.solution->status; });
  if (ends.size() == 1)
    return fmt::format("The outcome is {} in {} runs.", ends[0].name, solved.size());
  std::string counts;
  for (const Group& end : ends)
    counts = listed({counts, fmt::format("{} in {}", end.name, counted(end.runs.size(), "run"))});
  return fmt::format("The outcome is {}.", counts);
}

std::string time_finding(const Runs& runs) {
  const Runs timed = those_of(runs, [](auto& run) { return run.network.empty() && run.time > 0; });
  if (timed.empty()) return "";
  const Run& run = **std::ranges::max_element(
      timed, {}, [](const Run* each) { return std::pair(each->nodes(), each->time); });
  const double time = run.figure("time");
  const std::string finding = fmt::format(
      "The {} ({}) takes {} s", timed.size() > 1 ? "longest run on the most nodes" : "run",
      describe(run), three_digits(time));
  const auto longest =
      std::ranges::max_element(run.phases, {}, [](const auto& phase) { return phase.second.time; });
  if (run.phases.size() < 2) return finding + ".";
  return fmt::format("{}, {:.0f}% of it in the {} phase.", finding,
                     100 * longest->second.time / time, longest->first);
}

}  // namespace

std::string agreement_finding(const Runs& runs) {
  const auto counts = [](const PublishedFigure& e) {
    return e.error && e.note.empty() && !e.is_base;
  };
  bool has_times = false;
  for (const Run* run : runs) {
    for (const PublishedFigure& entry : run->published)
      has_times = has_times || (counts(entry) && is_a_time(entry.quantity));
  }
  std::vector<double> errors;
  std::vector<double> speedup_errors;
  std::size_t fitted = 0;
  Reading worst{0, nullptr};
  for (const Run* run : runs) {
    for (const PublishedFigure& entry : run->published) {
      if (!counts(entry) || is_a_time(entry.quantity) != has_times) continue;
      const double error = entry.error.value_or(0);
      errors.push_back(std::abs(error));
      if (has_times && entry.speedup_error)
        speedup_errors.push_back(std::abs(*entry.speedup_error));
      fitted += entry.fitted ? 1 : 0;
      if (worst.second == nullptr || std::abs(error) > std::abs(worst.first)) worst = {error, run};
    }
  }
  if (worst.second == nullptr) return "";
  const auto median = [](const std::vector<double>& all) { return 100 * quantile(all, 0.5); };
  return fmt::format(
      "Against {}{}, our median error is {:.1f}%{}, and the largest is {:+.1f}% ({}).",
      counted(errors.size(), has_times ? "published time" : "published figure"),
      fitted > 0 ? fmt::format(", with the machine fitted to {}", fitted) : "", median(errors),
      speedup_errors.empty() ? ""
                             : fmt::format(" ({:.1f}% in the speed-ups)", median(speedup_errors)),
      100 * worst.first, describe(*worst.second));
}

std::vector<std::string> findings_of(const Runs& runs) {
  std::vector<std::string> findings;
  if (runs.empty()) return findings;
  for (const auto find : {network_finding, agreement_finding, option_finding, comparison_finding,
                          speedup_finding, outcome_finding, time_finding}) {
    if (findings.size() == 2) break;
    if (std::string finding = find(runs); !finding.empty()) findings.push_back(std::move(finding));
  }
  return findings;
}

std::vector<std::string> findings_of(const Leaderboard& board) {
  std::vector<Rival> rivals;
  std::size_t failing = 0;
  for (const Contender& entry : board.entries) {
    failing += entry.failures > 0 ? 1 : 0;
    if (entry.failures > 0 || !(entry.time_ratio > 0)) continue;
    rivals.push_back({in_prose(entry.name), std::log(entry.time_ratio.value_or(1))});
  }
  std::ranges::stable_sort(rivals, {}, &Rival::log_time);
  std::vector<std::string> findings;
  if (rivals.size() > 1) {
    findings.push_back(fmt::format("For {} on {}, {}.", as_subject(quantity_at(board.quantity)),
                                   counted(board.instances, "instance"), ranking_of(rivals)));
  }
  if (failing > 0) {
    findings.push_back(fmt::format("{} of the {} entries failed on some instance, and rank last.",
                                   failing, board.entries.size()));
  } else if (!board.entries.empty() && board.entries.front().too_close_to_call &&
             rivals.size() > 1) {
    findings.emplace_back("The first place is too close to call.");
  }
  return findings;
}

}  // namespace sparsecube::report
