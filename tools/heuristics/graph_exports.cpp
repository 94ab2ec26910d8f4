#include "tools/heuristics/graph_exports.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iterator>

#include "tools/common/resources.hpp"

namespace sparsecube {
namespace {

/// By kind: lighter shades of the report's colours.
constexpr std::array kind_fills{"#cfebf8", "#f2b8aa", "#b3d9bf", "#d9d4f2"};
/// WfFormat wants dates, and no result may depend on the day.
constexpr const char* no_date = "1970-01-01T00:00:00+00:00";

const char* kind_name(const TaskGraph& graph, Index task) {
  return task_kind_names[static_cast<int>(graph.kind[task])];
}

/// A JSON array of the names of some tasks or data.
std::string names_of(const char* stem, std::span<const Index> numbers) {
  std::string names = "[";
  for (const Index number : numbers) {
    fmt::format_to(std::back_inserter(names), R"({}"{}_{}")", names.size() > 1 ? "," : "", stem,
                   number);
  }
  return names + "]";
}

/// For each datum, the task that makes it, or -1 if no task needs it.
std::vector<Index> producers_in(const TaskGraph& graph) {
  std::vector<Index> producer(graph.reals.size(), -1);
  for (std::size_t edge = 0; edge < graph.datum.size(); ++edge) {
    producer[graph.datum[edge]] = graph.predecessors.indices[edge];
  }
  return producer;
}

}  // namespace

std::string graphviz_text(const SchedulingProblem& problem, const Schedule& schedule) {
  const TaskGraph& graph = problem.graph;
  std::string text =
      "digraph tasks {\n  node [shape=box, style=\"rounded,filled\", fontname=\"sans-serif\"];\n";
  const auto out = std::back_inserter(text);
  for (Index task = 0; task < graph.tasks(); ++task) {
    fmt::format_to(out,
                   R"(  {0} [label="{1} {0}\n{2:.3g} ms, node {3}", fillcolor="{4}", kind="{1}", )"
                   R"(seconds="{5}", owner={3}];)"
                   "\n",
                   task, kind_name(graph, task), 1e3 * problem.seconds(task), schedule.owner[task],
                   kind_fills[static_cast<int>(graph.kind[task])], problem.seconds(task));
    for (Index k = 0; k < graph.predecessors.size(task); ++k) {
      const Index from = graph.predecessors[task][k];
      fmt::format_to(out, "  {} -> {} [bytes={}{}];\n", from, task,
                     problem.bytes(graph.inputs(task)[k]),
                     schedule.owner[from] == schedule.owner[task] ? "" : ", style=dashed");
    }
  }
  return text + "}\n";
}

std::string wfformat_text(const SchedulingProblem& problem, double makespan) {
  const TaskGraph& graph = problem.graph;
  const Lists successors = transpose(graph.predecessors, graph.tasks());
  const std::vector<Index> producer = producers_in(graph);
  const Lists outputs = group_by(producer, graph.tasks());
  std::vector<std::string> tasks, files, times;
  for (Index task = 0; task < graph.tasks(); ++task) {
    const char* kind = kind_name(graph, task);
    tasks.push_back(fmt::format(
        R"({{"name":"{}","id":"task_{}","parents":{},"children":{},"inputFiles":{},)"
        R"("outputFiles":{}}})",
        kind, task, names_of("task", graph.predecessors[task]), names_of("task", successors[task]),
        names_of("datum", graph.inputs(task)), names_of("datum", outputs[task])));
    times.push_back(fmt::format(
        R"({{"id":"task_{}","runtimeInSeconds":{},"coreCount":1,"command":{{"program":"{}"}}}})",
        task, problem.seconds(task), kind));
  }
  for (Index datum = 0; datum < length(producer); ++datum) {
    if (producer[datum] < 0) continue;
    files.push_back(
        fmt::format(R"({{"id":"datum_{}","sizeInBytes":{}}})", datum, problem.bytes(datum)));
  }
  return fmt::format(R"({{"name":"sparse-cholesky","schemaVersion":"1.5","createdAt":"{0}",
"description":"A simulated sparse Cholesky factorization. Runtimes are for a node of speed 1.",
"runtimeSystem":{{"name":"sparsecube","version":"{1}"}},
"workflow":{{"specification":{{"tasks":[
{2}],"files":[
{3}]}},"execution":{{"makespanInSeconds":{4},"executedAt":"{0}","tasks":[
{5}]}}}}}}
)",
                     no_date, version(), fmt::join(tasks, ",\n"), fmt::join(files, ",\n"), makespan,
                     fmt::join(times, ",\n"));
}

}  // namespace sparsecube
