#include "tools/cli/reproduce_command.hpp"

#include <fmt/format.h>

#include "tools/cli/process.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/study_commands.hpp"
#include "tools/common/text.hpp"
#include "tools/results/text_table.hpp"

namespace sparsecube {
namespace {

void print_summary(const reproduce::Summary& paper) {
  fmt::print("{}: {} of {} runs\n", text::printable(paper.cited_as), paper.runs - paper.lacking,
             paper.runs);
  const auto print = [](const char* lead, const std::string& words) {
    fmt::print("{}", wrapped(words, fmt::format("  {:14} ", lead)));
  };
  for (const std::string& gap : paper.gaps) print("not done", gap);
  for (const reproduce::Errors& errors : paper.errors) {
    print("median error",
          fmt::format("{:.1f}% in {}; large misses in {} of {} figures",
                      100 * reproduce::error_size(errors.ratios), errors.title,
                      reproduce::large_misses(errors.ratios), errors.ratios.size()));
  }
  for (const reproduce::Finding& finding : paper.findings) {
    const char* verdict = finding.holds == true ? "holds" : "does not hold";
    print(finding.holds ? verdict : "not judged",
          finding.claim + (finding.close ? " (close)" : ""));
  }
  fmt::print("\n");
  std::fflush(stdout);
}

}  // namespace

int command_reproduce(std::vector<std::string> names, reproduce::Request request) {
  if (names.empty()) names = reproduce::shipped_papers();
  std::vector<reproduce::Paper> papers(names.size());
  std::ranges::transform(names, papers.begin(), reproduce::read_paper);

  Progress progress(0, /*quiet=*/false);
  const InterruptWatch watch;
  bool has_gaps = false;
  request.sweep.should_stop = InterruptWatch::was_interrupted;
  request.on_progress = [&](double share, const std::string& words) {
    progress.show(share, text::printable(words));
  };
  request.tell = [&](const std::string& line) {
    progress.clear();
    fmt::print(stderr, "{}\n", text::printable(line));
  };
  request.on_paper = [&](const reproduce::Summary& paper) {
    progress.clear();
    print_summary(paper);
    has_gaps |= paper.lacking > paper.left_out;
  };
  const bool has_ended = reproduce::reproduce_papers(std::move(papers), request);
  if (!has_ended) fmt::print("Stopped. The same command goes on from here.\n");
  fmt::print("See {}\n", text::printable((request.out / "index.html").string()));
  if (!has_ended) return exit_interrupted;
  return has_gaps ? exit_failed_run : 0;
}

}  // namespace sparsecube
