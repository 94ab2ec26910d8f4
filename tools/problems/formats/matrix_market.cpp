// The Matrix Market exchange formats (Boisvert, Pozo and Remington 1996), and their common
// dialects.
#include <fmt/format.h>

#include <algorithm>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

constexpr std::string_view market_comments = "%#";

/// The words after "%%MatrixMarket", if `line` starts so, with any number of percent signs.
std::optional<Words> banner_words(std::string_view line) {
  constexpr std::string_view name = "MatrixMarket";
  const bool is_standard = line.starts_with("%%M");
  line.remove_prefix(std::min(line.find_first_not_of("% \t"), line.size()));
  if (!same_word(line.substr(0, name.size()), name)) return {};
  const Words words(line.substr(name.size()), market_comments);
  // A comment may also start with the name.
  if (!is_standard && !is_any_of(words[0], {"matrix", "vector"})) return {};
  return words;
}

/// Moves to the banner, which may follow comments.
std::optional<Words> find_banner(Lines& lines) {
  while (lines.next_content("#")) {
    if (auto words = banner_words(lines.text())) return words;
    if (!trim(lines.text()).starts_with('%')) break;
  }
  return {};
}

class MarketReader {
 public:
  MarketReader(const Source& source, Warnings& warnings) : lines_(source), warnings_(warnings) {}

  Listing read() && {
    Lines ahead = lines_;
    const std::optional<Words> banner = find_banner(ahead);
    if (banner) {
      lines_ = ahead;
      read_banner(*banner);
    }
    if (!lines_.next_content(market_comments)) lines_.fail("the file ends before its sizes");
    const Words sizes(lines_.text(), market_comments);
    read_sizes(sizes, banner.has_value());
    if (!banner) infer_field();
    const Count room = std::min(promised_, lines_.bytes_left() / 4);
    listing_.entries.reserve(room);
    listing_.lines.reserve(room);
    is_array_ ? read_array() : read_coordinates();
    read_end(sizes);
    if (!banner && sizes.count == 3) infer_symmetry(listing_, lines_, warnings_);
    return std::move(listing_);
  }

 private:
  void read_banner(const Words& words) {
    is_vector_ = same_word(words[0], "vector");
    if (!is_vector_ && !same_word(words[0], "matrix")) {
      lines_.fail("the banner must go on with matrix or vector, not " + quote(words[0]));
    }
    is_array_ = same_word(words[1], "array");
    if (!is_array_ && !same_word(words[1], "coordinate")) {
      lines_.fail("the format must be coordinate or array, not " + quote(words[1]));
    }
    listing_.is_pattern = same_word(words[2], "pattern");
    is_complex_ = same_word(words[2], "complex");
    if (!is_complex_ &&
        !is_any_of(words[2], {"real", "double", "integer", "unsigned-integer", "pattern"})) {
      lines_.fail("the field must be real, integer, pattern or complex, not " + quote(words[2]));
    }
    if (is_array_ && listing_.is_pattern) lines_.fail("an array cannot be a pattern");
    if (is_any_of(words[3], {"symmetric", "hermitian"})) {
      listing_.symmetry = Symmetry::symmetric;
    } else if (same_word(words[3], "skew-symmetric")) {
      listing_.symmetry = Symmetry::skew;
    } else if (!is_any_of(words[3], {"general", "unsymmetric", ""})) {
      lines_.fail("the symmetry must be general, symmetric, skew-symmetric or hermitian, not " +
                  quote(words[3]));
    }
    if (same_word(words[4], "0-base")) base_ = 0;
  }

  void read_sizes(const Words& words, bool has_banner) {
    const int dimensions = is_vector_ && words.count == (is_array_ ? 1 : 2) ? 1 : 2;
    has_column_ = dimensions == 2;
    listing_.rows = static_cast<Index>(lines_.size(words[0], "the number of rows", "order"));
    listing_.columns = static_cast<Index>(
        has_column_ ? lines_.size(words[1], "the number of columns", "order") : 1);
    promised_ = is_array_ ? array_size()
                          : lines_.size(words[dimensions], "the number of entries", "entries");
    if (!has_banner && words.count == 4) {
      if (lines_.whole(words[3], "the triangle") != 0) listing_.symmetry = Symmetry::symmetric;
    } else if (words.count != dimensions + (is_array_ ? 0 : 1) && !is_from_lis(words)) {
      lines_.fail(is_array_ ? "an array's size line must hold its rows and columns only"
                            : "the size line must hold the rows, columns and entries only");
    }
    if (listing_.symmetry != Symmetry::general && listing_.rows != listing_.columns) {
      lines_.fail("a symmetric matrix must have as many rows as columns");
    }
  }

  /// The Lis library adds two flags, for vectors that follow the entries.
  bool is_from_lis(const Words& sizes) const { return !is_array_ && sizes.count == 5; }

  Count array_size() const {
    Count size = 0;
    const Count rows = listing_.rows;
    if (listing_.symmetry == Symmetry::general) size = rows * listing_.columns;
    if (listing_.symmetry == Symmetry::symmetric) size = rows * (rows + 1) / 2;
    if (listing_.symmetry == Symmetry::skew) size = rows * (rows - 1) / 2;
    require_within_limit("entries", static_cast<double>(size), lines_.at("the number of entries"));
    return size;
  }

  void infer_field() {
    Lines ahead = lines_;
    ahead.next_content(market_comments);
    listing_.is_pattern = Words(ahead.text(), market_comments).count == 2;
  }

  void next_entry_line() {
    if (lines_.next_content(market_comments)) return;
    lines_.fail(fmt::format("the file is cut short: {} entries were promised and {} found",
                            promised_, listing_.entries.size()));
  }

  double take_value(std::string_view& rest) {
    if (listing_.is_pattern) return 1;
    const std::string_view word = take_word(rest);
    const double value = lines_.real(word);
    if (listing_.symmetry == Symmetry::general) listing_.written.note(word);
    if (is_complex_ && lines_.real(take_word(rest)) != 0) lines_.fail(complex_refusal);
    return value;
  }

  static bool is_spent(std::string_view rest) {
    rest = trim(rest);
    return rest.empty() || market_comments.find(rest[0]) != std::string_view::npos;
  }

  void read_coordinates() {
    for (Count k = 0; k < promised_; ++k) {
      next_entry_line();
      std::string_view rest = lines_.text();
      const Index i = lines_.index(take_word(rest), "the row", listing_.rows, base_);
      const Index j =
          has_column_ ? lines_.index(take_word(rest), "the column", listing_.columns, base_) : 0;
      listing_.add({i, j, take_value(rest)}, lines_.number());
      if (!is_spent(rest)) lines_.fail("the entry is followed by " + quote(trim(rest)));
    }
  }

  void read_array() {
    const Index skipped = listing_.symmetry == Symmetry::skew ? 1 : 0;
    for (Index j = 0; j < listing_.columns; ++j) {
      const Index first = listing_.symmetry == Symmetry::general ? 0 : j + skipped;
      for (Index i = first; i < listing_.rows; ++i) {
        next_entry_line();
        std::string_view rest = lines_.text();
        listing_.add({i, j, take_value(rest)}, lines_.number());
        if (!is_spent(rest)) lines_.fail("an array has one value a line, column after column");
      }
    }
  }

  void read_end(const Words& sizes) {
    if (!lines_.next_content(market_comments)) return;
    if (!is_from_lis(sizes) || Words(lines_.text()).count != 2) {
      lines_.fail(fmt::format("there are more than the {} entries that were promised", promised_));
    }
    warnings_.push_back(lines_.at("the vectors after the matrix are ignored"));
  }

  Lines lines_;
  Warnings& warnings_;
  Listing listing_;
  Count promised_ = 0;
  Count base_ = 1;
  bool is_array_ = false;
  bool is_vector_ = false;
  bool is_complex_ = false;
  bool has_column_ = true;
};

}  // namespace

bool has_matrix_market_banner(const Source& source) {
  Lines lines(source);
  return find_banner(lines).has_value();
}

Listing list_matrix_market(const Source& source, Warnings& warnings) {
  return MarketReader(source, warnings).read();
}

StoredMatrix read_matrix_market(const Source& source, Warnings& warnings) {
  return store(list_matrix_market(source, warnings), Lines(source), warnings);
}

}  // namespace sparsecube
