#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

#include "sim/errors.hpp"
#include "tools/problems/text/source.hpp"

namespace sparsecube {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::size_t width = 2;
  bool big_endian = false;
};

/// From the byte-order mark, or else from the zero bytes of a leading ASCII character.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return {};
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return WideEncoding{};
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) {
    return WideEncoding{2, true};
  }
  return {};
}

void append_utf8(std::string& text, std::uint32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const std::uint32_t lead = more == 0 ? 0 : 0xFF80U >> more;
  text += static_cast<char>(lead | code >> (6 * more));
  for (unsigned k = more; k > 0; --k) text += static_cast<char>(0x80 | (code >> (6 * k - 6) & 63));
}

bool is_character(std::uint32_t code) {
  return code < 0xD800 || (code > 0xDFFF && code < 0x110000);
}

[[noreturn]] void fail_at_byte(const Source& source, std::size_t place, std::string_view message) {
  const std::string_view before = std::string_view(source.text).substr(0, place);
  throw InputError(fmt::format("{}, line {}: {}", source.name,
                               1 + std::count(before.begin(), before.end(), '\n'), message));
}

std::string from_wide(const Source& source, WideEncoding encoding) {
  const std::string& bytes = source.text;
  std::size_t place = 0;
  const auto fail = [&] {
    fail_at_byte(source, place, "this is binary data or damaged Unicode; save it as UTF-8 text");
  };
  const auto next_unit = [&] {
    if (place + encoding.width > bytes.size()) fail();
    std::uint32_t unit = 0;
    for (std::size_t k = 0; k < encoding.width; ++k) {
      const std::size_t byte = encoding.big_endian ? k : encoding.width - 1 - k;
      unit = unit << 8U | static_cast<unsigned char>(bytes[place + byte]);
    }
    place += encoding.width;
    return unit;
  };
  std::string text;
  while (place < bytes.size()) {
    std::uint32_t code = next_unit();
    if (code >= 0xD800 && code < 0xDC00) {
      const std::uint32_t low = next_unit();
      if (low < 0xDC00 || low > 0xDFFF) fail();
      code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
    }
    if (!is_character(code)) fail();
    append_utf8(text, code);
  }
  return text;
}

/// The bytes in the character beyond ASCII that starts `text`, or 0 if it is not UTF-8.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (size > text.size()) return 0;
  std::uint32_t code = lead & (0x7FU >> size);
  for (std::size_t k = 1; k < size; ++k) code = code << 6U | (text[k] & 63U);
  std::string canonical;
  append_utf8(canonical, code);
  return is_character(code) && text.substr(0, size) == canonical ? size : 0;
}

std::size_t first_byte_outside_utf8(std::string_view text) {
  for (std::size_t place = 0; place < text.size();) {
    if (static_cast<unsigned char>(text[place]) < 0x80) {
      ++place;
      continue;
    }
    const std::size_t size = sequence_length(text.substr(place));
    if (size == 0) return place;
    place += size;
  }
  return std::string_view::npos;
}

std::string from_latin1(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) append_utf8(text, static_cast<unsigned char>(byte));
  return text;
}

/// CR, CR LF, and the CR CR LF of a file that was converted twice, each end one line.
void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t place = kept; place < text.size(); ++place) {
    if (text[place] != '\r') {
      text[kept++] = text[place];
    } else if (const auto after = std::string_view(text).substr(place + 1);
               !after.starts_with('\n') && !after.starts_with("\r\n")) {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

void replace_no_break_spaces(std::string& text) {
  constexpr std::string_view no_break = "\xC2\xA0";
  std::size_t kept = text.find(no_break);
  if (kept == std::string::npos) return;
  for (std::size_t place = kept; place < text.size(); ++place) {
    const bool is_space = std::string_view(text).substr(place).starts_with(no_break);
    text[kept++] = is_space ? ' ' : text[place];
    place += is_space ? 1 : 0;
  }
  text.resize(kept);
}

}  // namespace

Source decode(Source bytes, CodePage other) {
  std::string& text = bytes.text;
  if (const auto encoding = wide_encoding(text)) text = from_wide(bytes, *encoding);
  std::size_t marks = 0;
  while (std::string_view(text).substr(marks).starts_with("\xEF\xBB\xBF")) marks += 3;
  text.erase(0, marks);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  unify_line_ends(text);
  if (const auto zero = text.find('\0'); zero != std::string::npos) {
    fail_at_byte(bytes, zero, "this is binary data, not text");
  }
  if (const auto stray = first_byte_outside_utf8(text); stray != std::string::npos) {
    if (other == CodePage::refuse) {
      fail_at_byte(bytes, stray, "the text is in an unknown encoding; save the file as UTF-8");
    }
    text = from_latin1(text);
  }
  return bytes;
}

Source problem_text(Source stored) {
  Source source = decode(unpack(std::move(stored)), CodePage::latin1);
  replace_no_break_spaces(source.text);
  return source;
}

}  // namespace sparsecube
