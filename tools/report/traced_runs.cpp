#include "tools/report/traced_runs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/errors.hpp"
#include "tools/report/figures/drawings.hpp"

namespace sparsecube::report {
namespace {

/// As text these take a third more, which leaves a page of under 30 MB room for its study.
constexpr std::size_t bytes_for_traces = 15'000'000;
constexpr std::size_t most_traces = 100;
constexpr std::size_t most_runs_drawn = 8;
constexpr std::size_t most_phases_drawn = 6;

struct TraceFile {
  const Run* run;
  std::filesystem::path path;
  std::uintmax_t bytes;
  bool drawn = false;
};

std::vector<TraceFile> trace_files_of(const std::filesystem::path& folder,
                                      const std::vector<Run>& runs,
                                      std::vector<std::string>& warnings) {
  std::vector<TraceFile> files;
  for (const Run& run : runs) {
    const auto name = std::filesystem::path(run.files.get("trace")).lexically_normal();
    if (name.empty()) continue;
    if (name.is_absolute() || *name.begin() == "..") {
      warnings.push_back(
          fmt::format("The trace of run {} is left out, as {} is outside the results.", run.number,
                      name.string()));
      continue;
    }
    std::error_code found_when_read;
    files.push_back(
        {&run, folder / name, std::filesystem::file_size(folder / name, found_when_read)});
  }
  std::stable_sort(files.begin(), files.end(),
                   [](auto& a, auto& b) { return a.run->nodes() > b.run->nodes(); });
  if (files.size() > most_traces) {
    warnings.push_back(fmt::format("The page holds the {} traces with the most nodes, of {}.",
                                   most_traces, files.size()));
    files.resize(most_traces);
  }
  for (std::size_t k = 0; k < files.size(); ++k) files[k].drawn = k < most_runs_drawn;
  return files;
}

/// Figures that differ only in the algorithm share a time scale.
class TraceFigures {
 public:
  void draw(TracedRun& traced, const sim::Trace& trace) {
    const Run& run = *traced.run;
    const std::vector<Period>& periods = traced.digest.periods;
    const std::vector<PathStep> path = critical_path(trace);
    const bool by_phase = trace.aligned && periods.size() <= 1 + most_phases_drawn;
    for (std::size_t k = 0; k < periods.size(); ++k) {
      const Period& period = periods[k];
      if (by_phase == (k == 0) || period.end <= period.start) continue;
      drawings_.push_back(draw_period(trace, path, period));
      drawings_.back().name = traced.figures[k] =
          fmt::format("run-{:04}-{}", run.number, slug(period.name));
      scales_.push_back(
          listed({run.scenario.name, run.problem, nodes_text(run.nodes()), period.name}));
      spans_[scales_.back()] = std::max(spans_[scales_.back()], period.end - period.start);
    }
  }

  std::vector<Drawing> finish() && {
    for (std::size_t k = 0; k < drawings_.size(); ++k)
      set_time_span(drawings_[k], spans_[scales_[k]]);
    return std::move(drawings_);
  }

 private:
  std::vector<Drawing> drawings_;
  std::vector<std::string> scales_;
  std::map<std::string, double> spans_;
};

}  // namespace

TracedRuns read_traced_runs(const std::filesystem::path& folder, const std::vector<Run>& runs) {
  TracedRuns traced;
  TraceFigures figures;
  std::vector<TraceFile> files = trace_files_of(folder, runs, traced.warnings);
  // The small traces come first, and leave what they don't need to the large ones.
  std::stable_sort(files.begin(), files.end(), [](auto& a, auto& b) { return a.bytes < b.bytes; });
  std::size_t room = bytes_for_traces;
  for (std::size_t k = 0; k < files.size(); ++k) {
    try {
      const StoredTrace stored = read_trace(files[k].path);
      TracedRun run{files[k].run, digest_trace(stored, room / (files.size() - k))};
      room -= std::min(room, run.digest.bytes());
      run.figures.resize(run.digest.periods.size());
      if (files[k].drawn) figures.draw(run, stored.trace);
      traced.runs.push_back(std::move(run));
    } catch (const InputError& error) {
      traced.warnings.push_back(
          fmt::format("The trace of run {} is left out. {}", files[k].run->number, error.what()));
    }
  }
  std::sort(traced.runs.begin(), traced.runs.end(), [](auto& a, auto& b) { return a.run < b.run; });
  traced.drawings = std::move(figures).finish();
  return traced;
}

}  // namespace sparsecube::report
