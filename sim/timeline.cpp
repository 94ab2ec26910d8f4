#include "sim/timeline.hpp"

namespace sparsecube::sim {

int Timeline::phase() {
  if (phase_ < 0) {
    phase_ = record_.phase_index("program");
    record_.phases[phase_].calls = 1;
  }
  return phase_;
}

void Timeline::enter_phase(std::string_view name, bool counts_call) {
  phase_ = record_.phase_index(name);
  if (counts_call) ++record_.phases[phase_].calls;
}

void Timeline::count_message(Count bytes, int hops) {
  PhaseAccount& account = record_.phases[phase()];
  ++account.messages;
  account.bytes += bytes;
  account.hops += hops;
}

void Timeline::relabel(double after, Index label) {
  if (segments_) marks_.push_back({after, label});
}

void Timeline::spend(State state, double seconds, Count message) {
  while (catch_up_ && seconds > 0) {
    catch_up_(clock_ + seconds);
    if (interrupts_.empty() || interrupts_.front().start >= clock_ + seconds) break;
    const double until = std::max(clock_, interrupts_.front().start);
    seconds -= until - clock_;
    advance(state, until, message);
    serve_interrupt();
  }
  advance(state, clock_ + seconds, message);
  if (state == State::busy) {
    label_ = label();
    marks_.clear();
    computed_ = 0;
  }
}

void Timeline::idle_until(double time, Count message) {
  while (!interrupts_.empty() && interrupts_.front().start < std::max(time, clock_)) {
    advance(State::idle, interrupts_.front().start, message);
    serve_interrupt();
  }
  advance(State::idle, time, message);
}

void Timeline::serve_interrupt() {
  advance(State::overhead, interrupts_.front().end, no_message);
  interrupts_.pop_front();
}

void Timeline::advance(State state, double end, Count message) {
  if (end <= clock_) return;
  const int current = phase();
  PhaseAccount& account = record_.phases[current];
  (state == State::busy   ? account.busy
   : state == State::idle ? account.idle
                          : account.overhead) += end - clock_;
  if (segments_ && state == State::busy) {
    trace_computation(end);
  } else if (segments_) {
    trace({clock_, end, state, current, label_, message});
  }
  clock_ = end;
}

/// Labels only divide the trace. They never round the clock, so tracing changes no time.
void Timeline::trace_computation(double end) {
  double start = clock_;
  for (; !marks_.empty(); marks_.pop_front()) {
    const double change = std::max(start, clock_ + marks_.front().after - computed_);
    if (change >= end) break;
    trace({start, change, State::busy, phase_, label_});
    start = change;
    label_ = marks_.front().label;
  }
  trace({start, end, State::busy, phase_, label_});
  computed_ += end - clock_;
}

void Timeline::trace(const Segment& segment) {
  if (segment.end <= segment.start) return;
  if (!segments_->empty()) {
    Segment& last = segments_->back();
    if (last.state == segment.state && last.phase == segment.phase && last.label == segment.label &&
        last.message == segment.message) {
      last.end = segment.end;
      return;
    }
  }
  segments_->push_back(segment);
}

}  // namespace sparsecube::sim
