#include "tools/explain/run_data.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tools/explain/coverage.hpp"
#include "tools/explain/recorder.hpp"
#include "tools/records/run_result.hpp"
#include "tools/sweep/execute.hpp"

namespace sparsecube::explain {
namespace {

Json lists_data(const Lists& lists) {
  Json data = Json::array();
  for (Index j = 0; j < lists.count(); ++j) {
    data.push_back(std::vector<Index>(lists[j].begin(), lists[j].end()));
  }
  return data;
}

/// For each column, the entries of the factor that its elimination is the first to make nonzero.
Json fill_data(const Layout& layout) {
  const Index n = layout.columns();
  std::vector<std::vector<bool>> nonzero(n, std::vector<bool>(n));
  for (Index k = 0; k < n; ++k) {
    for (const Index i : layout.graph[k]) nonzero[k][i] = true;
  }
  Json data = Json::array();
  for (Index j = 0; j < n; ++j) {
    Json& made = data.emplace_back(Json::array());
    for (const Index k : layout.pattern[j]) {
      for (const Index i : layout.pattern[j]) {
        if (i <= k || nonzero[k][i]) continue;
        nonzero[k][i] = true;
        made.push_back({i, k});
      }
    }
  }
  return data;
}

/// The matrix as the nodes get it: in the factor's pattern, with zeros where fill will come.
Json matrix_data(const Problem& problem, const Layout& layout) {
  const SparseMatrix lower = permute(cholesky_matrix(problem), layout.ordering.order).lower;
  Json data = Json::array();
  for (Index j = 0; j < layout.columns(); ++j) {
    std::vector<double> by_row(layout.columns());
    const double* value = lower.values_of(j).data();
    for (const Index i : lower.rows_of(j)) by_row[i] = *value++;
    std::vector<double> column{by_row[j]};
    for (const Index i : layout.pattern[j]) column.push_back(by_row[i]);
    data.push_back(column);
  }
  return data;
}

void add_values(Json& data, const sim::Payload& values) {
  data["integers"] = values.integers;
  data["reals"] = values.reals;
}

Json steps_data(const Recorder& recorder, const std::string& phase) {
  Json all = Json::array();
  for (const Step& step : recorder.steps_of(phase)) {
    Json data{{"kind", step.kind}, {"node", step.node}, {"time", step.time}, {"label", step.label}};
    if (step.message < 0) {
      add_values(data, step.values);
    } else {
      data["message"] = step.message;
    }
    all.push_back(std::move(data));
  }
  return all;
}

Json messages_data(const Recorder& recorder) {
  Json all = Json::array();
  for (const auto& [contents, destination, sent, bytes, hops, travel] : recorder.messages()) {
    Json data{{"from", contents.source},
              {"to", destination},
              {"collective", contents.tag.channel == sim::Channel::collectives},
              {"tag", contents.tag.index},
              {"bytes", bytes},
              {"hops", hops},
              {"travel", travel}};
    add_values(data, contents.payload);
    all.push_back(std::move(data));
  }
  return all;
}

Json phase_data(const Recorder& recorder, const RunResult& result, const std::string& name) {
  const PhaseResult phase = result.phases.has(name) ? result.phases.get(name) : PhaseResult();
  return {{"time", phase.time}, {"messages", phase.messages},
          {"busy", phase.busy}, {"overhead", phase.overhead},
          {"idle", phase.idle}, {"steps", steps_data(recorder, name)}};
}

Json choices_data(const PlannedRun& run) {
  Json data = Json::object();
  for (const auto& [key, written] : run.written) data[key] = label_of(written);
  return data;
}

Json check_data(const CheckResult& check) {
  const auto figure = [&](const char* name) { return number_of(check.figures.get(name)).value(); };
  return {{"residual", figure("residual")}, {"difference", figure("factor_difference")}};
}

}  // namespace

Json run_data(PlannedRun run) {
  run.settings.values.set("trace", true);
  Layout layout;
  const auto keep_layout = [&](const Layout& unmapped, const std::function<Mapping()>& map) {
    layout = unmapped;
    return layout.mapping = map();
  };
  const Settings& settings = run.settings;
  Recorder recorder(settings.nodes());
  const RunOutcome outcome =
      execute_run(run, {.lend = [&](AnalysisHooks& hooks) { hooks.reuse_mapping = keep_layout; }});
  const RunResult& result = outcome.result;
  if (result.error) return {{"error", *result.error}, {"badInput", outcome.bad_input}};

  Json data{{"choices", choices_data(run)},
            {"orderingSummary", orderings().at(settings.choice("ordering").name).summary},
            {"mappingSummary", mappings().at(settings.choice("mapping").name).summary},
            {"warnings", result.warnings},
            {"nodes", settings.nodes()},
            {"hypercube", run.platform->machine().hypercube},
            {"order", layout.ordering.order},
            {"graph", lists_data(layout.graph)},
            {"pattern", lists_data(layout.pattern)},
            {"fill", fill_data(layout)},
            {"parent", layout.parent},
            {"owner", layout.mapping.owner},
            {"matrix", matrix_data(*run.problem, layout)},
            {"messages", messages_data(recorder)},
            {"check", check_data(result.check.value())}};
  data["phases"]["ordering"] = phase_data(recorder, result, "ordering");
  for (const char* stage : {"factor", "forward", "backward"}) {
    data["programs"][stage] = program_name(settings, stage);
    data["phases"][stage] = phase_data(recorder, result, stage);
  }
  return data;
}

}  // namespace sparsecube::explain
