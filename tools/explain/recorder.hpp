#pragma once

#include <deque>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "sim/observer.hpp"

namespace sparsecube::explain {

/// One thing that a node did: `send`, `wait`, `receive`, or what its program noted.
struct Step {
  std::string kind;
  int node = 0;
  double time = 0;  ///< when it was done; of a wait, when it began
  Index label = 0;
  Index message = -1;  ///< its place in `Recorder::messages`, for the first three kinds
  sim::Payload values;
};

struct RecordedMessage {
  sim::Message contents;
  int destination = 0;
  double sent = 0;
  Count bytes = 0;
  int hops = 0;
  double travel = 0;  ///< the seconds from the end of the send to its arrival
};

/// Is this process's observer for as long as it lives.
class Recorder final : public sim::Observer {
 public:
  explicit Recorder(int nodes);
  ~Recorder() override;

  /// In the order of their times, which count from the phase's start, and each after its causes.
  std::vector<Step> steps_of(const std::string& phase) const;
  const std::vector<RecordedMessage>& messages() const { return messages_; }

 private:
  using Conversation = std::tuple<int, int, sim::Channel, Index>;

  sim::Payload& mentioned(const sim::Node& node) override { return mentioned_[node.id()]; }
  void noted(sim::Node& node, std::string_view step) override;
  void sent(sim::Node& node, int destination, const sim::Message& message) override;
  void received(sim::Node& node, const sim::Message& message, double ready,
                double arrived) override;
  Step& add(std::string_view kind, int node, const sim::Moment& moment);

  std::map<std::string, std::vector<Step>> steps_;  ///< by phase
  std::vector<RecordedMessage> messages_;
  std::map<Conversation, std::deque<Index>> unreceived_;
  std::vector<sim::Payload> mentioned_;
  std::vector<double> latest_;  ///< the time of each node's last step
};

}  // namespace sparsecube::explain
