#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

/// The way from a file on disk to text that a reader can scan: read, unpack, decode.
namespace sparsecube {

/// The contents of a file, and what messages call it.
struct Source {
  std::string name;
  std::string text;
};

/// The bytes as stored. Throws InputError if the file is unreadable or over the limit.
Source read_stored(const std::filesystem::path& path);

/// Undoes gzip, bzip2 and xz, and takes the problem out of a tar archive.
Source unpack(Source stored);

/// Whether `bytes` are a zip archive of NumPy's arrays, which is the only kind that unpack allows.
bool is_numpy_archive(std::string_view bytes);

/// These unpack the parts of binary formats, within the limits. A member has its own name.
std::vector<Source> zip_members(const Source& archive);
std::string inflate_zlib(const Source& stream);

/// What to do with text that is not Unicode. Reading it as Latin-1 suits files in which only
/// comments and labels can hold accents.
enum class CodePage { refuse, latin1 };

/// UTF-8 with "\n" line ends and no byte-order mark. Throws InputError for binary data.
Source decode(Source bytes, CodePage other);

/// All the way from a stored problem to its text. No-break spaces become plain ones.
Source problem_text(Source stored);

}  // namespace sparsecube
