#pragma once

#include "tools/study/backend.hpp"

namespace sparsecube {

/// The whole `sparsecube` program, for a `main` that has first added rows of its own to the tables.
/// Returns 0 if every run succeeded, 1 if one failed, and 2 for a bad command, scenario or file.
int run_command_line(int argc, char** argv, const Backend& backend = {});

}  // namespace sparsecube
