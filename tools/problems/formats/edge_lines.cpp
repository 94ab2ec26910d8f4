#include "tools/problems/formats/edge_lines.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/sparse/matrix.hpp"
#include "tools/problems/text/extensions.hpp"

namespace sparsecube {
namespace {

constexpr std::string_view edge_comments = "%#";
constexpr std::string_view edge_blanks = " \t";

/// The position of the first of `marks` outside quotes and Python's tuples, or else the end.
std::size_t find_unenclosed(std::string_view text, std::string_view marks) {
  bool is_quoted = false;
  Count depth = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (c == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    if (c == '(') ++depth;
    if (c == ')' && depth > 0) --depth;
    if (depth == 0 && marks.find(c) != std::string_view::npos) return k;
  }
  return text.size();
}

/// Up to a comment, or NetworkX's attributes.
std::string_view edge_text(std::string_view line) {
  for (std::size_t k = 0;; ++k) {
    k += find_unenclosed(line.substr(k), "{#%");
    if (k == line.size() || line[k] == '{' || k == 0 || is_blank(line[k - 1])) {
      return trim(line.substr(0, k));
    }
  }
}

std::string_view separators_in(std::string_view line) {
  const std::size_t first = find_unenclosed(line, ",;\t");
  if (first == line.size()) return edge_blanks;
  // In "1 2 0,5" the comma is a decimal one, and in "1 2<tab>5" the tab is a blank.
  const Words before(line.substr(0, first));
  return before.count > 1 && vertex_number(before[0]) ? edge_blanks : line.substr(first, 1);
}

Words edge_fields(std::string_view line) {
  line = edge_text(line);
  const std::string_view separators = separators_in(line);
  Words fields;
  while (!line.empty() && fields.count < length(fields.items)) {
    const std::size_t end = find_unenclosed(line, separators);
    std::string_view field = trim(line.substr(0, end));
    if (field.size() > 1 && field.starts_with('"') && field.ends_with('"')) {
      field = field.substr(1, field.size() - 2);
    }
    // In "1<tab>2 5" the space is a separator too.
    if (separators == "\t" && Words(field).count > 1 && vertex_number(fields[0]) &&
        vertex_number(Words(field)[0])) {
      fields.items[fields.count++] = take_word(line);
      line = trim(line);
      continue;
    }
    fields.items[fields.count++] = field;
    line = trim(line.substr(std::min(end + 1, line.size())));
  }
  while (fields.count > 0 && fields.items[fields.count - 1].empty()) --fields.count;
  return fields;
}

bool starts_with_any(std::string_view title, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return same_word(title.substr(0, word.size()), word);
  });
}

/// 0 or 1 for the usual title of an edge's first or second vertex, 2 for its weight's, and else 3.
std::size_t role_of_title(std::string_view title) {
  if (starts_with_any(title, {"node", "id", "vertex"})) {
    return title.ends_with('1') ? 0 : title.ends_with('2') ? 1 : 3;
  }
  if (is_any_of(title, {"u", "i"}) ||
      starts_with_any(title, {"source", "src", "from", "start", "tail", "row"}))
    return 0;
  if (is_any_of(title, {"v", "j"}) ||
      starts_with_any(title, {"target", "dst", "dest", "to", "end", "head", "col"}))
    return 1;
  return starts_with_any(title, {"weight", "val", "data"}) ? 2 : 3;
}

/// Nothing unless both vertices have usual titles.
std::optional<EdgeColumns> titled_columns(const Words& titles) {
  std::array<int, 4> first{-1, -1, -1, -1};
  for (int k = titles.count - 1; k >= 0; --k) first[role_of_title(titles[k])] = k;
  if (first[0] < 0 || first[1] < 0) return {};
  const int after = std::max(first[0], first[1]) + 1;
  return EdgeColumns{first[0], first[1], first[2] >= 0 ? first[2] : after};
}

Words chosen_fields(const Words& all, const EdgeColumns& columns) {
  Words chosen;
  for (const int k : columns) chosen.items[chosen.count++] = all[k];
  if (chosen[2].empty()) --chosen.count;
  return chosen;
}

/// Such as #N/A and #REF!, which look like comments.
bool starts_with_error_cell(std::string_view line) {
  return starts_with_any(trim(line), {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"});
}

bool ends_with_attributes(std::string_view line) {
  line = trim(line);
  return line.ends_with('}') && find_unenclosed(line, "{") < line.size() &&
         edge_fields(line).count == 2;
}

bool is_konect(Lines lines) {
  lines.next_content("");
  const Words words(lines.text());
  if (words[0] == "%" && words[1] == "bip") {
    lines.fail("the two sides of a bipartite graph must not share numbers; number them apart");
  }
  return words[0] == "%" && is_any_of(words[1], {"sym", "asym"});
}

bool has_dimacs_counts(Lines lines) {
  while (lines.next_content(edge_comments) && Words(lines.text())[0] == "c") continue;
  const Words words(lines.text());
  return words.count == 4 && words[0] == "p" && is_any_of(words[1], {"edge", "edges", "col", "sp"});
}

/// Without the letter that gives the line's kind. A comment has none.
Words dimacs_fields(const Lines& lines) {
  std::string_view rest = lines.text();
  const std::string_view kind = take_word(rest);
  if (kind == "c" || kind == "n") return {};
  if (kind == "p") take_word(rest);
  if (!is_any_of(kind, {"p", "e", "a"})) lines.fail("a line must start with c, p, n, e or a");
  return Words(rest);
}

}  // namespace

std::optional<Count> vertex_number(std::string_view word) {
  const std::optional<double> number = parse_real(word);
  if (!number || !(*number >= 0 && *number < 9e15) || *number != std::floor(*number)) return {};
  return static_cast<Count>(*number);
}

EdgeLines::EdgeLines(const Source& source) : lines_(source), is_dimacs_(has_dimacs_counts(lines_)) {
  is_declared_ = is_dimacs_ || is_konect(lines_) || is_named_as_edge_list(source.name);
  EdgeLines first = *this;
  if (is_dimacs_ || !first.next()) return;
  if (ends_with_attributes(first.lines_.text())) {
    is_declared_ = starts_with_edge_ = true;
  } else if (const std::optional<EdgeColumns> columns = first.columns_under_heading()) {
    is_declared_ = is_declared_ || titled_columns(first.fields_);
    starts_with_edge_ = true;
    columns_ = columns;
    lines_ = first.lines_;
  }
}

bool EdgeLines::next() {
  while (lines_.next_content("")) {
    if (columns_ && starts_with_error_cell(lines_.text()))
      lines_.fail("a vertex is a spreadsheet's error");
    if (trim(lines_.text()).find_first_of(edge_comments) == 0) continue;
    fields_ = is_dimacs_ ? dimacs_fields(lines_) : edge_fields(lines_.text());
    if (fields_.count == 0) continue;
    if (columns_) fields_ = chosen_fields(fields_, *columns_);
    return true;
  }
  return false;
}

/// Titles are usual ones, or stand above numbers. No later line has them as vertices.
std::optional<EdgeColumns> EdgeLines::columns_under_heading() const {
  if (fields_.count < 2 || parse_real(fields_[0]) || parse_real(fields_[1])) return {};
  const std::optional<EdgeColumns> titled = titled_columns(fields_);
  EdgeLines later = *this;
  if (!later.next()) return titled;
  const Words& second = later.fields_;
  // pandas starts each row with its number, under an empty title.
  const int skipped = fields_[0].empty() ? 1 : 0;
  const bool is_over_numbers = vertex_number(second[0]) && vertex_number(second[1]);
  const bool is_over_weights =
      fields_.count == 3 && !parse_real(fields_[2]) && parse_real(second[2]);
  const bool is_short = fields_.count <= 3 + skipped || is_declared_;
  if (!titled && !(is_short && (is_over_numbers || is_over_weights))) return {};
  EdgeColumns columns = titled.value_or(EdgeColumns{skipped, skipped + 1, skipped + 2});
  const std::array titles{fields_[columns[0]], fields_[columns[1]]};
  if (lines_.text().starts_with('\t') && second.count > fields_.count) {
    for (int& k : columns) ++k;
  }
  const auto is_title = [&](int k) {
    return later.fields_[k] == titles[0] || later.fields_[k] == titles[1];
  };
  do {
    if (is_title(columns[0]) || is_title(columns[1])) return {};
  } while (later.next());
  return columns;
}

}  // namespace sparsecube
