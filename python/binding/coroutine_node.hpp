#pragma once

#include <optional>

#include "python/binding/interpreter.hpp"
#include "tools/heuristics/checked_factor.hpp"

namespace sparsecube::python {

/// What a coroutine yields: a step that may wait, and whose value it is resumed with.
struct Wait {
  std::function<py::object(sim::Node&)> step;
};

/// The node that a coroutine sees. A real one may switch stacks even to send, which Python's frames
/// would not survive. So this one takes notes, and they are carried out between two resumptions.
class CoroutineNode final : public sim::Node {
 public:
  explicit CoroutineNode(sim::Node& real);

  /// Runs the coroutine to its end.
  void run(const py::object& coroutine);

  void label(Index task) override;
  void send(int destination, sim::Tag tag, sim::Payload payload) override;
  sim::Channel channel() const { return channel_; }

 private:
  void enter_phase(std::string_view name) override;
  sim::Message take(const sim::Selection& selection) override;
  bool peek(const sim::Selection& selection) override;

  void note_charges();
  void carry_out_notes();

  sim::Node& real_;
  sim::Channel channel_;
  std::vector<std::function<void()>> notes_;
  sim::Work noted_;
};

/// Adds Wait, Node and Factor.
void bind_nodes(py::module_& module);

}  // namespace sparsecube::python
