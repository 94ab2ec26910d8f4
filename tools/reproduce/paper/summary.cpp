#include "tools/reproduce/paper/summary.hpp"

#include <fmt/ranges.h>

#include <set>

#include "tools/records/ranges.hpp"
#include "tools/records/record_json.hpp"

namespace sparsecube::reproduce {
namespace {

void add_figure(Errors& errors, const RunResult& run, const PublishedFigure& figure) {
  const double ratio = 1 + *figure.error;
  const std::string name = problem_name(run);
  if (errors.ratios.empty() || ratio < std::ranges::min(errors.ratios)) errors.lowest = name;
  if (errors.ratios.empty() || ratio > std::ranges::max(errors.ratios)) errors.highest = name;
  errors.ratios.push_back(ratio);
  if (!figure.fitted) errors.predicted.push_back(ratio);
  if (figure.compares_speedups()) errors.of_speedups.push_back(1 + *figure.speedup_error);
}

/// Each figure counts in the first comparison that takes it, and a last one takes the rest.
std::vector<Errors> errors_of(const Reproduction& made) {
  std::vector<Comparison> comparisons = made.paper.comparisons;
  comparisons.push_back({comparisons.empty() ? "All figures" : "Other figures"});
  std::vector<Errors> all;
  all.reserve(comparisons.size());
  for (const Comparison& comparison : comparisons) all.push_back({comparison.title});
  for (const RunResult& run : made.runs) {
    const Facts facts = facts_of(run.scenario, run.settings);
    for (const PublishedFigure& figure : run.published) {
      if (!figure.error || !figure.note.empty()) continue;
      const auto taker = std::ranges::find_if(comparisons, [&](const Comparison& one) {
        return is_selected(facts, one.with) && (one.of.empty() || one.of == figure.quantity);
      });
      add_figure(all[taker - comparisons.begin()], run, figure);
    }
  }
  std::erase_if(all, [](const Errors& errors) { return errors.ratios.empty(); });
  return all;
}

std::vector<std::string> gaps_of(const std::vector<RunResult>& runs) {
  Named<std::vector<const RunResult*>> by_reason;
  for (const RunResult& run : runs) {
    if (run.error) by_reason[*run.error].push_back(&run);
  }
  std::vector<std::string> gaps;
  for (const auto& [reason, lacking] : by_reason) {
    constexpr std::size_t most_named = 12;
    std::set<std::string> problems;
    for (const RunResult* run : lacking) problems.insert(problem_name(*run));
    gaps.push_back(
        fmt::format("{} {} of {}: {}.", lacking.size(), lacking.size() == 1 ? "run" : "runs",
                    problems.size() > most_named ? fmt::format("{} problems", problems.size())
                                                 : fmt::format("{}", fmt::join(problems, ", ")),
                    reason));
  }
  return gaps;
}

constexpr std::string_view left_out_start = "left out by --max-nodes";

}  // namespace

Summary summary_of(const Reproduction& made) {
  const Paper& paper = made.paper;
  Summary summary{paper.name,    paper.cited_as,     paper.title,
                  paper.machine, made.study.version, static_cast<int>(made.runs.size())};
  for (const RunResult& run : made.runs) {
    summary.lacking += !run.ok();
    summary.left_out += run.error.value_or("").starts_with(left_out_start);
  }
  summary.gaps = gaps_of(made.runs);
  summary.errors = errors_of(made);
  summary.findings = made.findings;
  return summary;
}

std::string left_out_reason(int most_nodes) {
  return fmt::format("{} {}", left_out_start, most_nodes);
}

std::string problem_name(const RunResult& run) {
  const Written published = run.settings.get("published");
  const Written problem = run.settings.get("problem");
  if (published.options.has("problem")) return label_of(published.options.get("problem"));
  if (problem.has_label()) return label_of(problem.options.get("label"));
  return std::filesystem::path(label_of(problem.value)).filename();
}

double error_size(const std::vector<double>& ratios, double share) {
  std::vector<double> sizes(ratios.size());
  std::ranges::transform(ratios, sizes.begin(), [](double ratio) { return std::abs(ratio - 1); });
  return sizes.empty() ? NAN : quantile(sizes, share);
}

int large_misses(const std::vector<double>& ratios) {
  return static_cast<int>(std::ranges::count_if(
      ratios, [](double ratio) { return std::abs(ratio - 1) > large_error; }));
}

std::string tally(const std::vector<Finding>& findings) {
  std::vector<std::string> parts;
  const auto add = [&](std::optional<bool> verdict, const char* one, const char* several) {
    const auto count = std::ranges::count(findings, verdict, &Finding::holds);
    if (count > 0) parts.push_back(fmt::format("{} {}", count, count == 1 ? one : several));
  };
  add(true, "holds", "hold");
  add(false, "does not hold", "do not hold");
  add(std::nullopt, "is not judged", "are not judged");
  return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ", "));
}

std::string findings_json(const std::vector<Finding>& findings) {
  Json list = record::encoded(findings);
  for (Json& finding : list) finding.emplace("holds", nullptr);
  return json_text(list, 1) + "\n";
}

std::string summary_json(const Summary& summary) {
  return json_text(record::encoded(summary), 1) + "\n";
}

std::optional<Summary> summary_from(std::string_view text) try {
  Summary summary;
  record::decode(parse_json(text, ""), "", summary);
  return summary.cited_as.empty() ? std::nullopt : std::optional(summary);
} catch (const std::exception&) {
  return {};
}

}  // namespace sparsecube::reproduce
