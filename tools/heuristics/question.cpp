#include "tools/heuristics/question.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"

namespace sparsecube {
namespace {

/// The routes take a number for each pair of nodes.
constexpr int most_nodes_with_routes = 1024;

Json costs_of(const sim::Machine& machine) {
  const sim::Prices& prices = machine.prices;
  return {{"dense_multiply_add", prices.dense_multiply_add},
          {"indexed_multiply_add", prices.indexed_multiply_add},
          {"divide", prices.divide},
          {"square_root", prices.square_root},
          {"index_step", prices.index_step},
          {"word_copy", prices.word_copy},
          {"loop_setup", prices.loop_setup},
          {"send_overhead", machine.send_overhead},
          {"receive_overhead", machine.receive_overhead},
          {"long_send_overhead", machine.long_send_overhead},
          {"long_receive_overhead", machine.long_receive_overhead},
          {"send_per_byte", machine.send_per_byte},
          {"receive_per_byte", machine.receive_per_byte},
          {"link_per_byte", machine.bandwidth > 0 ? 1 / machine.bandwidth : 0},
          {"hop_latency", machine.hop_latency},
          {"forward_overhead", machine.forward_overhead},
          {"poll_overhead", machine.poll_overhead}};
}

Json sizes_of(const sim::Machine& machine) {
  return {{"integer_bytes", machine.integer_bytes},
          {"real_bytes", machine.real_bytes},
          {"short_message_bytes", machine.short_message_bytes},
          {"packet_bytes", machine.packet_bytes}};
}

/// A row for each sender, with a figure of its route to each node.
template <class Number>
Json routes_of(const sim::Machine& machine, int nodes, Number sim::Route::*figure) {
  std::vector<std::vector<Number>> rows(nodes);
  for (int from = 0; from < nodes; ++from) {
    for (int to = 0; to < nodes; ++to) rows[from].push_back(machine.route(from, to).*figure);
  }
  return rows;
}

Json heading_for(const char* stage, int nodes, Count seed, const sim::Machine& machine) {
  Json heading{{"format", 1},
               {"stage", stage},
               {"nodes", nodes},
               {"seed", seed},
               {"hypercube", machine.hypercube},
               {"costs", costs_of(machine)},
               {"sizes", sizes_of(machine)}};
  for (int node = 0; node < nodes; ++node) heading["speeds"].push_back(machine.speed(node));
  if (nodes > most_nodes_with_routes) return heading;
  heading["distances"] = routes_of(machine, nodes, &sim::Route::hops);
  if (machine.hypercube) return heading;
  heading["latencies"] = routes_of(machine, nodes, &sim::Route::latency);
  heading["bandwidths"] = routes_of(machine, nodes, &sim::Route::bandwidth);
  return heading;
}

void add_pattern(Question& question, const Lists& pattern) {
  question.arrays["pointers"] = pattern.pointers;
  question.arrays["rows"].assign(pattern.indices.begin(), pattern.indices.end());
}

}  // namespace

std::string Question::text() const {
  std::string text = heading.substr(0, heading.size() - 1);
  for (const auto& [key, values] : arrays) {
    fmt::format_to(std::back_inserter(text), R"(,"{}":[{}])", key, fmt::join(values, ","));
  }
  return text + "}\n";
}

Question question_for(const MappingProblem& problem) {
  Question question{
      heading_for("mapping", problem.nodes(), problem.seed(), problem.machine()).dump()};
  for (Index j = 0; j < problem.columns(); ++j) {
    question.arrays["parent"].push_back(problem.parent()[j]);
    question.arrays["work"].push_back(problem.work(j));
    question.arrays["column_counts"].push_back(problem.pattern().size(j));
  }
  add_pattern(question, problem.pattern());
  return question;
}

Question question_for(const OrderingProblem& problem) {
  const sim::Multicomputer& computer = problem.computer;
  Question question{
      heading_for("ordering", computer.nodes(), problem.seed, computer.machine()).dump()};
  add_pattern(question, problem.graph);
  return question;
}

Question question_for(const SchedulingProblem& problem) {
  const TaskGraph& graph = problem.graph;
  Json heading = heading_for("schedule", problem.nodes, problem.seed, problem.machine);
  Json seconds = Json::array(), kinds = Json::array();
  for (Index task = 0; task < graph.tasks(); ++task) {
    seconds.push_back(problem.seconds(task));
    kinds.push_back(task_kind_names[static_cast<int>(graph.kind[task])]);
  }
  heading["seconds"] = std::move(seconds);
  heading["kind"] = std::move(kinds);

  Question question{heading.dump()};
  const auto add = [&](const char* key, const auto& values) {
    question.arrays[key].assign(values.begin(), values.end());
  };
  std::vector<Count> bytes;
  bytes.reserve(graph.datum.size());
  for (const Index datum : graph.datum) bytes.push_back(problem.bytes(datum));
  add("pointers", graph.predecessors.pointers);
  add("predecessors", graph.predecessors.indices);
  add("bytes", bytes);
  add("datum", graph.datum);
  add("tile", graph.tile);
  add("column", graph.column);
  return question;
}

}  // namespace sparsecube
