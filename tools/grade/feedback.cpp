#include "tools/grade/feedback.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fstream>

#include "sim/units.hpp"
#include "tools/common/csv.hpp"
#include "tools/common/html.hpp"
#include "tools/common/resources.hpp"
#include "tools/results/text_table.hpp"

namespace sparsecube::grade {

extern const std::string_view page_template;

namespace {

constexpr std::size_t most_reason_bytes = 300;

std::string reason_of(const Marked& marked) {
  const std::string line = marked.failure.substr(0, marked.failure.find('\n'));
  return line.size() <= most_reason_bytes
             ? line
             : printable_output(line.substr(0, most_reason_bytes)) + "...";
}

const char* status_of(const Marked& marked) { return marked.ok() ? "ok" : "failed"; }

/// In quotes even if it needs none, which tells some spreadsheets that 007 is no number.
std::string quoted_cell(const std::string& text) {
  const std::string cell = csv_text_cell(text);
  return cell.starts_with('"') ? cell : '"' + cell + '"';
}

/// The problem, the nodes, the seed, and whatever else differs between the lab's runs.
std::string heading_of(const Lab& lab, const RunResult& run) {
  std::string heading =
      fmt::format("{} on {} node{}, seed {}", label_of(run.settings.get("problem")), run.nodes(),
                  run.nodes() == 1 ? "" : "s", run.setting("seed"));
  for (const auto& setting : run.settings.without({"problem", "nodes", "seed", lab.stage})) {
    const auto differs = [&](const PlannedRun& other) {
      return other.written.get(setting.first) != setting.second;
    };
    if (std::ranges::none_of(lab.plan.runs, differs)) continue;
    heading += fmt::format(", {} {}", setting.first, label_of(setting.second));
  }
  return html::escaped(heading);
}

/// As long as the phase's time, of which `longest` fills the cell.
std::string time_bar(const PhaseResult& phase, double longest) {
  const double all = phase.busy + phase.overhead + phase.idle;
  std::string markup;
  for (const auto& [kind, seconds] : Named<double>{
           {"computing", phase.busy}, {"messages", phase.overhead}, {"waiting", phase.idle}}) {
    markup +=
        fmt::format(R"(<span class="{0}" style="width:{1:.2f}%" title="{0}: {2:.0f}%"></span>)",
                    kind, 100 * seconds / all * phase.time / longest, 100 * seconds / all);
  }
  return R"(<td class="bar"><div>)" + markup + "</div></td>";
}

std::string run_row(const std::string& who, const RunResult& run, const RunResult& reference,
                    double longest) {
  const PhaseResult& phase = factorization_of(run);
  const FactorResult factor = run.factor.value_or(FactorResult());
  return fmt::format(
      "<tr><th>{}</th><td>{}</td><td>{:.3f}</td><td>{}</td><td>{}</td><td>{}</td>{}</tr>\n",
      html::escaped(who), sim::format_quantity(phase.time, sim::Unit::seconds),
      phase.time / factorization_of(reference).time, factor.nonzeros, factor.operations,
      phase.messages, time_bar(phase, longest));
}

std::string run_rows(const Lab& lab, const std::vector<RunResult>& reference,
                     const Marked& marked) {
  std::string rows;
  for (Index k = 0; k < length(marked.runs); ++k) {
    const RunResult &own = marked.runs[k], &other = reference[k];
    const double longest = std::max(factorization_of(own).time, factorization_of(other).time);
    rows += fmt::format(R"(<tbody><tr><th class="run" colspan="7">{}</th></tr>{}{}</tbody>)",
                        heading_of(lab, other), run_row("yours", own, other, longest),
                        run_row(label_of(other.settings.get(lab.stage)), other, other, longest));
  }
  return rows;
}

std::string verdict_on(const Lab& lab, const std::vector<RunResult>& reference,
                       const Marked& marked) {
  if (marked.ok()) {
    return fmt::format(
        "<p>Every run gave the right answer. With your submission the factorization takes "
        "<b>{:.3f}</b> times as long as with the reference.</p>",
        marked.ratio);
  }
  const std::string where = marked.submission.fault.empty()
                                ? "failed on " + heading_of(lab, reference[marked.runs.size()])
                                : "could not be run";
  return fmt::format("<p>Your submission {}:</p>\n<pre>{}</pre>", where,
                     html::escaped(marked.failure));
}

}  // namespace

std::string marks_csv(const Marks& marks) {
  std::string csv = "name,status,time_ratio,mark,reason\n";
  for (const Marked& marked : marks.all) {
    csv += fmt::format("{},{},{},{},{}\n", quoted_cell(marked.submission.name), status_of(marked),
                       marked.ok() ? fmt::format("{:.6f}", marked.ratio) : "", marked.mark,
                       csv_text_cell(reason_of(marked)));
  }
  return csv;
}

std::string marks_text(const Marks& marks) {
  TextTable table;
  for (const Marked& marked : marks.all) {
    table.start_row();
    table.put_text("name", marked.submission.name);
    table.put_text("status", status_of(marked));
    table.put_figure("time ratio", marked.ok() ? fmt::format("{:.3f}", marked.ratio) : "");
    table.put_figure("mark", std::to_string(marked.mark));
    if (!marked.ok()) table.put_text("reason", reason_of(marked));
  }
  return table.text();
}

std::string feedback_page(const Lab& lab, const std::vector<RunResult>& reference,
                          const Marked& marked) {
  return html::filled(page_template, {{"name", html::escaped(marked.submission.name)},
                                      {"lab", html::escaped(lab.plan.title)},
                                      {"mark", std::to_string(marked.mark)},
                                      {"verdict", verdict_on(lab, reference, marked)},
                                      {"full_marks_at", fmt::format("{}", lab.full_marks_at)},
                                      {"no_marks_at", fmt::format("{}", lab.no_marks_at)},
                                      {"without_runs", marked.runs.empty() ? "hidden" : ""},
                                      {"runs", run_rows(lab, reference, marked)},
                                      {"version", version()}});
}

bool is_feedback_page(const std::filesystem::path& file) {
  if (file.extension() != ".html" || !std::filesystem::is_regular_file(file)) return false;
  const std::string_view head = page_template.substr(0, page_template.find("{{"));
  std::string start(head.size(), ' ');
  std::ifstream(file).read(start.data(), std::ssize(start));
  return start == head;
}

}  // namespace sparsecube::grade
