#pragma once

#include "algorithms/factor/factorization.hpp"
#include "tools/grade/student_program.hpp"

namespace sparsecube::grade {

/// A student's node program, made safe to time. In the sandbox, labs/recorder.py shows it the
/// factor's pattern and lists the calls that it makes on each node. The result makes those calls on
/// the simulated nodes, so the values, the charges and the clock stay out of the student's reach.
FactorStep recorded_factorization(const StudentProgram& recorder, const Layout& layout);

}  // namespace sparsecube::grade
