#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/common/text.hpp"
#include "tools/heuristics/answers.hpp"
#include "tools/heuristics/command.hpp"
#include "tools/heuristics/users_heuristics.hpp"

namespace sparsecube {
namespace {

/// Room for two arrays with every digit and generous indentation.
constexpr Count answer_bytes_per_column = 128;
constexpr Count answer_bytes_besides = 1 << 20;
constexpr std::size_t quoted_bytes = 60;
/// The routes take a number for each pair of nodes.
constexpr int most_nodes_with_routes = 1024;

/// A program's text as valid UTF-8 that cannot steer a terminal.
std::string printable(const std::string& bytes) {
  auto valid = Json::parse(Json(bytes).dump(-1, ' ', false, Json::error_handler_t::replace))
                   .get<std::string>();
  std::erase(valid, '\r');
  return text::printable(valid.erase(valid.find_last_not_of(" \n") + 1));
}

std::string beginning_of(const std::string& text) {
  const std::string line = text.substr(0, std::min(text.find('\n'), quoted_bytes));
  return printable(line) + (line.size() + 1 < text.size() ? "..." : "");
}

std::string described(const Json& value) {
  return value.is_structured() ? fmt::format("an {}", value.type_name())
                               : beginning_of(value.dump());
}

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

/// The object that a program reads. Its arrays are written straight out, as they may be long.
class Question {
 public:
  Question(const char* stage, int nodes, Count seed, const sim::Machine& machine)
      : text_(Json{{"format", 1},
                   {"stage", stage},
                   {"nodes", nodes},
                   {"seed", seed},
                   {"hypercube", machine.hypercube},
                   {"costs", costs_of(machine)},
                   {"sizes", sizes_of(machine)}}
                  .dump()) {
    text_ += '\n';
    std::vector<double> speeds(nodes);
    for (int node = 0; node < nodes; ++node) speeds[node] = machine.speed(node);
    add("speeds", speeds);
    if (nodes > most_nodes_with_routes) return;
    add_routes("distances", nodes, machine, &sim::Route::hops);
    if (machine.hypercube) return;
    add_routes("latencies", nodes, machine, &sim::Route::latency);
    add_routes("bandwidths", nodes, machine, &sim::Route::bandwidth);
  }

  template <class Value>
  void add(const char* key, const std::vector<Value>& values) {
    text_.resize(text_.size() - 2);
    fmt::format_to(std::back_inserter(text_), ",\"{}\":[{}]}}\n", key, fmt::join(values, ","));
  }

  const std::string& text() const { return text_; }

 private:
  /// A row for each sender, with a figure of its route to each node.
  template <class Number>
  void add_routes(const char* key, int nodes, const sim::Machine& machine,
                  Number sim::Route::*figure) {
    std::vector<std::string> rows(nodes);
    std::vector<Number> row(nodes);
    for (int from = 0; from < nodes; ++from) {
      for (int to = 0; to < nodes; ++to) row[to] = machine.route(from, to).*figure;
      rows[from] = fmt::format("[{}]", fmt::join(row, ","));
    }
    add(key, rows);
  }

  std::string text_;
};

/// The object that a program wrote.
class Answer {
 public:
  Answer(const std::string& output, const std::vector<std::string>& keys) {
    if (output.empty()) throw RunError("it wrote nothing to standard output");
    try {
      object_ = Json::parse(output);
    } catch (const Json::exception& error) {
      const std::string reason = error.what();
      throw RunError(fmt::format(
          "its output is not JSON ({}). It begins: {}\nPrint all but the answer to standard error",
          printable(reason.substr(reason.find(' ') + 1, 4 * quoted_bytes)), beginning_of(output)));
    }
    if (!object_.is_object() || !object_.contains(keys[0])) {
      throw RunError(fmt::format(R"(it must write an object such as {{"{}": [...]}}, but wrote {})",
                                 keys[0], beginning_of(output)));
    }
    for (const auto& item : object_.items()) {
      if (item.key() == "format" || std::count(keys.begin(), keys.end(), item.key()) > 0) continue;
      const std::string key = beginning_of(item.key());
      throw RunError(fmt::format(R"(it wrote the unknown key "{}"; {})", key, suggest(key, keys)));
    }
  }

  bool has(const std::string& key) const {
    return object_.contains(key) && !object_.at(key).is_null();
  }

  std::vector<double> numbers(const std::string& key) const {
    const Json& array = object_.at(key);
    if (!array.is_array()) {
      throw RunError(fmt::format("{} is {}, but must be an array", key, described(array)));
    }
    std::vector<double> values;
    for (const Json& entry : array) {
      if (!entry.is_number()) {
        throw RunError(fmt::format("{}[{}] is {}, but must be a number", key, values.size(),
                                   described(entry)));
      }
      values.push_back(entry.get<double>());
    }
    return values;
  }

 private:
  Json object_;
};

GivenArray answered(const std::string& key, std::span<const double> values) {
  return {values, key, [key](Index k) { return fmt::format("{}[{}]", key, k); }};
}

/// Runs the program and has `read` take its output. Any failure comes with its standard error.
void consult(const Options& options, const Question& question, Index columns,
             const std::function<void(const std::string&)>& read) {
  const Command command{.words = options.texts("command"),
                        .folder = options.has("folder") ? options.text("folder") : "",
                        .time_limit = options.number("time_limit"),
                        .output_limit = answer_bytes_besides + answer_bytes_per_column * columns};
  CommandOutcome outcome = run_command(command, question.text());
  if (outcome.failure.empty()) {
    try {
      return read(outcome.output);
    } catch (const RunError& error) {
      outcome.failure = fmt::format("gave a bad answer: {}", error.what());
    }
  }
  const std::string errors = printable(outcome.errors);
  throw RunError(fmt::format("the command {} {}{}{}", Json(command.words).dump(), outcome.failure,
                             errors.empty() ? "" : ". Its standard error:\n", errors));
}

}  // namespace

Mapping mapping_from_program(const MappingProblem& problem, const Options& options) {
  std::vector<Count> work(problem.columns());
  std::vector<Count> counts(problem.columns());
  for (Index j = 0; j < problem.columns(); ++j) {
    work[j] = problem.work(j);
    counts[j] = problem.pattern().size(j);
  }
  Question question("mapping", problem.nodes(), problem.seed(), problem.machine());
  question.add("parent", problem.parent());
  question.add("work", work);
  question.add("column_counts", counts);
  question.add("pointers", problem.pattern().pointers);
  question.add("rows", problem.pattern().indices);

  Mapping mapping;
  consult(options, question, problem.columns(), [&](const std::string& output) {
    const Answer answer(output, {"owner", "priority"});
    mapping.owner = checked_owners(answered("owner", answer.numbers("owner")), problem.columns(),
                                   problem.nodes());
    if (!answer.has("priority")) return;
    mapping.priority = answer.numbers("priority");
    require_entry_for_each_column(answered("priority", mapping.priority), problem.columns());
  });
  return mapping;
}

Ordering ordering_from_program(const OrderingProblem& problem, const Options& options) {
  Question question("ordering", problem.computer.nodes(), problem.seed, problem.computer.machine());
  question.add("pointers", problem.graph.pointers);
  question.add("rows", problem.graph.indices);

  Ordering ordering;
  consult(options, question, problem.graph.count(), [&](const std::string& output) {
    const Answer answer(output, {"order"});
    ordering.order =
        checked_order(answered("order", answer.numbers("order")), problem.graph.count(), 0);
  });
  return ordering;
}

}  // namespace sparsecube
