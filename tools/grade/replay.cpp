#include "tools/grade/replay.hpp"

#include <fmt/format.h>

#include <array>
#include <set>
#include <sstream>

#include "tools/heuristics/checked_factor.hpp"

namespace sparsecube::grade {
namespace {

enum class Verb { update_to, receive, add, send, subtract, divide };
constexpr std::array verb_names{"update_to", "receive", "add", "send", "subtract", "divide"};

/// Stands for any source, or for a message with no update in it.
constexpr Index left_open = -1;
constexpr Count most_bytes_a_call = 64;

/// One line of the recorder's output. The first three verbs each give an update, and a node's
/// updates are known by their number from zero.
struct Call {
  int line = 0;  ///< of the submission
  Verb verb{};
  std::array<Index, 3> operands{};
};
using Calls = std::vector<Call>;

/// Enough for every node to send a message about every column.
Count most_calls(const Layout& layout) { return 1000 + 8 * Count{layout.columns()} * layout.nodes; }

Question question_about(const Layout& layout) {
  Question question{
      fmt::format(R"({{"nodes":{},"most_calls":{}}})", layout.nodes, most_calls(layout))};
  question.arrays["owner"].assign(layout.mapping.owner.begin(), layout.mapping.owner.end());
  question.arrays["pointers"] = layout.pattern.pointers;
  question.arrays["rows"].assign(layout.pattern.indices.begin(), layout.pattern.indices.end());
  return question;
}

/// The submission shares a process with the recorder, so none of this is taken on trust.
std::vector<Calls> read_calls(const std::string& output, const Layout& layout) {
  std::vector<Calls> calls(layout.nodes);
  std::istringstream lines(output);
  Count count = 0;
  for (std::string line; std::getline(lines, line) && count < most_calls(layout) + 1; ++count) {
    if (line == "end") return calls;
    std::istringstream words(line);
    int node = 0;
    std::string verb;
    Call call;
    words >> node >> call.line >> verb >> call.operands[0] >> call.operands[1] >> call.operands[2];
    const auto known = std::ranges::find(verb_names, verb);
    if (!words || node < 0 || node >= layout.nodes || known == verb_names.end()) break;
    call.verb = static_cast<Verb>(known - verb_names.begin());
    calls[node].push_back(call);
  }
  throw RunError("its calls could not be recorded; define fan_in, and let it return");
}

/// The run's own check would notice these too, but could not say which call is missing.
void require_all_work(const Calls& calls, int node, const Layout& layout) {
  std::set<std::pair<Verb, Index>> made;
  for (const Call& call : calls) made.emplace(call.verb, call.operands[0]);
  for (Index k = 0; k < layout.columns(); ++k) {
    if (layout.owner(k) != node) continue;
    if (!made.contains({Verb::divide, k})) {
      throw RunError(
          fmt::format("node {} never calls divide({}), though it owns that column", node, k));
    }
    for (const Index j : layout.pattern[k]) {
      if (made.contains({Verb::update_to, j})) continue;
      throw RunError(fmt::format(
          "node {} never calls update_to({}), though its column {} updates that one", node, j, k));
    }
  }
}

class Replay {
 public:
  Replay(sim::Node& node, LocalFactor& factor)
      : node_(node), channel_(node.open_channel()), factor_(node, factor) {}

  void make(const Call& call) {
    const auto [first, second, third] = call.operands;
    switch (call.verb) {
      case Verb::update_to:
        return updates_.push_back(factor_.update_to(column(first)));
      case Verb::receive:
        return updates_.push_back(receive(first, second));
      case Verb::add:
        return updates_.push_back(factor_.sum(update(first), update(second)));
      case Verb::send:
        return node_.send(some_node(first), {channel_, second},
                          {.reals = third == left_open ? std::vector<double>() : update(third)});
      case Verb::subtract:
        return factor_.subtract(column(first), update(second));
      case Verb::divide:
        return factor_.divide(column(first));
    }
  }

 private:
  static Index below(Index end, Index number, const char* what) {
    if (number >= 0 && number < end) return number;
    throw InputError(fmt::format("there is no {} {}", what, number));
  }
  Index column(Index j) const { return below(factor_.factor().layout().columns(), j, "column"); }
  int some_node(Index number) const { return below(node_.nodes(), number, "node"); }
  const std::vector<double>& update(Index number) const {
    return updates_[below(length(updates_), number, "update")];
  }

  std::vector<double> receive(Index tag, Index source) {
    sim::Selection wanted{channel_, tag};
    if (source != left_open) wanted.source = some_node(source);
    return node_.receive_matching(wanted).payload.reals;
  }

  sim::Node& node_;
  sim::Channel channel_;
  CheckedFactor factor_;
  std::vector<std::vector<double>> updates_;
};

}  // namespace

FactorStep recorded_factorization(const StudentProgram& recorder, const Layout& layout) {
  std::vector<Calls> calls;
  recorder.ask(question_about(layout), most_bytes_a_call * most_calls(layout),
               [&](const std::string& output) { calls = read_calls(output, layout); });
  for (int node = 0; node < layout.nodes; ++node) require_all_work(calls[node], node, layout);
  return [calls = std::move(calls)](sim::Node& node, LocalFactor& factor) {
    Replay replay(node, factor);
    for (const Call& call : calls[node.id()]) {
      try {
        replay.make(call);
      } catch (const InputError& error) {
        throw RunError(fmt::format("line {}, on node {}: {}", call.line, node.id(), error.what()));
      }
    }
  };
}

}  // namespace sparsecube::grade
