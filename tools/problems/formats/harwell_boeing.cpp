// The Harwell-Boeing and Rutherford-Boeing formats (Duff, Grimes and Lewis 1992 and 1997).
#include <fmt/format.h>

#include <algorithm>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/fortran_fields.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

bool is_matrix_type(std::string_view word) {
  const auto has = [&](int k, std::string_view letters) {
    return letters.find(lower_case(word[k])) != std::string_view::npos;
  };
  return word.size() == 3 && has(0, "rcipq") && has(1, "suhzr") && has(2, "ae");
}

bool starts_with_format(std::string_view line) {
  const std::size_t open = line.find('(');
  return open != std::string_view::npos && line.find_first_not_of(" \t0123456789Pp,") == open;
}

/// Moves to the line of the matrix type, and returns the counts of cards on the line before. The
/// title may be blank.
std::optional<Words> find_type_line(Lines& lines) {
  Words before;
  for (int k = 0; k < 8 && lines.next_content(""); ++k) {
    const Words words(lines.text());
    Lines ahead = lines;
    if (is_matrix_type(words[0]) && parse_real(before[0]) && ahead.next_content("") &&
        starts_with_format(ahead.text())) {
      return before;
    }
    before = words;
  }
  return {};
}

/// Each outermost pair of parentheses, with any count before it, as in 4(1X,I5).
std::vector<std::string_view> formats_on(std::string_view line) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  Count depth = 0;
  for (std::size_t k = 0; k < line.size(); ++k) {
    if (depth == 0 && (is_blank(line[k]) || (line[k] == ',' && k == start))) start = k + 1;
    if (line[k] == '(') ++depth;
    if (line[k] != ')' || --depth != 0) continue;
    parts.push_back(line.substr(start, k + 1 - start));
    start = k + 1;
  }
  return parts;
}

class BoeingReader {
 public:
  BoeingReader(const Source& source, Warnings& warnings) : lines_(source), warnings_(warnings) {}

  StoredMatrix read() && {
    read_header();
    read_pointers();
    read_indices();
    if (is_elemental_) {
      assemble_elements();
    } else {
      read_values();
    }
    if (!has_vectors_ && lines_.next_content("")) {
      lines_.fail("there is more data than the header promised");
    }
    Warnings overlaps;  // elements overlap by design
    return store(std::move(listing_), lines_, is_elemental_ ? overlaps : warnings_);
  }

 private:
  void read_header() {
    const std::optional<Words> cards = find_type_line(lines_);
    if (!cards) lines_.fail("the Harwell-Boeing header is incomplete");
    has_vectors_ = parse_real((*cards)[4]).value_or(0) > 0;
    read_type(Words(lines_.text()));
    lines_.next_content("");
    const std::vector<std::string_view> formats = formats_on(lines_.text());
    const std::size_t needed = listing_.is_pattern ? 2 : 3;
    if (formats.size() < needed) lines_.fail(fmt::format("expected {} Fortran formats", needed));
    for (std::size_t k = 0; k < needed; ++k) formats_[k] = parse_fortran_format(formats[k], lines_);
    if (has_vectors_) lines_.next_content("");
  }

  void read_type(const Words& words) {
    const char field = lower_case(words[0][0]);
    const char symmetry = lower_case(words[0][1]);
    if (field == 'c') lines_.fail(complex_refusal);
    listing_.is_pattern = field == 'p' || field == 'q';
    if (symmetry == 's' || symmetry == 'h') listing_.symmetry = Symmetry::symmetric;
    if (symmetry == 'z') listing_.symmetry = Symmetry::skew;
    is_elemental_ = lower_case(words[0][2]) == 'e';
    if (is_elemental_ && symmetry == 'r') lines_.fail("rectangular elements are not supported");
    listing_.rows = static_cast<Index>(lines_.size(words[1], "the number of rows", "order"));
    lists_ = static_cast<Index>(lines_.size(words[2], "the number of columns", "order"));
    promised_ = lines_.size(words[3], "the number of entries", "entries");
    listing_.columns = is_elemental_ ? listing_.rows : lists_;
    if (listing_.symmetry != Symmetry::general && listing_.rows != listing_.columns) {
      lines_.fail("a symmetric matrix must have as many rows as columns");
    }
  }

  void read_pointers() {
    FortranFields fields(lines_, formats_[0], lists_ + 1, "pointers");
    pattern_.pointers.clear();
    for (Index j = 0; j <= lists_; ++j) {
      const Count pointer = lines_.whole(fields.next(), "a pointer");
      const bool is_in_order = j == 0 ? pointer == 1 : pointer > pattern_.pointers.back();
      if (!is_in_order || (j == lists_ && pointer != promised_ + 1)) {
        lines_.fail(fmt::format("pointer {} is {}, but the pointers must ascend from 1 to {}",
                                j + 1, pointer, promised_ + 1));
      }
      pattern_.pointers.push_back(pointer - 1);
    }
  }

  void read_indices() {
    FortranFields fields(lines_, formats_[1], promised_, "row indices");
    for (Count k = 0; k < promised_; ++k) {
      pattern_.indices.push_back(lines_.index(fields.next(), "a row index", listing_.rows));
    }
  }

  void add_entry(Index i, Index j, FortranFields& values) {
    const double value = listing_.is_pattern ? 1 : values.next_real();
    listing_.add({i, j, value}, lines_.number());
  }

  void read_values() {
    FortranFields values(lines_, formats_[2], promised_, "values");
    listing_.entries.reserve(promised_);
    listing_.lines.reserve(promised_);
    for (Index j = 0; j < lists_; ++j) {
      for (const Index i : pattern_[j]) add_entry(i, j, values);
    }
    listing_.written = values.written();
    warn_of_implied_points(values);
  }

  void warn_of_implied_points(const FortranFields& values) {
    if (values.implied_point_line() == 0) return;
    warnings_.push_back(lines_.at(
        values.implied_point_line(),
        fmt::format(
            "values with no decimal point get one before their last {} digits, as in Fortran",
            values.implied_decimals())));
  }

  /// Each element is a small dense matrix, by columns, on the variables of its list.
  void assemble_elements() {
    const bool is_whole = listing_.symmetry == Symmetry::general;
    const Index skipped = listing_.symmetry == Symmetry::skew ? 1 : 0;
    double count = 0;
    for (Index e = 0; e < lists_; ++e) {
      const double size = pattern_.size(e);
      count += is_whole ? size * size : size * (size + 1) / 2 - skipped * size;
    }
    require_within_limit("entries", count, lines_.at("the number of entries in the elements"));
    FortranFields values(lines_, formats_[2], static_cast<Count>(count), "values");
    for (Index e = 0; e < lists_; ++e) {
      const auto variables = pattern_[e];
      for (Index b = 0; b < length(variables); ++b) {
        for (Index a = is_whole ? 0 : b + skipped; a < length(variables); ++a) {
          add_entry(variables[a], variables[b], values);
          if (is_whole || variables[a] >= variables[b]) continue;
          const double value = listing_.entries.back().value;
          listing_.entries.back() = {variables[b], variables[a], skipped == 1 ? -value : value};
        }
      }
    }
    warn_of_implied_points(values);
  }

  Lines lines_;
  Warnings& warnings_;
  Listing listing_;
  Lists pattern_;
  std::array<FortranFormat, 3> formats_;  ///< of the pointers, indices and values
  Index lists_ = 0;                       ///< columns or elements
  Count promised_ = 0;
  bool is_elemental_ = false;
  bool has_vectors_ = false;
};

}  // namespace

bool has_harwell_boeing_header(const Source& source) {
  Lines lines(source);
  return find_type_line(lines).has_value();
}

StoredMatrix read_harwell_boeing(const Source& source, Warnings& warnings) {
  return BoeingReader(source, warnings).read();
}

}  // namespace sparsecube
