#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "sim/errors.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/text/extensions.hpp"
#include "tools/problems/text/lines.hpp"
#include "tools/problems/text/source.hpp"

namespace sparsecube {
namespace {

constexpr std::size_t piece_bytes = 1 << 16;
constexpr std::size_t trusted_bytes = 16'000'000;

/// Takes each unpacked piece, with the number of packed bytes used so far.
using PieceSink = std::function<void(std::string_view piece, double packed)>;
using Archive = std::unique_ptr<archive, decltype(&archive_read_free)>;

[[noreturn]] void fail_as_damaged(const Source& source, const char* cause) {
  throw InputError(fmt::format("{}: the packed data is damaged or cut short ({}); get it again",
                               source.name, quote(cause != nullptr ? cause : "early end")));
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

bool is_bzip2_or_xz(std::string_view bytes) {
  return (bytes.size() > 9 && bytes.starts_with("BZh") && bytes.substr(4, 6) == "1AY&SY") ||
         bytes.starts_with("\xFD\x37zXZ");
}

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

bool is_tar(std::string_view bytes) {
  return bytes.size() >= 512 && bytes.substr(257, 5) == "ustar" &&
         bytes.substr(0, 512).find('\0') != std::string_view::npos;
}

/// Through zlib, because libarchive does not verify the checksum of gzip.
void inflate_stream(const Source& source, const PieceSink& take) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + (is_gzip(source.text) ? 16 : 0)) != Z_OK)
    throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> release(&stream, inflateEnd);
  std::string piece(piece_bytes, '\0');
  std::string_view rest = source.text;
  while (true) {
    const std::size_t offered = std::min(rest.size(), piece_bytes);
    stream.next_in = reinterpret_cast<const Bytef*>(rest.data());
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = piece.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) fail_as_damaged(source, stream.msg);
    rest.remove_prefix(offered - stream.avail_in);
    take({piece.data(), piece.size() - stream.avail_out},
         static_cast<double>(source.text.size() - rest.size()));
    if (status != Z_STREAM_END) continue;
    if (!is_gzip(rest)) return;
    inflateReset(&stream);
  }
}

Archive open_archive(const Source& source) {
  Archive reader(archive_read_new(), archive_read_free);
  if (is_bzip2_or_xz(source.text)) {
    archive_read_support_filter_bzip2(reader.get());
    archive_read_support_filter_xz(reader.get());
    archive_read_support_format_raw(reader.get());
  } else if (is_zip(source.text)) {
    archive_read_support_format_zip_seekable(reader.get());
  } else {
    archive_read_support_format_tar(reader.get());
  }
  if (archive_read_open_memory(reader.get(), source.text.data(), source.text.size()) < 0) {
    fail_as_damaged(source, archive_error_string(reader.get()));
  }
  return reader;
}

/// Null at the end.
archive_entry* next_member(const Source& source, archive* reader) {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(reader, &entry);
  if (status == ARCHIVE_EOF) return nullptr;
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
    fail_as_damaged(source, archive_error_string(reader));
  }
  return entry;
}

void extract_current(const Source& source, archive* reader, const PieceSink& take) {
  std::string piece(piece_bytes, '\0');
  while (const auto size = archive_read_data(reader, piece.data(), piece.size())) {
    if (size < 0) fail_as_damaged(source, archive_error_string(reader));
    take({piece.data(), static_cast<std::size_t>(size)},
         static_cast<double>(archive_filter_bytes(reader, -1)));
  }
}

void extract_member(const Source& source, std::size_t position, const PieceSink& take) {
  const Archive reader = open_archive(source);
  for (std::size_t k = 0; k <= position; ++k) {
    if (next_member(source, reader.get()) == nullptr) fail_as_damaged(source, nullptr);
  }
  extract_current(source, reader.get(), take);
}

/// A large output is first counted and thrown away, so that one over the limits takes no memory.
std::string within_limits(const Source& source, const std::function<void(PieceSink)>& produce) {
  const std::string size_label = source.name + ": the unpacked size so far";
  const std::string ratio_label = source.name + ": the ratio of unpacked to packed size";
  std::string output;
  std::size_t total = 0;
  produce([&](std::string_view piece, double packed) {
    total += piece.size();
    require_within_limit("expanded_bytes", static_cast<double>(total), size_label);
    if (total <= trusted_bytes) {
      output += piece;
    } else {
      require_within_limit("expansion", static_cast<double>(total) / (packed + 1), ratio_label);
    }
  });
  if (total == output.size()) return output;
  output.clear();
  output.reserve(total);
  produce([&](std::string_view piece, double /*packed*/) { output += piece; });
  return output;
}

/// The collection keeps a matrix as NAME/NAME.mtx, beside notes and right-hand sides.
int promise_of(const std::filesystem::path& member) {
  const std::string name = member.filename().string();
  if (name.starts_with('.')) return 0;
  if (has_problem_extension(name, member.parent_path().filename().string())) return 3;
  return without_extensions(name) != name ? 2 : 1;
}

Source problem_in_tar(const Source& source) {
  const Archive reader = open_archive(source);
  std::vector<std::string> names;
  std::vector<int> promise;
  while (archive_entry* entry = next_member(source, reader.get())) {
    const char* const name = archive_entry_pathname(entry);
    names.emplace_back(name != nullptr ? name : "unnamed");
    promise.push_back(archive_entry_filetype(entry) == AE_IFREG ? promise_of(names.back()) : 0);
  }
  const auto best = std::max_element(promise.begin(), promise.end());
  if (best == promise.end() || *best == 0 || std::count(best, promise.end(), *best) > 1) {
    throw InputError(source.name + ": the archive does not hold exactly one problem; unpack it " +
                     "and name the file that you want");
  }
  const std::size_t position = best - promise.begin();
  const auto produce = [&](const PieceSink& take) { extract_member(source, position, take); };
  return {fmt::format("{} ({})", source.name, quote(names[position])),
          within_limits(source, produce)};
}

}  // namespace

Source unpack(Source stored) {
  // A .tar.gz has two layers, and a browser may have compressed it once more.
  for (int layer = 0; layer < 4; ++layer) {
    if (is_gzip(stored.text)) {
      stored.text = within_limits(stored, [&](const PieceSink& to) { inflate_stream(stored, to); });
    } else if (is_bzip2_or_xz(stored.text)) {
      stored.text =
          within_limits(stored, [&](const PieceSink& to) { extract_member(stored, 0, to); });
    } else if (is_tar(stored.text)) {
      stored = problem_in_tar(stored);
    }
  }
  if ((is_zip(stored.text) && !is_numpy_archive(stored.text)) ||
      stored.text.starts_with("\x28\xB5\x2F\xFD")) {
    throw InputError(stored.name + ": unknown format: zip and zstd files are not supported, " +
                     "but for SciPy's .npz; unpack it first");
  }
  return stored;
}

bool is_numpy_archive(std::string_view bytes) {
  constexpr std::size_t name_length_at = 26;
  constexpr std::size_t name_at = 30;
  return is_zip(bytes) && bytes.size() > name_at &&
         bytes.substr(name_at, static_cast<unsigned char>(bytes[name_length_at])).ends_with(".npy");
}

std::vector<Source> zip_members(const Source& archive) {
  std::vector<Source> members;
  std::vector<std::size_t> ends;
  const std::string all = within_limits(archive, [&](const PieceSink& take) {
    members.clear();
    ends = {0};
    const Archive reader = open_archive(archive);
    while (archive_entry* entry = next_member(archive, reader.get())) {
      const char* const name = archive_entry_pathname(entry);
      members.push_back({name != nullptr ? name : "unnamed"});
      ends.push_back(ends.back());
      extract_current(archive, reader.get(), [&](std::string_view piece, double /*packed*/) {
        ends.back() += piece.size();
        take(piece, static_cast<double>(archive.text.size()));
      });
    }
  });
  for (std::size_t k = 0; k < members.size(); ++k) {
    members[k].text = all.substr(ends[k], ends[k + 1] - ends[k]);
  }
  return members;
}

std::string inflate_zlib(const Source& stream) {
  return within_limits(stream, [&](const PieceSink& to) { inflate_stream(stream, to); });
}

}  // namespace sparsecube
