#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "sim/multicomputer.hpp"

namespace sparsecube::sim {

/// One node's clock, which puts every moment into the accounts and the trace. It may run ahead of
/// the engine's, except on a machine where forwarding can interrupt the processor.
class Timeline {
 public:
  /// `segments` is null if there is no trace. `catch_up` waits for the engine to reach a time, and
  /// is empty if the processor is never interrupted.
  Timeline(Record& record, std::vector<Segment>* segments, std::function<void(double)> catch_up)
      : record_(record), segments_(segments), catch_up_(std::move(catch_up)) {}

  double now() const { return clock_; }
  int phase();
  /// Just one node counts the call.
  void enter_phase(std::string_view name, bool counts_call);
  void leave_phase() { phase_ = -1; }
  void count_message(Count bytes, int hops);

  Index label() const { return marks_.empty() ? label_ : marks_.back().label; }
  /// Changes the label once `after` seconds of the next computation have passed.
  void relabel(double after, Index label);

  /// Uses the processor for `seconds`, plus whatever interrupts it.
  void spend(State state, double seconds, Count message = no_message);
  /// Waits until `time`, and for a forwarding that is under way then.
  void idle_until(double time, Count message = no_message);
  void interrupt(double start, double end) { interrupts_.push_back({start, end}); }

 private:
  struct Interrupt {
    double start, end;
  };
  struct Mark {
    double after;
    Index label;
  };

  void serve_interrupt();
  void advance(State state, double end, Count message);
  void trace_computation(double end);
  void trace(const Segment& segment);

  Record& record_;
  std::vector<Segment>* segments_;
  std::function<void(double)> catch_up_;
  std::deque<Interrupt> interrupts_;
  std::deque<Mark> marks_;
  double computed_ = 0;  ///< how much of the marked computation is in the trace
  double clock_ = 0;
  int phase_ = -1;
  Index label_ = no_label;
};

}  // namespace sparsecube::sim
