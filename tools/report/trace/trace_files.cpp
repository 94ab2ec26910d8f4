#include "tools/problems/files.hpp"
#include "tools/report/report.hpp"
#include "tools/report/trace/exports.hpp"
#include "tools/report/trace/stored_trace.hpp"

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
  write_file(folder / names["trace"], report::encode_trace(trace, factor));
  write_file(folder / names["paje"], report::paje_trace(trace));
  write_file(folder / names["perfetto"], report::perfetto_trace(trace, packed));
  return names;
}

}  // namespace sparsecube
