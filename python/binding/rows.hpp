#pragma once

#include "python/binding/interpreter.hpp"
#include "tools/heuristics/question.hpp"

namespace sparsecube::python {

/// Adds the rows "python" and "python-policy", which call the package's functions.
void add_rows();

/// As sparsecube.Problem takes it.
py::tuple to_python(const Question& question);

}  // namespace sparsecube::python
