#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/multicomputer.hpp"
#include "sim/platform.hpp"

namespace sparsecube::test {

/// One of the shipped platforms, by name.
sim::Platform platform(const std::string& name, const sim::PlatformChanges& changes = {});

/// What a simulation returned, or the text of the exception that ended it.
struct Outcome {
  std::vector<double> figures;
  std::string error;
};

/// Calls `body` with a new simulator in a child process, since a process has only one SimGrid
/// engine. Assertions belong outside the body, on the figures that it returns.
Outcome try_simulation(const sim::Platform& platform, const sim::RunOptions& options,
                       const std::function<std::vector<double>(sim::Multicomputer&)>& body);

/// The same, but throws if the simulation fails.
std::vector<double> simulate(const sim::Platform& platform, const sim::RunOptions& options,
                             const std::function<std::vector<double>(sim::Multicomputer&)>& body);

}  // namespace sparsecube::test
