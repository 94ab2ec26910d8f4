#include "tools/report/trace/exports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <iterator>

#include "algorithms/sparse/matrix.hpp"

namespace sparsecube::report {
namespace {

constexpr std::array<const char*, 3> state_names{"busy", "overhead", "idle"};

constexpr const char* paje_header = R"(%EventDef PajeDefineContainerType 0
% Alias string
% Type string
% Name string
%EndEventDef
%EventDef PajeDefineStateType 1
% Alias string
% Type string
% Name string
%EndEventDef
%EventDef PajeDefineLinkType 2
% Alias string
% Type string
% StartContainerType string
% EndContainerType string
% Name string
%EndEventDef
%EventDef PajeDefineEntityValue 3
% Alias string
% Type string
% Name string
% Color color
%EndEventDef
%EventDef PajeCreateContainer 4
% Time date
% Alias string
% Type string
% Container string
% Name string
%EndEventDef
%EventDef PajeDestroyContainer 5
% Time date
% Type string
% Name string
%EndEventDef
%EventDef PajeSetState 6
% Time date
% Type string
% Container string
% Value string
%EndEventDef
%EventDef PajeStartLink 7
% Time date
% Type string
% Container string
% Value string
% StartContainer string
% Key string
%EndEventDef
%EventDef PajeEndLink 8
% Time date
% Type string
% Container string
% Value string
% EndContainer string
% Key string
%EndEventDef
0 M 0 Machine
0 N M Node
1 S N State
1 P N Phase
2 L M N N Message
3 0 S busy "0 0.447 0.698"
3 1 S overhead "0.902 0.624 0"
3 2 S idle "0.9 0.9 0.9"
4 0 m M 0 machine
)";

/// Programs name their own phases, and Paje has no way to escape a quote.
std::vector<std::string> plain_phase_names(const sim::Trace& trace) {
  std::vector<std::string> names = trace.phases;
  for (std::string& name : names) {
    if (name.empty()) name = "_";
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return !std::isalnum(c) && c != '-'; },
        '_');
  }
  return names;
}

struct PajeEvent {
  enum Kind { state, phase, send, arrival };
  double time;
  Kind kind;
  int node;
  Count value;  ///< the state, the phase or the message
};

std::vector<PajeEvent> paje_events(const sim::Trace& trace) {
  std::vector<PajeEvent> events;
  for (int node = 0; node < length(trace.segments); ++node) {
    const sim::Segment* last = nullptr;
    for (const sim::Segment& segment : trace.segments[node]) {
      const bool new_phase = last == nullptr || last->phase != segment.phase;
      if (new_phase) events.push_back({segment.start, PajeEvent::phase, node, segment.phase});
      if (new_phase || last->state != segment.state) {
        events.push_back({segment.start, PajeEvent::state, node, static_cast<int>(segment.state)});
      }
      last = &segment;
    }
  }
  Count number = 0;
  for (const sim::TracedMessage& message : trace.messages) {
    events.push_back({message.sent, PajeEvent::send, message.source, number});
    events.push_back({std::max(message.sent, message.arrived), PajeEvent::arrival,
                      message.destination, number++});
  }
  std::stable_sort(events.begin(), events.end(),
                   [](const PajeEvent& a, const PajeEvent& b) { return a.time < b.time; });
  return events;
}

/// Whole nanoseconds, so that neighbouring slices never overlap through rounding.
Count nanoseconds(double seconds) { return std::llround(seconds * 1e9); }

class PerfettoWriter {
 public:
  void thread(int node, const std::string& name) {
    fmt::format_to(
        std::back_inserter(text),
        R"(,{}{{"ph":"M","pid":1,"tid":{},"name":"thread_name","args":{{"name":"{}"}}}})", '\n',
        node + 2, name);
  }
  void slice(int node, std::string_view name, double start, double end, std::string_view args) {
    const Count from = nanoseconds(start);
    const Count span = nanoseconds(end) - from;
    fmt::format_to(std::back_inserter(text),
                   R"(,{}{{"ph":"X","pid":1,"tid":{},"name":"{}","ts":{}.{:03},"dur":{}.{:03}{}}})",
                   '\n', node + 2, name, from / 1000, from % 1000, span / 1000, span % 1000, args);
  }
  /// One end of an arrow, which binds to the slice around `time`.
  void flow(int node, bool sending, Count message, double time) {
    const Count at = nanoseconds(time);
    fmt::format_to(
        std::back_inserter(text),
        R"(,{}{{"ph":{},"pid":1,"tid":{},"cat":"message","name":"message","id":{},"ts":{}.{:03}}})",
        '\n', sending ? R"("s")" : R"("f","bp":"e")", node + 2, message + 1, at / 1000, at % 1000);
  }

  std::string text = R"({"displayTimeUnit":"ms","traceEvents":[)"
                     R"({"ph":"M","pid":1,"name":"process_name","args":{"name":"sparsecube"}})";
};

void write_phase_slices(PerfettoWriter& out, const sim::Trace& trace) {
  if (trace.segments.empty()) return;
  const std::vector<std::string> names = plain_phase_names(trace);
  const std::vector<sim::Segment>& segments = trace.segments[0];
  out.thread(-1, "phases of node 0");
  double start = 0;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    if (k + 1 < segments.size() && segments[k + 1].phase == segments[k].phase) continue;
    out.slice(-1, names[segments[k].phase], start, segments[k].end, "");
    start = segments[k].end;
  }
}

}  // namespace

std::string paje_trace(const sim::Trace& trace) {
  const std::vector<std::string> phases = plain_phase_names(trace);
  std::string text = paje_header;
  const auto out = std::back_inserter(text);
  double end = 0;
  for (int node = 0; node < length(trace.segments); ++node) {
    fmt::format_to(out, "4 0 n{0} N m node-{0}\n", node);
    if (!trace.segments[node].empty()) end = std::max(end, trace.segments[node].back().end);
  }
  for (const auto& [time, kind, node, value] : paje_events(trace)) {
    end = std::max(end, time);
    if (kind == PajeEvent::state) {
      fmt::format_to(out, "6 {:.12f} S n{} {}\n", time, node, value);
    } else if (kind == PajeEvent::phase) {
      fmt::format_to(out, "6 {:.12f} P n{} {}\n", time, node, phases[value]);
    } else {
      fmt::format_to(out, "{} {:.12f} L m {} n{} {}\n", kind == PajeEvent::send ? 7 : 8, time,
                     trace.messages[value].bytes, node, value);
    }
  }
  for (int node = 0; node < length(trace.segments); ++node) {
    fmt::format_to(out, "5 {:.12f} N n{}\n", end, node);
  }
  fmt::format_to(out, "5 {:.12f} M m\n", end);
  return text;
}

std::string perfetto_trace(const sim::Trace& trace) {
  PerfettoWriter out;
  write_phase_slices(out, trace);
  std::vector<std::array<bool, 2>> bound(trace.messages.size());  // by message, then by `sending`
  for (int node = 0; node < length(trace.segments); ++node) {
    out.thread(node, fmt::format("node {}", node));
    for (const sim::Segment& s : trace.segments[node]) {
      if (s.state == sim::State::idle) continue;
      if (s.state == sim::State::busy || s.message == sim::no_message) {
        out.slice(node, state_names[static_cast<int>(s.state)], s.start, s.end,
                  s.label < 0 ? "" : fmt::format(R"(,"args":{{"column":{}}})", s.label + 1));
        continue;
      }
      const sim::TracedMessage& message = trace.messages[s.message];
      const bool sending = message.source == node;
      out.slice(node, sending ? "send" : "receive", s.start, s.end,
                fmt::format(R"(,"args":{{"bytes":{}}})", message.bytes));
      if (!bound[s.message][sending]) out.flow(node, sending, s.message, (s.start + s.end) / 2);
      bound[s.message][sending] = true;
    }
  }
  // Where messages cost no processor time, an arrow needs an empty slice to hold on to.
  for (Count number = 0; number < static_cast<Count>(bound.size()); ++number) {
    const sim::TracedMessage& message = trace.messages[number];
    for (const bool sending : {true, false}) {
      if (bound[number][sending]) continue;
      const int node = sending ? message.source : message.destination;
      const double time = sending ? message.sent : message.received;
      out.slice(node, sending ? "send" : "receive", time, time, "");
      out.flow(node, sending, number, time);
    }
  }
  out.text += "\n]}\n";
  return std::move(out.text);
}

}  // namespace sparsecube::report
