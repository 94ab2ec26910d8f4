// The parsers of scenarios, published tables and stored traces.
#include <sys/mman.h>
#include <unistd.h>

#include "tests/fuzz/target.hpp"
#include "tools/problems/limits.hpp"
#include "tools/scenario/published.hpp"
#include "tools/scenario/scenario.hpp"
#include "tools/traces/stored_trace.hpp"

namespace sparsecube::fuzz {
namespace {

/// What follows a zero byte is given as --set.
void scenario(const std::string& bytes) {
  const std::size_t end = bytes.find('\0');
  std::vector<std::string> overrides;
  if (end != std::string::npos) overrides.push_back(bytes.substr(end + 1));
  const Scenario parsed = parse_scenario(bytes.substr(0, end), "input.json", overrides);
  require(!parsed.runs.empty() && length(parsed.runs) <= limit("runs"),
          "runs are within the limit");
  for (const WrittenSettings& run : parsed.runs) require(run.has("task"), "a run has a task");
}

void published(const std::string& bytes) { const PublishedTable table(bytes, "input.csv"); }

void trace(const std::string& bytes) {
  static const int file = memfd_create("trace", 0);
  const auto size = static_cast<ssize_t>(bytes.size());
  require(ftruncate(file, 0) == 0 && pwrite(file, bytes.data(), size, 0) == size,
          "bytes are stored");
  const StoredTrace stored = read_trace("/proc/self/fd/" + std::to_string(file));
  require(!stored.trace.segments.empty(), "a trace has a node");
}

}  // namespace

std::map<std::string, Target> targets() {
  return {{"scenario", scenario}, {"published", published}, {"trace", trace}};
}

}  // namespace sparsecube::fuzz
