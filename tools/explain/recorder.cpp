#include "tools/explain/recorder.hpp"

#include <algorithm>

namespace sparsecube::explain {

Recorder::Recorder(int nodes) : mentioned_(nodes), latest_(nodes) { sim::observer = this; }

Recorder::~Recorder() { sim::observer = nullptr; }

std::vector<Step> Recorder::steps_of(const std::string& phase) const {
  if (!steps_.contains(phase)) return {};
  // Nodes run ahead of each other on the host, but never receive what has not been sent.
  std::vector<Step> steps = steps_.at(phase);
  std::ranges::stable_sort(steps, {}, &Step::time);
  const double start = steps.front().time;
  std::erase_if(steps, [](const Step& step) { return step.kind == "enter"; });
  for (Step& step : steps) step.time -= start;
  return steps;
}

Step& Recorder::add(std::string_view kind, int node, const sim::Moment& moment) {
  latest_[node] = std::max(latest_[node], moment.time);  // Rounding must not reorder its steps.
  return steps_[std::string(moment.phase)].emplace_back(
      Step{std::string(kind), node, latest_[node], moment.label});
}

void Recorder::noted(sim::Node& node, std::string_view step) {
  sim::Payload values = std::exchange(mentioned_[node.id()], {});
  if (step == "update" && values.reals.empty()) return;
  add(step, node.id(), sim::moment_of(node)).values = std::move(values);
}

void Recorder::sent(sim::Node& node, int destination, const sim::Message& message) {
  const auto number = static_cast<Index>(messages_.size());
  const sim::Moment now = sim::moment_of(node);
  messages_.push_back({message, destination, now.time, node.machine().bytes_of(message.payload),
                       node.machine().hops(node.id(), destination)});
  unreceived_[{node.id(), destination, message.tag.channel, message.tag.index}].push_back(number);
  add("send", node.id(), now).message = number;
}

void Recorder::received(sim::Node& node, const sim::Message& message, double ready,
                        double arrived) {
  std::deque<Index>& alike =
      unreceived_.at({message.source, node.id(), message.tag.channel, message.tag.index});
  const Index number = alike.front();
  alike.pop_front();
  messages_[number].travel = arrived - messages_[number].sent;
  const sim::Moment now = sim::moment_of(node);
  if (arrived > ready) add("wait", node.id(), {ready, now.phase, now.label}).message = number;
  add("receive", node.id(), now).message = number;
}

}  // namespace sparsecube::explain
