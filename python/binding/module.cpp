// sparsecube._core, whose types are in python/sparsecube/_core.pyi.
#include <fmt/format.h>
#include <pybind11/stl.h>

#include "python/binding/coroutine_node.hpp"
#include "python/binding/policy.hpp"
#include "python/binding/rows.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/heuristics/answers.hpp"
#include "tools/report/report.hpp"
#include "tools/results/summaries.hpp"
#include "tools/study/evaluator.hpp"
#include "tools/study/study.hpp"

namespace sparsecube::python {
namespace {

using Texts = std::vector<std::string>;
using Priorities = std::optional<py::buffer>;

py::handle input_error, run_error;

void translate(std::exception_ptr thrown) {
  const auto raise = [](py::handle type, const std::string& message) {
    PyErr_SetObject(type.ptr(), decoded(text::printable(message)).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise(input_error, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    raise(input_error, error.path1().string() + ": " + error.code().message());
  } catch (const RunError& error) {
    raise(run_error, error.what());
  }
}

py::list all_decoded(const Texts& texts) {
  py::list all;
  for (const std::string& one : texts) all.append(decoded(text::printable(one)));
  return all;
}

/// Lets Python's other threads run meanwhile.
template <class Work>
auto unlocked(Work work) {
  const py::gil_scoped_release release;
  return work();
}

Plan plan(const Texts& scenarios, const std::string& document, const Texts& overrides,
          const std::string& data, bool allow_external, const std::string& arrays) {
  require_outside_worker();
  return unlocked([&] {
    return plan_study({.scenarios = scenarios,
                       .overrides = overrides,
                       .data = data,
                       .allow_external = allow_external,
                       .document = document,
                       .arrays = arrays});
  });
}

py::list warnings_of(const Plan& planned) {
  Texts all = planned.warnings;
  for (const PlannedRun& one : planned.runs) {
    all.insert(all.end(), one.problem->warnings.begin(), one.problem->warnings.end());
  }
  return all_decoded(all);
}

bool has_tasks(const Plan& planned) {
  return std::ranges::any_of(planned.runs, [](auto& one) { return one.settings.has("scheduler"); });
}

StudyResult run(const Plan& planned, const py::dict& functions, const std::string& out, int jobs,
                double timeout, const py::function& on_progress, const py::function& on_log) {
  SweepOptions options = options_for(functions, jobs, timeout);
  options.on_progress = [&](int done, int failed) {
    const py::gil_scoped_acquire lock;
    on_progress(done, failed);
  };
  options.on_log = [&](int number, const std::string& log) {
    const py::gil_scoped_acquire lock;
    on_log(number, decoded(text::printable(log)));
  };
  return unlocked([&] { return run_study(planned, options, out).results; });
}

py::list save(const StudyResult& study, const std::string& from, const std::string& out) {
  return all_decoded(unlocked([&] {
    copy_study(study, from, out);
    return report_study(out);
  }));
}

/// One mapping, or one in each row. A single row of priorities serves all.
std::vector<Mapping> checked_mappings(const ToPlace& wanted, const py::buffer& owners,
                                      const Priorities& priorities) try {
  const std::vector<py::ssize_t> shape = owners.request().shape;
  const std::vector<double> owner = entries_of<double>(owners);
  std::optional<std::vector<double>> priority;
  if (priorities) priority = entries_of<double>(*priorities);
  if (shape.size() == 1) return {checked_mapping(wanted, owner, priority)};

  const bool own_priorities = priorities && priorities->request().ndim == 2;
  if (own_priorities && priorities->request().shape != shape) {
    throw InputError("priority must have the shape of owner, or of one of its rows");
  }
  std::vector<Mapping> all;
  for (py::ssize_t k = 0; k < shape[0]; ++k) {
    const auto row = [&](const std::vector<double>& whole) {
      return std::span(whole).subspan(k * shape[1], shape[1]);
    };
    std::optional<std::span<const double>> theirs = priority;
    if (own_priorities) theirs = row(*priority);
    all.push_back(checked_mapping(wanted, row(owner), theirs, fmt::format("owner[{}]", k),
                                  own_priorities ? fmt::format("priority[{}]", k) : "priority"));
  }
  return all;
} catch (const RunError& error) {
  throw InputError(error.what());
}

std::unique_ptr<Evaluator> evaluator(const Plan& planned, const py::dict& functions, int jobs,
                                     double timeout) {
  const SweepOptions options = options_for(functions, jobs, timeout);
  return unlocked([&] { return std::make_unique<Evaluator>(planned, options); });
}

py::tuple mapping(const Evaluator& judge, const Plan& planned) {
  const Mapping found = unlocked([&] { return judge.mapping_of(planned); });
  return py::make_tuple(to_bytes(found.owner), to_bytes(found.priority));
}

py::bytes simulate(const Evaluator& judge, const py::buffer& owners, const Priorities& priorities) {
  require_outside_worker();
  const std::vector<Mapping> all = checked_mappings(judge.to_place(), owners, priorities);
  return to_bytes(unlocked([&] { return judge.simulate(all); }));
}

/// It keeps the interpreter's lock, which guards the model's storage.
py::bytes estimate(Evaluator& judge, const py::buffer& owners, const Priorities& priorities) {
  std::vector<double> times;
  for (const Mapping& one : checked_mappings(judge.to_place(), owners, priorities)) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    times.push_back(judge.estimate(one));
  }
  return to_bytes(times);
}

template <std::string (*Write)(const StudyResult&)>
py::str as_text(const StudyResult& study) {
  return decoded(Write(study));
}

void bind(py::module_& module) {
  add_rows();
  input_error = PyErr_NewException("sparsecube.InputError", PyExc_ValueError, nullptr);
  run_error = PyErr_NewException("sparsecube.RunError", PyExc_RuntimeError, nullptr);
  module.attr("InputError") = input_error;
  module.attr("RunError") = run_error;
  py::register_local_exception_translator(translate);

  module.def("version", version);
  module.def("look_for_resources_in", [](const std::string& path) { look_for_resources_in(path); });
  module.def("printable", [](const std::string& given) { return text::printable(given); });
  py::class_<Plan>(module, "Plan")
      .def(py::init(&plan))
      .def("runs", [](const Plan& planned) { return planned.runs.size(); })
      .def("has_tasks", has_tasks)
      .def("warnings", warnings_of);
  py::class_<StudyResult>(module, "Results")
      .def(py::init([](const std::string& folder) { return read_results(folder); }))
      .def("json", as_text<results_json>)
      .def("csv", as_text<results_csv>)
      .def("text", as_text<results_text>)
      .def("leaderboard_text", as_text<leaderboard_text>)
      .def("charts", as_text<report_sections>)
      .def("page", [](const StudyResult& study,
                      const std::string& folder) { return decoded(report_page(study, folder)); })
      .def("save", save);
  module.def("run", run);
  py::class_<Evaluator>(module, "Evaluator")
      .def(py::init(&evaluator), py::keep_alive<1, 3>())
      .def("question", [](Evaluator& judge) { return to_python(judge.question()); })
      .def("mapping", mapping)
      .def("simulate", simulate)
      .def("estimate", estimate);
  bind_nodes(module);
  bind_worker(module);
}

}  // namespace
}  // namespace sparsecube::python

PYBIND11_MODULE(_core, module) { sparsecube::python::bind(module); }
