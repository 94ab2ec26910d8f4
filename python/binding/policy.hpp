#pragma once

#include "algorithms/schedule/policy.hpp"
#include "python/binding/interpreter.hpp"

namespace sparsecube::python {

/// One node's instance of the subclass of sparsecube.Policy that has this "label".
std::unique_ptr<Policy> make_python_policy(const Options& options);

/// Adds Worker.
void bind_worker(py::module_& module);

}  // namespace sparsecube::python
