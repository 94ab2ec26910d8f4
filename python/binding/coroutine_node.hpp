#pragma once

#include <optional>

#include "algorithms/factor/aggregator.hpp"
#include "python/binding/interpreter.hpp"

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

/// A node's columns and their kernels, by the columns' numbers in the whole factor.
class CoroutineFactor {
 public:
  CoroutineFactor(CoroutineNode& node, LocalFactor& factor);

  const LocalFactor& factor() const { return factor_; }
  std::span<double> column(Index j) { return factor_.column(own(j)); }
  std::vector<double> update_to(Index j);
  void subtract(Index j, const std::vector<double>& update);
  void divide(Index j);

 private:
  Index own(Index j) const;

  CoroutineNode& node_;
  LocalFactor& factor_;
  Aggregator aggregator_;
  std::vector<std::vector<Aggregator::Source>> sources_;  ///< of each slot
  std::vector<bool> divided_;
  sim::Reservation memory_;
};

/// Adds Wait, Node and Factor.
void bind_nodes(py::module_& module);

}  // namespace sparsecube::python
