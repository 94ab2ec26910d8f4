#include <fmt/format.h>

#include "tools/problems/data/catalogue.hpp"
#include "tools/problems/data/download.hpp"
#include "tools/problems/data/fingerprint.hpp"
#include "tools/problems/data/lookup.hpp"
#include "tools/problems/data_sets.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/formats/formats.hpp"

namespace sparsecube {
namespace {

/// After so many failures in a row, the network or the server is taken to be down.
constexpr int failures_to_give_up = 3;

std::vector<CatalogueEntry> entries_named(const std::string& what) {
  std::vector<CatalogueEntry> entries;
  std::vector<std::string> names{"all"};
  for (const DataSet& set : data_sets()) names.push_back(set.name);
  for (const CatalogueEntry& entry : catalogue()) {
    if (is_any_of(what, {"all", entry.set, entry.full_name()})) entries.push_back(entry);
    if (what.starts_with(std::string(entry.set) + "/")) names.push_back(entry.full_name());
  }
  if (!entries.empty()) return entries;
  throw InputError(
      fmt::format("unknown data set or problem \"{}\"; {}", what, suggest(what, names)));
}

void verify_matrix(const CatalogueEntry& entry, const Source& source) {
  Warnings unused;
  const MatrixOrProgram contents = read_text_format(problem_text(source), unused);
  const auto* const stored = std::get_if<StoredMatrix>(&contents);
  if (stored == nullptr) throw RunError(source.name + " holds a program, but should hold a matrix");
  const auto [found, digest] = fingerprint_of(*stored);
  const ProblemSize& size = entry.size;
  if (found.rows != size.rows || found.columns != size.columns || found.nonzeros != size.nonzeros) {
    throw RunError(fmt::format("{} is {} by {} with {} nonzeros, but should be {} by {} with {}",
                               source.name, found.rows, found.columns, found.nonzeros, size.rows,
                               size.columns, size.nonzeros));
  }
  if (digest == entry.checksum) return;
  throw RunError(
      fmt::format("{} holds another matrix than {}: the checksum (SHA-256 digest) of its entries "
                  "is {}, but should be {}",
                  source.name, entry.full_name(), digest, entry.checksum));
}

/// Throws RunError unless `source` is the entry's problem.
void verify(const CatalogueEntry& entry, const Source& source) {
  if (!entry.is_archive()) {
    if (sha256(source.text) == entry.checksum) return;
    throw RunError(fmt::format("{} has the wrong checksum: its SHA-256 is {}, but should be {}",
                               source.name, sha256(source.text), entry.checksum));
  }
  try {
    verify_matrix(entry, source);
  } catch (const InputError& error) {
    throw RunError(error.what());
  }
}

/// Returns what was done.
std::string fetch_entry(const CatalogueEntry& entry, const FetchRequest& request) {
  const auto folder = request.destination.empty() ? data_cache() : request.destination;
  const auto path = folder / entry.file_name();
  const auto present = with_any_extension(folder / entry.full_name());
  if (present && *present != path) return "kept " + present->string() + ", which is another copy";
  if (present) {
    try {
      verify(entry, read_stored(path));
      return "already in " + path.string();
    } catch (const RunError&) {
      // A damaged copy stays until a good one replaces it.
    }
  }
  const std::string& mirror = request.mirror;
  const std::string url = mirror.empty()
                              ? entry.url()
                              : mirror + (mirror.ends_with('/') ? "" : "/") + entry.file_name();
  const Source source{url, download(url)};
  verify(entry, source);
  write_file(path, source.text);
  return (present ? "replaced the damaged " : "fetched into ") + path.string();
}

}  // namespace

void fetch_data(const FetchRequest& request) {
  const std::vector<CatalogueEntry> entries = entries_named(request.what);
  std::size_t present = 0;
  int failures_in_a_row = 0;
  std::string first_failure;
  for (const CatalogueEntry& entry : entries) {
    std::string outcome;
    try {
      outcome = fetch_entry(entry, request);
      ++present;
      failures_in_a_row = 0;
    } catch (const RunError& error) {
      outcome = error.what();
      if (first_failure.empty()) first_failure = outcome;
      ++failures_in_a_row;
    }
    if (request.report) request.report(entry.full_name() + ": " + outcome);
    if (failures_in_a_row == failures_to_give_up) break;
  }
  if (present == entries.size()) return;
  throw RunError(fmt::format("{} of {} files of {} were not fetched: {}", entries.size() - present,
                             entries.size(), request.what, first_failure));
}

}  // namespace sparsecube
