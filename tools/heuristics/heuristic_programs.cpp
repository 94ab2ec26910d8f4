#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/heuristics/answers.hpp"
#include "tools/heuristics/command.hpp"
#include "tools/heuristics/question.hpp"
#include "tools/heuristics/users_heuristics.hpp"

namespace sparsecube {
namespace {

/// Room for two arrays with every digit and generous indentation.
constexpr Count answer_bytes_per_column = 128;
constexpr Count answer_bytes_besides = 1 << 20;
constexpr std::size_t quoted_bytes = 60;

std::string beginning_of(const std::string& text) {
  const std::string line = text.substr(0, std::min(text.find('\n'), quoted_bytes));
  return printable_output(line) + (line.size() + 1 < text.size() ? "..." : "");
}

std::string described(const Json& value) {
  return value.is_structured() ? fmt::format("an {}", value.type_name())
                               : beginning_of(value.dump());
}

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
          printable_output(reason.substr(reason.find(' ') + 1, 4 * quoted_bytes)),
          beginning_of(output)));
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

/// Runs the program and has `read` take its output. Any failure comes with its standard error.
void consult(const Options& options, const Question& question, Index columns,
             const std::function<void(const std::string&)>& read) {
  const Command command{.words = options.texts("command"),
                        .folder = options.has("folder") ? options.text("folder") : "",
                        .time_limit = options.number("time_limit"),
                        .output_limit = most_answer_bytes(columns)};
  CommandOutcome outcome = run_command(command, question.text());
  if (outcome.failure.empty()) {
    try {
      return read(outcome.output);
    } catch (const RunError& error) {
      outcome.failure = fmt::format("gave a bad answer: {}", error.what());
    }
  }
  const std::string errors = printable_output(outcome.errors);
  throw RunError(fmt::format("the command {} {}{}{}", Json(command.words).dump(), outcome.failure,
                             errors.empty() ? "" : ". Its standard error:\n", errors));
}

}  // namespace

Count most_answer_bytes(Index entries) {
  return answer_bytes_besides + answer_bytes_per_column * entries;
}

Mapping mapping_in(const std::string& output, const ToPlace& wanted) {
  const Answer answer(output, {"owner", "priority"});
  const std::vector<double> owner = answer.numbers("owner");
  return answer.has("priority") ? checked_mapping(wanted, owner, answer.numbers("priority"))
                                : checked_mapping(wanted, owner, {});
}

Ordering ordering_in(const std::string& output, const OrderingProblem& problem) {
  const Answer answer(output, {"order"});
  return {checked_order(answered("order", answer.numbers("order")), problem.graph.count(), 0)};
}

Mapping mapping_from_program(const MappingProblem& problem, const Options& options) {
  Mapping mapping;
  consult(options, question_for(problem), problem.columns(),
          [&](const std::string& output) { mapping = mapping_in(output, problem); });
  return mapping;
}

Schedule schedule_from_program(const SchedulingProblem& problem, const Options& options) {
  Schedule schedule;
  consult(options, question_for(problem), problem.tasks(),
          [&](const std::string& output) { schedule = as_schedule(mapping_in(output, problem)); });
  return schedule;
}

Ordering ordering_from_program(const OrderingProblem& problem, const Options& options) {
  Ordering ordering;
  consult(options, question_for(problem), problem.graph.count(),
          [&](const std::string& output) { ordering = ordering_in(output, problem); });
  return ordering;
}

}  // namespace sparsecube
