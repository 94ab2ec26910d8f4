#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/traces/trace_files.hpp"

namespace sparsecube {

/// A trace as read back from a run's folder. Without a factor, all but `trace` is empty.
struct StoredTrace {
  sim::Trace trace;
  Lists pattern;
  std::vector<Index> parent;
  std::vector<Index> owner;
  std::vector<Index> order;
  TracedTasks tasks;
};

/// The bytes of trace.bin, which docs/report.md describes.
std::string encode_trace(const sim::Trace& trace, const TracedFactor* factor);

/// Throws InputError unless the file is a whole trace whose every index is in range.
StoredTrace read_trace(const std::filesystem::path& path);

}  // namespace sparsecube
