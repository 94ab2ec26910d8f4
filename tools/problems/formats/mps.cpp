#include <fmt/format.h>

#include <map>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/mps_cards.hpp"
#include "tools/problems/formats/stated_program.hpp"

namespace sparsecube {
namespace {

enum class MpsLayout { free, fixed };

/// A section may hold several named sets, of which the first counts.
struct MpsSets {
  std::string_view first;
  std::string_view current;
  bool has_warned = false;
};

bool is_pulp_maximize(std::string_view line) {
  line = trim(line);
  const std::size_t colon = line.starts_with('*') ? line.find(':') : std::string_view::npos;
  return colon != std::string_view::npos && same_word(trim(line.substr(1, colon - 1)), "SENSE") &&
         same_word(trim(line.substr(colon + 1)), "Maximize");
}

class MpsReader {
 public:
  MpsReader(const Source& source, MpsLayout layout) : lines_(source), layout_(layout) {}

  Program read(Warnings& warnings) && {
    while (section_ != MpsSection::end) {
      if (!lines_.next()) lines_.fail("the file is cut short: it ends without ENDATA");
      if (is_pulp_maximize(lines_.text())) pulp_sense_line_ = lines_.number();
      if (!is_mps_comment(lines_.text(), section_)) read_line();
    }
    if (model_.columns.empty()) lines_.fail("the program has no columns");
    if (!objective_name_.empty() && model_.objective_row < 0) {
      lines_.fail("OBJNAME names " + quote(objective_name_) + ", which is no N row");
    }
    if (lines_.next_content("*")) skip_text_after_end();
    if (pulp_sense_line_ > 0 && !model_.maximize) heed_commented_sense();
    if (!undeclared_.empty()) warn_of_undeclared();
    Program program = to_program(model_, lines_, warnings_);
    warnings.insert(warnings.end(), warnings_.begin(), warnings_.end());
    return program;
  }

 private:
  void read_line() {
    Words words(lines_.text());
    if (const auto opened = section_opened_by(lines_.text(), words, section_)) {
      return open_section(*opened, words);
    }
    if (section_ < MpsSection::rows) return read_preamble(words[0]);
    if (words.count == 1) lines_.fail("unknown section or incomplete line " + quote(words[0]));
    if (section_ == MpsSection::columns && read_marker(words)) return;
    if (layout_ == MpsLayout::fixed) words = fixed_fields(lines_);
    drop_comment(words);
    if (section_ == MpsSection::rows) return read_row(words);
    if (section_ == MpsSection::columns) return read_column(words);
    if (section_ == MpsSection::right_sides) return read_sides(words, &StatedRow::right_side);
    if (section_ == MpsSection::ranges) return read_sides(words, &StatedRow::range);
    if (section_ == MpsSection::bounds) return read_bound(words);
    read_quadratic(words);
  }

  /// Some writers put the quadratic terms in a second part, and ignoring it would change the
  /// answer.
  void skip_text_after_end() {
    if (section_opened_by(lines_.text(), Words(lines_.text()), MpsSection::start)) {
      lines_.fail("a section follows ENDATA; move it before ENDATA, or remove it");
    }
    warnings_.push_back(lines_.at("text after ENDATA is ignored"));
  }

  void heed_commented_sense() {
    model_.maximize = !has_sense_;
    warnings_.push_back(lines_.at(
        pulp_sense_line_,
        has_sense_ ? "this comment is overruled by OBJSENSE, so the objective is minimized"
                   : "the objective is maximized, as PuLP's comment *SENSE:Maximize says; other "
                     "programs ignore it, so add OBJSENSE MAX"));
  }

  void warn_of_undeclared() {
    const auto [name, line] = undeclared_[0];
    const std::size_t more = undeclared_.size() - 1;
    warnings_.push_back(lines_.at(
        line, fmt::format("the column {}{} is not in COLUMNS, so it is added with no cost and in "
                          "no row; check its spelling",
                          quote(name), more > 0 ? fmt::format(" (like {} more)", more) : "")));
  }

  void open_section(MpsSection section, const Words& words) {
    using enum MpsSection;
    if (section == unsupported) lines_.fail("the section " + quote(words[0]) + " is not supported");
    section_ = section;
    const std::string_view argument = Words(lines_.text(), "$*")[1];
    if ((section == sense || section == objective_name) && !argument.empty()) {
      read_preamble(argument);
    }
    if (section != quadratic_triangle && section != quadratic_matrix) return;
    if (!model_.quadratic.entries.empty()) lines_.fail("there is a second quadratic section");
    if (!argument.empty() && row_named(argument) != model_.objective_row) {
      lines_.fail("quadratic constraints are not supported");
    }
    model_.quadratic.symmetry =
        section == quadratic_matrix ? Symmetry::general : Symmetry::symmetric;
  }

  void read_preamble(std::string_view word) {
    if (section_ == MpsSection::objective_name) {
      if (!model_.rows.empty()) lines_.fail("OBJNAME must come before ROWS");
      objective_name_ = word;
    } else if (section_ == MpsSection::sense) {
      has_sense_ = true;
      model_.maximize = is_any_of(word, {"MAX", "MAXIMIZE", "MAXIMISE"});
      if (!model_.maximize && !is_any_of(word, {"MIN", "MINIMIZE", "MINIMISE"})) {
        lines_.fail("OBJSENSE must be MAX or MIN, not " + quote(word));
      }
    } else {
      lines_.fail("expected a section such as ROWS, not " + quote(word));
    }
  }

  /// A comment starts with $ or *, but so may a name, which one number would follow.
  void drop_comment(Words& words) const {
    for (int k = 2; k < words.count; ++k) {
      if (words[k][0] != '$' && words[k][0] != '*') continue;
      const bool is_name =
          model_.row_names.find(words[k]) >= 0 || model_.column_names.find(words[k]) >= 0 ||
          (words[k].size() > 1 && words.count == k + 2 && parse_real(words[k + 1]));
      if (!is_name || section_ == MpsSection::rows) words.count = k;
    }
  }

  Index row_named(std::string_view name) const {
    const Index i = model_.row_names.find(name);
    if (i < 0) lines_.fail("the row " + quote(name) + " is not declared in ROWS");
    return i;
  }

  /// Writers leave a column with no coefficients out of COLUMNS.
  Index column_named(std::string_view name) {
    if (const Index j = model_.column_names.find(name); j >= 0) return j;
    if (name.empty()) lines_.fail("a column is missing");
    undeclared_.emplace_back(name, lines_.number());
    return model_.add_column(name, lines_);
  }

  double bound_value(std::string_view word) { return model_.bound_from(word, lines_); }

  void read_row(const Words& words) {
    if (words.count != 2 || !is_any_of(words[0], {"N", "E", "L", "G"})) {
      lines_.fail("a row must be a type (N, E, L or G) and a name");
    }
    if (model_.row_names.find(words[1]) >= 0) {
      lines_.fail("the row " + quote(words[1]) + " is declared twice");
    }
    model_.add_row({lower_case(words[0][0]), lines_.number()}, lines_);
    const Index i = model_.row_names.add(words[1]);
    const bool may_be_objective = objective_name_.empty() || objective_name_ == words[1];
    if (model_.rows[i].type == 'n' && model_.objective_row < 0 && may_be_objective) {
      model_.objective_row = i;
    }
  }

  bool read_marker(const Words& words) {
    if (!is_any_of(words[words.count - 2], {"'MARKER'", "\"MARKER\"", "MARKER"})) return false;
    const std::string_view kind = words[words.count - 1];
    if (parse_real(kind)) return false;
    in_integers_ = is_any_of(kind, {"'INTORG'", "\"INTORG\"", "INTORG"});
    if (!in_integers_ && !is_any_of(kind, {"'INTEND'", "\"INTEND\"", "INTEND"})) {
      lines_.fail("the marker " + quote(kind) + " is not supported");
    }
    return true;
  }

  void select_column(std::string_view name) {
    if (column_ >= 0 && model_.column_names[column_] == name) return;
    column_ = model_.column_names.find(name);
    if (column_ >= 0) return;
    column_ = model_.add_column(name, lines_);
    if (in_integers_) model_.relax(model_.columns.back().is_integer, lines_);
  }

  void read_column(const Words& words) {
    // In fixed MPS, a blank name continues the column before.
    const bool continues =
        layout_ == MpsLayout::fixed && column_ >= 0 && trim(lines_.text().substr(0, 14)).empty();
    const int first = continues ? 0 : 1;
    if (words.count != first + 2 && words.count != first + 4) {
      lines_.fail("expected a column, then one or two pairs of a row and a number");
    }
    if (!continues) select_column(words[0]);
    for (int k = first; k < words.count; k += 2) {
      model_.add_entry(model_.coefficients,
                       {row_named(words[k]), column_, lines_.real(words[k + 1])}, lines_);
    }
  }

  /// A line that names no set belongs to that of the line before.
  bool is_in_first_set(std::string_view name) {
    MpsSets& sets = sets_[section_];
    if (!name.empty()) sets.current = name;
    if (sets.first.empty()) sets.first = name;
    if (sets.current == sets.first) return true;
    if (!sets.has_warned) {
      warnings_.push_back(lines_.at(fmt::format(
          "only the first set of this section, {}, is used; {} and any others are ignored",
          quote(sets.first), quote(name))));
    }
    sets.has_warned = true;
    return false;
  }

  void read_sides(const Words& words, std::optional<double> StatedRow::*side) {
    if (words.count < 2 || words.count > 5) {
      lines_.fail("expected a set, then one or two pairs of a row and a number");
    }
    const int first = words.count % 2;
    const bool is_used = is_in_first_set(first == 1 ? words[0] : "");
    for (int k = first; k < words.count; k += 2) {
      StatedRow& row = model_.rows[row_named(words[k])];
      const double value = bound_value(words[k + 1]);
      if (!is_used) continue;
      if ((row.*side).value_or(value) != value) {
        lines_.fail("the row " + quote(words[k]) + " is given two values; give it one");
      }
      row.*side = value;
      row.line = lines_.number();
    }
  }

  void read_bound(const Words& words) {
    const std::string_view type = words[0];
    const bool has_value = is_any_of(type, {"LO", "UP", "FX", "LI", "UI", "SC"});
    if (!has_value && !is_any_of(type, {"FR", "MI", "PL", "BV"})) {
      lines_.fail("unknown bound type " + quote(type));
    }
    // Of three words, the last is the number or, if a set is named, the column.
    const bool ends_with_column = !parse_real(words[2]) ||
                                  (!has_value && model_.column_names.find(words[2]) >= 0) ||
                                  (model_.column_names.find(words[1]) < 0 &&
                                   (!has_value || words[1] == sets_[section_].current));
    const bool has_set = words.count == 4 || (words.count == 3 && ends_with_column);
    if (words.count > 4) lines_.fail("expected a bound type, a set, a column and a number");
    const std::string_view number = words[has_set ? 3 : 2];
    const double value = has_value || !number.empty() ? bound_value(number) : 0;
    if (!is_in_first_set(has_set ? words[1] : "")) return;
    const Index j = column_named(words[has_set ? 2 : 1]);
    set_bound(model_.columns[j], type, value);
  }

  void set_bound(StatedColumn& column, std::string_view type, double value) {
    column.line = lines_.number();
    if (is_any_of(type, {"LO", "LI", "FX"})) column.lower = value;
    if (is_any_of(type, {"UP", "UI", "FX", "SC"})) column.upper = value;
    if (is_any_of(type, {"MI", "FR"})) column.lower = -infinity;
    if (is_any_of(type, {"PL", "FR"})) column.upper = infinity;
    if (is_any_of(type, {"LI", "UI", "BV"})) model_.relax(column.is_integer, lines_);
    if (same_word(type, "SC")) model_.relax(column.may_be_zero, lines_);
    if (same_word(type, "BV")) {
      column.lower = 0;
      column.upper = 1;
    }
  }

  void read_quadratic(const Words& words) {
    if (words.count != 3 && words.count != 5) lines_.fail("expected two columns and a number");
    for (int k = 1; k < words.count; k += 2) {
      Entry entry{column_named(words[k]), column_named(words[0]), lines_.real(words[k + 1])};
      if (section_ == MpsSection::quadratic_triangle && entry.row < entry.column) {
        std::swap(entry.row, entry.column);
      }
      model_.add_entry(model_.quadratic, entry, lines_);
      model_.quadratic.written.note(words[k + 1]);
    }
  }

  Lines lines_;
  MpsLayout layout_;
  MpsSection section_ = MpsSection::start;
  StatedProgram model_;
  Warnings warnings_;
  std::map<MpsSection, MpsSets> sets_;
  std::string_view objective_name_;
  Index column_ = -1;
  Count pulp_sense_line_ = 0;  ///< PuLP states the sense in a comment
  bool in_integers_ = false;
  bool has_sense_ = false;
  std::vector<std::pair<std::string_view, Count>> undeclared_;  ///< columns, with their lines
};

}  // namespace

// Fixed MPS is free MPS too, unless a name is blank or has a space, which the free reading refuses.
Program read_mps(const Source& source, Warnings& warnings) {
  return either_reading([&] { return MpsReader(source, MpsLayout::free).read(warnings); },
                        [&] { return MpsReader(source, MpsLayout::fixed).read(warnings); });
}

}  // namespace sparsecube
