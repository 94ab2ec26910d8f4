#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/figures/canvas.hpp"
#include "tools/report/figures/drawings.hpp"

namespace sparsecube::report {
namespace {

constexpr int figure_height = 440;
constexpr int most_instants = 1200;
constexpr int most_samples = 30'000;
constexpr int instants_per_count = 3;
constexpr std::size_t most_lines = 1500;

/// Each node's state at evenly spaced instants, which bounds the size of the figure.
struct Samples {
  double step = 0;
  std::vector<std::vector<sim::State>> states;
};

Samples sample_states(const sim::Trace& trace, const Period& period) {
  const int instants = std::clamp(most_samples / length(trace.segments), 60, most_instants) /
                       instants_per_count * instants_per_count;
  Samples samples{(period.end - period.start) / instants};
  for (const auto& segments : trace.segments) {
    std::vector<sim::State>& lane = samples.states.emplace_back();
    for (int k = 0; k < instants; ++k) {
      const sim::Segment* segment =
          segment_before(segments, period.start + (k + 0.5) * samples.step);
      lane.push_back(segment == nullptr ? sim::State::idle : segment->state);
    }
  }
  return samples;
}

/// One state's boxes in each node's lane, as one polygon a lane. Idle time lies under the others.
std::string lane_outlines(const Samples& samples, sim::State state) {
  const bool is_ground = state == sim::State::idle;
  std::string data;
  for (int node = 0; node < length(samples.states); ++node) {
    const std::vector<sim::State>& lane = samples.states[node];
    data += fmt::format("0 {}\n", node + 0.3);
    bool inside = false;
    for (int k = 0; k <= length(lane); ++k) {
      if (inside == (k < length(lane) && (lane[k] == state || is_ground))) continue;
      const double side = inside ? -0.3 : 0.3;
      data += fmt::format("{0:.6g} {1}\n{0:.6g} {2}\n", k * samples.step, node + side, node - side);
      inside = !inside;
    }
    data += fmt::format("{:.6g} {}\n0 {}\n\n", length(lane) * samples.step, node + 0.3, node + 0.3);
  }
  return data + "e\n";
}

/// The mean number of nodes that are in `state` or a more useful one, as steps.
std::string count_steps(const Samples& samples, sim::State state) {
  std::string data;
  for (int first = 0; first < length(samples.states.front()); first += instants_per_count) {
    double count = 0;
    for (const auto& lane : samples.states) {
      for (int k = first; k < first + instants_per_count; ++k) count += lane[k] <= state ? 1 : 0;
    }
    data += fmt::format("{0:.6g} {2:.4g}\n{1:.6g} {2:.4g}\n", first * samples.step,
                        (first + instants_per_count) * samples.step, count / instants_per_count);
  }
  return data + "e\n";
}

std::string message_lines(const sim::Trace& trace, const Period& period, std::string& title) {
  std::vector<const sim::TracedMessage*> messages;
  for (const sim::TracedMessage& m : trace.messages) {
    const bool in_phase = period.phase < 0 || m.phase == period.phase;
    if (in_phase && m.sent >= period.start && m.sent <= period.end) messages.push_back(&m);
  }
  const std::size_t stride = 1 + messages.size() / (most_lines + 1);
  title = stride == 1 ? count_text(messages.size()) + " messages"
                      : fmt::format("1 in {} of {} messages", stride, count_text(messages.size()));
  std::string data = "0 0\n\n";
  for (std::size_t k = 0; k < messages.size(); k += stride) {
    const sim::TracedMessage& m = *messages[k];
    data += fmt::format("{:.6g} {}\n{:.6g} {}\n\n", m.sent - period.start, m.source,
                        m.last_seen() - period.start, m.destination);
  }
  return data + "e\n";
}

std::string path_line(const std::vector<PathStep>& path, const Period& period, double resolution) {
  std::string data = "0 0\n\n";
  double last = -1;
  for (const PathStep& step : path) {
    if (step.end <= period.start || step.start >= period.end) continue;
    const double start = std::max(step.start, period.start) - period.start;
    const double end = std::min(step.end, period.end) - period.start;
    if (last >= 0 && end - last < resolution) continue;
    data += fmt::format("{:.6g} {}\n{:.6g} {}\n", start, step.from, end, step.to);
    last = end;
  }
  return data + "e\n";
}

std::string legend_commands(const std::string& messages) {
  Chart entries;
  for (std::size_t state = 0; state < state_names.size(); ++state) {
    entries.series.push_back({state_names[state], Mark::bars, state_colours[state]});
  }
  entries.series.push_back({messages, Mark::curve, "#999999"});
  entries.series.push_back({"critical path", Mark::curve, "#000000"});
  Canvas canvas{page_width, figure_height};
  Legend(entries, page_width).draw(canvas, 0.08 * page_width, 8);
  return canvas.commands;
}

std::string space_time_commands(const sim::Trace& trace, const std::vector<PathStep>& path,
                                const Period& period, const Samples& samples) {
  const int nodes = length(trace.segments);
  std::string messages;
  const std::string lines = message_lines(trace, period, messages);
  std::string commands =
      legend_commands(messages) +
      fmt::format(
          "set tmargin at screen 0.93\nset bmargin at screen 0.37\nset format x ''\n"
          "set yrange [{}:-0.6]\nset ytics 0,{}\nset ylabel 'Node'\nplot ",
          nodes - 0.4, (nodes + 15) / 16);
  std::string data;
  for (int state = 2; state >= 0; --state) {
    commands += fmt::format("'-' with filledcurves closed lc rgb '{}', ", state_colours[state]);
    data += lane_outlines(samples, static_cast<sim::State>(state));
  }
  return commands +
         fmt::format(
             "'-' with lines lw 0.5 lc rgb '#60222222', "
             "'-' with lines lw {} lc rgb '#000000'\n",
             nodes > 16 ? 0.6 : 1.6) +
         data + lines + path_line(path, period, samples.step);
}

std::string utilization_commands(const Samples& samples) {
  const int nodes = length(samples.states);
  std::string commands = fmt::format(
      "unset label\nunset arrow\nunset object\nset tmargin at screen 0.33\nset bmargin at screen "
      "0.125\n"
      "set format x '%g'\nset xlabel 'Time (s)' offset 0,0.5\n"
      "set yrange [0:{}]\nset ytics 0,{}\nset ylabel 'Nodes'\n",
      nodes, (nodes + 3) / 4);
  std::string data;
  for (int state = 2; state >= 0; --state) {
    commands += fmt::format("{}'-' with filledcurves y1=0 lc rgb '{}'", state == 2 ? "plot " : ", ",
                            state_colours[state]);
    data += count_steps(samples, static_cast<sim::State>(state));
  }
  return commands + "\n" + data;
}

std::string counts_csv(const Samples& samples) {
  std::string text = "Time (s),Nodes busy,Nodes in overhead,Nodes idle\n";
  for (int k = 0; k < length(samples.states.front()); ++k) {
    std::array<int, state_names.size()> counts{};
    for (const auto& lane : samples.states) ++counts[static_cast<int>(lane[k])];
    text +=
        fmt::format("{:.6g},{},{},{}\n", (k + 0.5) * samples.step, counts[0], counts[1], counts[2]);
  }
  return text;
}

}  // namespace

Drawing draw_period(const sim::Trace& trace, const std::vector<PathStep>& path,
                    const Period& period) {
  const Samples samples = sample_states(trace, period);
  return {
      .height = figure_height,
      .commands = fmt::format(
          "set multiplot\nset border 3\nset tics nomirror out scale 0.6,0\n"
          "set style fill solid noborder\nset lmargin at screen 0.08\nset rmargin at screen 0.97\n"
          "unset key\n{}{}unset multiplot\n",
          space_time_commands(trace, path, period, samples), utilization_commands(samples)),
      .csv = counts_csv(samples)};
}

void set_time_span(Drawing& drawing, double seconds) {
  drawing.commands.insert(0, fmt::format("set xrange [0:{}]\n", seconds));
}

}  // namespace sparsecube::report
