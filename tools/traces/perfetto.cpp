#include <fmt/format.h>

#include <array>
#include <cmath>
#include <iterator>
#include <optional>
#include <utility>

#include "algorithms/sparse/matrix.hpp"
#include "tools/traces/exports.hpp"
#include "tools/traces/gzip.hpp"

namespace sparsecube {
namespace {

constexpr std::array<const char*, 3> state_names{"busy", "overhead", "idle"};

/// Whole nanoseconds, so that neighbouring slices never overlap through rounding.
Count nanoseconds(double seconds) { return std::llround(seconds * 1e9); }

class PerfettoWriter {
 public:
  explicit PerfettoWriter(bool packed) {
    if (packed) gzip_.emplace();
  }
  void thread(int node, const std::string& name) {
    fmt::format_to(
        std::back_inserter(text_),
        R"(,{}{{"ph":"M","pid":1,"tid":{},"name":"thread_name","args":{{"name":"{}"}}}})", '\n',
        node + 2, name);
  }
  void slice(int node, std::string_view name, double start, double end, std::string_view args) {
    if (gzip_ && text_.size() > piece_bytes) gzip_->add(std::exchange(text_, ""));
    const Count from = nanoseconds(start);
    const Count span = nanoseconds(end) - from;
    fmt::format_to(std::back_inserter(text_),
                   R"(,{}{{"ph":"X","pid":1,"tid":{},"name":"{}","ts":{}.{:03},"dur":{}.{:03}{}}})",
                   '\n', node + 2, name, from / 1000, from % 1000, span / 1000, span % 1000, args);
  }
  /// One end of an arrow, which binds to the slice around `time`.
  void flow(int node, bool sending, Count message, double time) {
    const Count at = nanoseconds(time);
    fmt::format_to(
        std::back_inserter(text_),
        R"(,{}{{"ph":{},"pid":1,"tid":{},"cat":"message","name":"message","id":{},"ts":{}.{:03}}})",
        '\n', sending ? R"("s")" : R"("f","bp":"e")", node + 2, message + 1, at / 1000, at % 1000);
  }

  std::string finish() {
    text_ += "\n]}\n";
    if (!gzip_) return std::move(text_);
    gzip_->add(text_);
    return gzip_->finish();
  }

 private:
  static constexpr std::size_t piece_bytes = 1 << 16;

  std::optional<Gzip> gzip_;
  std::string text_ = R"({"displayTimeUnit":"ms","traceEvents":[)"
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

void write_work_slice(PerfettoWriter& out, int node, const sim::Segment& s,
                      const TracedTasks& tasks) {
  const Index column = tasks.column_of(s.phase, s.label);
  if (s.state == sim::State::busy && s.phase == tasks.phase && tasks.has(s.label)) {
    return out.slice(node, task_kind_names[static_cast<int>(tasks.kind[s.label])], s.start, s.end,
                     fmt::format(R"(,"args":{{"task":{},"column":{}}})", s.label, column + 1));
  }
  out.slice(node, state_names[static_cast<int>(s.state)], s.start, s.end,
            column < 0 ? "" : fmt::format(R"(,"args":{{"column":{}}})", column + 1));
}

}  // namespace

std::string perfetto_trace(const sim::Trace& trace, bool packed, const TracedTasks& tasks) {
  PerfettoWriter out(packed);
  write_phase_slices(out, trace);
  std::vector<std::array<bool, 2>> bound(trace.messages.size());  // by message, then by `sending`
  for (int node = 0; node < length(trace.segments); ++node) {
    out.thread(node, fmt::format("node {}", node));
    for (const sim::Segment& s : trace.segments[node]) {
      if (s.state == sim::State::idle) continue;
      if (s.state == sim::State::busy || s.message == sim::no_message) {
        write_work_slice(out, node, s, tasks);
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
      if (bound[number][sending] || (!sending && message.received == sim::never)) continue;
      const int node = sending ? message.source : message.destination;
      const double time = sending ? message.sent : message.received;
      out.slice(node, sending ? "send" : "receive", time, time, "");
      out.flow(node, sending, number, time);
    }
  }
  return out.finish();
}

}  // namespace sparsecube
