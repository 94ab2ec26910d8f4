#include "tools/report/report.hpp"

#include "tools/problems/files.hpp"

namespace sparsecube {

ReportOutcome write_report(const std::filesystem::path& folder) {
  std::string page = "<!doctype html><meta charset=utf-8><title>sparsecube</title><pre>";
  for (const char c : read_text(folder / "results.json")) {
    page += c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c);
  }
  write_file(folder / "report.html", page + "</pre>\n");
  return {.files = {"report.html"}};
}

}  // namespace sparsecube
