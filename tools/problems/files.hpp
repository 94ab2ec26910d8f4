#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sparsecube {

/// A user's text file as UTF-8 with "\n" line ends: unpacked if compressed, decoded from UTF-16,
/// and without a byte-order mark. Throws InputError if it is unreadable or over the limits.
std::string read_text(const std::filesystem::path& path);

/// Writes all of `contents` or leaves `path` as it was, and creates its folder if needed. Throws
/// InputError with the file's name and the system's reason, such as a full disk.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// In hexadecimal.
std::string sha256(std::string_view bytes);
std::string file_sha256(const std::filesystem::path& path);

}  // namespace sparsecube
