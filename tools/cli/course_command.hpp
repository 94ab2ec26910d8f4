#pragma once

#include "tools/course/course.hpp"

namespace sparsecube {

/// An empty `out` is results/course.
int command_course(CourseRequest request);

}  // namespace sparsecube
