#pragma once

#include "python/binding/interpreter.hpp"
#include "tools/heuristics/question.hpp"

namespace sparsecube::python {

/// Adds the mapping, ordering, factorization and task "python", which call the package's functions.
void add_rows();

/// As sparsecube.Problem takes it.
py::tuple to_python(const Question& question);

}  // namespace sparsecube::python
