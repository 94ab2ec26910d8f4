#pragma once

#include "tools/reproduce/reproduce.hpp"

namespace sparsecube {

/// Reproduces the papers, or all shipped ones if none is named, and returns the exit status.
int command_reproduce(std::vector<std::string> names, reproduce::Request request);

}  // namespace sparsecube
