#include "tools/traces/trace_files.hpp"

#include "tools/problems/files.hpp"
#include "tools/traces/exports.hpp"
#include "tools/traces/stored_trace.hpp"

namespace sparsecube {

std::map<std::string, std::string> write_trace_files(const std::filesystem::path& folder,
                                                     const sim::Trace& trace,
                                                     const TracedFactor* factor) {
  constexpr std::size_t most_plain_segments = 500'000;  // about 70 MB of JSON
  std::size_t segments = 0;
  for (const auto& lane : trace.segments) segments += lane.size();
  const bool packed = segments > most_plain_segments;
  std::map<std::string, std::string> names{
      {"trace", "trace.bin"},
      {"paje", "trace.paje"},
      {"perfetto", packed ? "perfetto.json.gz" : "perfetto.json"}};
  write_file(folder / names["trace"], encode_trace(trace, factor));
  write_file(folder / names["paje"], paje_trace(trace));
  write_file(folder / names["perfetto"], perfetto_trace(trace, packed));
  return names;
}

}  // namespace sparsecube
