#pragma once

#include "sim/errors.hpp"
#include "sim/inbox.hpp"
#include "sim/multicomputer.hpp"

namespace sparsecube {

/// A machine of one node with no clock, which only adds up what a program charges.
class LoneNode final : public sim::Node {
 public:
  LoneNode(const sim::Machine& machine, bool skips_arithmetic)
      : Node(0, 1, machine, skips_arithmetic) {}

  /// Since the last call, at the machine's prices.
  double charged() { return std::exchange(unspent_, 0); }

  void label(Index /*task*/) override {}
  void enter_phase(std::string_view /*name*/) override {}
  void send(int /*destination*/, sim::Tag tag, sim::Payload payload) override {
    inbox_.add({{0, tag, std::move(payload)}});
  }

 private:
  sim::Message take(const sim::Selection& selection) override {
    std::optional<sim::Letter> letter = inbox_.take(selection);
    if (!letter) throw RunError("a lone node waits for " + describe(selection));
    return std::move(letter->message);
  }
  bool peek(const sim::Selection& selection) override { return inbox_.has(selection); }

  sim::Inbox inbox_;
};

/// For preparing a program that a LoneNode will run.
class LoneComputer final : public sim::Multicomputer {
 public:
  LoneComputer() : Multicomputer({}, {}) {}

  std::vector<sim::Payload> run(const sim::NodeProgram& program) override {
    LoneNode node(machine_, false);
    return {program(node)};
  }
};

}  // namespace sparsecube
