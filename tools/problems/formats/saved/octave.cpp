// The text that Octave's `save` writes by default: each variable follows comments that describe it.
#include <fmt/format.h>

#include <algorithm>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/saved/saved_matrix.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

/// The value in a comment such as "# rows: 3".
std::optional<std::string_view> octave_value(std::string_view line, std::string_view key) {
  line = trim(line);
  if (line.find_first_of("#%") != 0) return {};
  line = trim(line.substr(1));
  if (!same_word(line.substr(0, key.size()), key)) return {};
  line.remove_prefix(key.size());
  if (!line.starts_with(':')) return {};
  return trim(line.substr(1));
}

/// Moves to the next line that is not blank, if that has the key.
std::optional<std::string_view> take_octave_value(Lines& lines, std::string_view key) {
  Lines ahead = lines;
  ahead.next_content("");
  const auto value = octave_value(ahead.text(), key);
  if (value) lines = ahead;
  return value;
}

struct OctaveMatrix {
  Lines lines;  ///< at the end of its heading
  std::string type;
  SavedVariable variable;
  Count entries = 0;
  bool is_by_columns = false;

  bool is(std::string_view word) const { return type.find(word) != std::string::npos; }
};

/// Reads the heading that starts on the current line, if it is a matrix's.
std::optional<OctaveMatrix> octave_matrix_at(Lines lines) {
  const auto name = octave_value(lines.text(), "name");
  const auto type = name ? take_octave_value(lines, "type") : std::nullopt;
  if (!type) return {};
  OctaveMatrix matrix{lines, std::string(*type), {std::string(*name)}};
  std::transform(matrix.type.begin(), matrix.type.end(), matrix.type.begin(), lower_case);
  if (!matrix.is("matrix") || matrix.is("permutation") || matrix.is("null")) return {};
  matrix.variable.is_sparse = matrix.is("sparse");
  const auto required = [&](std::string_view key) {
    const auto value = take_octave_value(lines, key);
    if (!value) lines.fail(fmt::format("expected \"# {}:\" after this line", key));
    return *value;
  };
  const auto size = [&](std::string_view word) {
    return static_cast<double>(lines.whole(word, "a size"));
  };
  if (matrix.variable.is_sparse) matrix.entries = lines.size(required("nnz"), "nnz", "entries");
  if (const auto dimensions = take_octave_value(lines, "ndims")) {
    if (size(*dimensions) != 2) return {};
    lines.next_content("");
    const Words sizes(lines.text());
    matrix.variable.rows = size(sizes[0]);
    matrix.variable.columns = size(sizes[1]);
    matrix.is_by_columns = true;
  } else {
    matrix.variable.rows = size(required("rows"));
    matrix.variable.columns = size(required("columns"));
  }
  matrix.lines = lines;
  return matrix;
}

/// The words of one variable, wherever its lines end.
class OctaveWords {
 public:
  explicit OctaveWords(const Lines& lines) : lines_(lines) {}

  Index index(std::string_view what, Index count) { return lines_.index(next(), what, count); }

  /// A complex number is written (1.5,0).
  double value() {
    std::string_view word = next();
    if (const std::size_t comma = word.find(',');
        word.starts_with('(') && word.ends_with(')') && comma != std::string_view::npos) {
      if (lines_.real(word.substr(comma + 1, word.size() - comma - 2)) != 0) {
        lines_.fail(complex_refusal);
      }
      word = word.substr(1, comma - 1);
    }
    written_.note(word);
    return lines_.real(word);
  }

  void require_end() {
    if (has_more()) lines_.fail("there are more values than the heading promised");
  }

  const WrittenDigits& written() const { return written_; }

 private:
  bool has_more() {
    while (trim(rest_).empty() || trim(rest_).find_first_of("#%") == 0) {
      if (!lines_.next() || octave_value(lines_.text(), "name")) return false;
      rest_ = lines_.text();
    }
    return true;
  }

  std::string_view next() {
    if (!has_more()) lines_.fail("the matrix is cut short: its heading promised more values");
    return take_word(rest_);
  }

  Lines lines_;
  std::string_view rest_;
  WrittenDigits written_;
};

void add_octave_values(const OctaveMatrix& heading, OctaveWords& words, SavedMatrix& matrix) {
  if (heading.variable.is_sparse) {
    for (Count k = 0; k < heading.entries; ++k) {
      const Index i = words.index("the row", matrix.rows());
      const Index j = words.index("the column", matrix.columns());
      matrix.add(i, j, words.value());
    }
  } else if (heading.is("diagonal")) {
    for (Index j = 0; j < std::min(matrix.rows(), matrix.columns()); ++j) {
      matrix.add(j, j, words.value());
    }
  } else {
    const Count count = Count{matrix.rows()} * matrix.columns();
    require_within_limit("entries", static_cast<double>(count), heading.lines.at("the size"));
    std::vector<double> values;
    for (Count k = 0; k < count; ++k) values.push_back(words.value());
    matrix.add_dense(values, heading.is_by_columns);
  }
}

}  // namespace

bool has_octave_heading(const Source& source) {
  Lines lines(source);
  while (lines.next_content("") && trim(lines.text()).find_first_of("#%") == 0) {
    if (lines.text().find("Created by Octave") != std::string_view::npos) return true;
    const auto type = octave_value(lines.text(), "type");
    // The comments of other formats may give a name and a type too.
    if (type && (type->ends_with("matrix") || type->ends_with("struct"))) return true;
  }
  return false;
}

StoredMatrix read_octave(const Source& source, Warnings& warnings) {
  std::vector<OctaveMatrix> headings;
  std::vector<SavedVariable> variables;
  for (Lines lines(source); lines.next();) {
    if (const auto heading = octave_matrix_at(lines)) {
      headings.push_back(*heading);
      variables.push_back(heading->variable);
    }
  }
  const OctaveMatrix& heading = headings[choose_variable(variables, source.name, warnings)];
  SavedMatrix matrix(source.name, heading.variable.rows, heading.variable.columns);
  OctaveWords words(heading.lines);
  add_octave_values(heading, words, matrix);
  words.require_end();
  StoredMatrix stored = matrix.finish(heading.is("bool"), warnings);
  stored.written = words.written();
  return stored;
}

}  // namespace sparsecube
