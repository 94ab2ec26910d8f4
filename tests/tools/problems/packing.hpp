#pragma once

#include <archive.h>
#include <archive_entry.h>

#include <string>
#include <utility>
#include <vector>

namespace sparsecube::test {

using Members = std::vector<std::pair<std::string, std::string>>;

/// `format` is "raw", "ustar" or "zip", and `filter` is "none", "gzip", "bzip2" or "xz".
inline std::string packed(const char* format, const char* filter, const Members& members) {
  std::string bytes(1 << 20, '\0');
  std::size_t used = 0;
  archive* const writer = archive_write_new();
  archive_write_set_format_by_name(writer, format);
  if (filter != std::string("none")) archive_write_add_filter_by_name(writer, filter);
  archive_write_open_memory(writer, bytes.data(), bytes.size(), &used);
  for (const auto& [name, contents] : members) {
    archive_entry* const entry = archive_entry_new();
    archive_entry_set_pathname(entry, name.c_str());
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, static_cast<la_int64_t>(contents.size()));
    archive_write_header(writer, entry);
    archive_write_data(writer, contents.data(), contents.size());
    archive_entry_free(entry);
  }
  archive_write_free(writer);
  return bytes.substr(0, used);
}

inline std::string compressed(const char* filter, const std::string& contents) {
  return packed("raw", filter, {{"data", contents}});
}

}  // namespace sparsecube::test
