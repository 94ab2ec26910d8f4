#include "tools/problems/files.hpp"
#include "tools/report/report.hpp"
#include "tools/report/trace/exports.hpp"
#include "tools/report/trace/stored_trace.hpp"

namespace sparsecube {

std::map<std::string, std::string> write_trace_files(const std::filesystem::path& folder,
                                                     const sim::Trace& trace,
                                                     const TracedFactor* factor) {
  std::map<std::string, std::string> names{
      {"trace", "trace.bin"}, {"paje", "trace.paje"}, {"perfetto", "perfetto.json"}};
  write_file(folder / names["trace"], report::encode_trace(trace, factor));
  write_file(folder / names["paje"], report::paje_trace(trace));
  write_file(folder / names["perfetto"], report::perfetto_trace(trace));
  return names;
}

}  // namespace sparsecube
