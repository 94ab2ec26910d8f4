#include "python/binding/interpreter.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "sim/simgrid/engine.hpp"

namespace sparsecube::python {
namespace {

/// Set only in a worker.
py::handle functions_of_worker;

void flush_streams() {
  for (const char* name : {"stdout", "stderr"}) {
    PyObject* stream = PySys_GetObject(name);
    if (stream != nullptr) Py_XDECREF(PyObject_CallMethod(stream, "flush", nullptr));
    PyErr_Clear();
  }
}

/// A policy is made only once the nodes run, which is too late to ask for their stacks.
bool has_policy(py::handle functions) {
  for (const py::handle name : functions) {
    if (name[py::int_(0)].cast<std::string>() == "policy") return true;
  }
  return false;
}

/// A worker keeps the interpreter's lock until it exits, since it has no other thread.
int fork_interpreter(py::handle functions) {
  const PyGILState_STATE state = PyGILState_Ensure();
  if (py::len(functions) > 0) flush_streams();  // Or the worker would write it all again.
  PyOS_BeforeFork();
  const pid_t child = fork();
  const int reason = errno;
  if (child == 0) {
    PyOS_AfterFork_Child();
    functions_of_worker = functions;
    if (has_policy(functions)) sim::Engine::set_stack_kilobytes(stack_kilobytes);
    return 0;
  }
  PyOS_AfterFork_Parent();
  PyGILState_Release(state);
  errno = reason;
  return child;
}

}  // namespace

SweepOptions options_for(py::handle functions, int jobs, double timeout) {
  SweepOptions options{.jobs = jobs, .timeout = timeout};
  options.fork = [functions] { return fork_interpreter(functions); };
  options.should_stop = [] {
    const py::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    return false;
  };
  return options;
}

void require_outside_worker() {
  if (!functions_of_worker) return;
  throw InputError(
      "a function inside a run cannot simulate. It may call estimate on an Evaluator that was made "
      "before; or find the owners first, and pass them as the mapping");
}

py::object function_named(const std::string& key, const std::string& label) {
  const py::tuple name = py::make_tuple(key, decoded(label));
  if (!functions_of_worker.contains(name)) {
    throw RunError(fmt::format(R"(the {} "python" stands for a function; pass one)", key));
  }
  return functions_of_worker[name];
}

void as_user_code(const std::string& who, const std::function<void()>& action) {
  std::string failure;
  try {
    action();
  } catch (const py::error_already_set& error) {
    const py::object describe = py::module_::import("sparsecube._request").attr("describe");
    failure = who + describe(error.value(), error.trace()).cast<std::string>();
  }
  flush_streams();
  if (!failure.empty()) throw RunError(failure);
}

py::str decoded(std::string_view text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

}  // namespace sparsecube::python
