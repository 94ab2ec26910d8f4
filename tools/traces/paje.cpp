#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <iterator>

#include "algorithms/sparse/matrix.hpp"
#include "tools/traces/exports.hpp"

namespace sparsecube {
namespace {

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

}  // namespace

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

}  // namespace sparsecube
