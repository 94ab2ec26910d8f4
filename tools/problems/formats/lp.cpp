// The LP format of CPLEX, in the dialects that GLPK, PuLP, Pyomo and HiGHS write.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/lp_tokens.hpp"
#include "tools/problems/formats/stated_program.hpp"

namespace sparsecube {
namespace {

class LpReader {
 public:
  explicit LpReader(const Source& source) : tokens_(source) {
    model_.quadratic.symmetry = Symmetry::symmetric;
  }

  Program read(Warnings& warnings) && {
    read_objective();
    for (LpSection section = take_heading(); section != LpSection::end; section = take_heading()) {
      while (!at_section_end()) read_statement(section);
    }
    if (model_.columns.empty()) file().fail("the program has no variables");
    if (tokens_.peek().kind != Kind::end) fail_at_next("nothing after End");
    add_commented_constant(warnings);
    settle_bounds(warnings);
    name_rows(warnings);
    sum_repeats(model_.coefficients);
    sum_repeats(model_.quadratic);
    return to_program(model_, file(), warnings);
  }

 private:
  using Kind = LpToken::Kind;

  struct Side {
    char type;
    double value;
  };

  const Lines& file() const { return tokens_.file(); }

  [[noreturn]] void fail_at_next(std::string_view expected) {
    const LpToken token = tokens_.take();
    if (trim(file().text()).ends_with(';')) {
      file().fail("this is the LP format of lp_solve, not CPLEX; write the program as MPS");
    }
    if (token.kind == Kind::end) file().fail("the file is cut short: it ends without End");
    if (token.is("->")) file().fail("indicator constraints are not supported");
    if (token.text.starts_with(',')) {
      file().fail("write numbers with a decimal point, and with no commas");
    }
    file().fail(fmt::format("expected {}, not {}", expected, quote(token.text)));
  }

  /// The writers let a variable or a row be called by a keyword.
  std::optional<LpHeading> heading() {
    const std::optional<LpHeading> keyword = tokens_.keyword();
    if (!keyword || keyword->tokens > 1) return keyword;
    const LpToken& word = tokens_.peek();
    const LpToken& next = tokens_.peek(1);
    if (keyword->section == LpSection::end && next.kind == Kind::end) return keyword;
    if (next.is(":") || (next.kind == Kind::relation && !next.starts_line &&
                         keyword->section != LpSection::constraints)) {
      return {};
    }
    const bool is_variable = model_.column_names.find(word.text) >= 0;
    // PuLP lists variables without indenting them, under these headings.
    const bool is_listed = (heading_ == "Generals" || heading_ == "Binaries") &&
                           word.text != "Binaries" && word.text != "SOS";
    const bool is_in_line = !next.starts_line && keyword->section != LpSection::constraints &&
                            (next.is_sign() || same_word(next.text, "free"));
    const bool is_named = is_variable && (word.is_indented || is_listed || !next.starts_line);
    return is_named || (is_in_line && heading_is_rows_) ? std::nullopt : keyword;
  }

  bool at_section_end() { return tokens_.peek().kind == Kind::end || heading(); }
  bool at_name() { return tokens_.peek().kind == Kind::name && !heading(); }
  bool at_label() { return tokens_.peek(1).is(":") && !tokens_.peek(1).starts_line; }

  LpSection take_heading() {
    const std::optional<LpHeading> found = heading();
    if (!found) fail_at_next("a sign, or a section such as Subject To");
    heading_ = tokens_.peek().text;
    heading_is_rows_ = found->section == LpSection::constraints;
    for (std::size_t k = 0; k < found->tokens; ++k) tokens_.take();
    tokens_.take_mark(":");
    if (found->section <= LpSection::maximize) file().fail("there is a second objective");
    if (found->section == LpSection::unsupported && !at_section_end()) {
      file().fail("the section " + quote(trim(file().text())) + " is not supported");
    }
    return found->section;
  }

  void read_statement(LpSection section) {
    if (section == LpSection::constraints) return read_constraint();
    if (section == LpSection::bounds) return read_bound();
    const Index j = take_column();
    StatedColumn& column = model_.columns[j];
    model_.relax(section == LpSection::semicontinuous ? column.may_be_zero : column.is_integer,
                 file());
    if (section == LpSection::binaries) binaries_.push_back(j);
  }

  Index take_column() {
    if (tokens_.peek().kind != Kind::name || tokens_.peek().text[0] == ',') {
      fail_at_next("a variable");
    }
    const std::string_view name = tokens_.take().text;
    const Index j = model_.column_names.find(name);
    return j >= 0 ? j : model_.add_column(name, file());
  }

  double take_signs() {
    double sign = 1;
    while (tokens_.peek().is_sign()) sign *= tokens_.take().is("-") ? -1 : 1;
    return sign;
  }

  double take_number() {
    if (tokens_.peek().kind != Kind::number) fail_at_next("a number");
    return file().real(tokens_.take().text);
  }

  static bool is_infinity(const LpToken& token) {
    return is_any_of(token.text, {"inf", "infinity"});
  }

  double take_side() {
    const double sign = take_signs();
    if (tokens_.peek().kind != Kind::number && !is_infinity(tokens_.peek())) {
      fail_at_next("a number on this side");
    }
    return sign * model_.bound_from(tokens_.take().text, file());
  }

  /// Whether a side and a relation come next, as in "-3 <= x".
  bool at_left_side() {
    const std::size_t k = tokens_.peek().is_sign() ? 1 : 0;
    const LpToken& side = tokens_.peek(k);
    const bool is_number =
        side.kind == Kind::number ||
        (is_infinity(side) && (k == 1 || model_.column_names.find(side.text) < 0));
    return is_number && tokens_.peek(k + 1).kind == Kind::relation;
  }

  /// The type of the row that has this relation to its right, or else to its left.
  char take_relation(bool is_to_the_left = false) {
    if (tokens_.peek().kind != Kind::relation) fail_at_next("a sign, <=, >= or =");
    const std::string_view relation = tokens_.take().text;
    if (relation.find_first_of("<>") == std::string_view::npos) return 'e';
    return (relation.find('<') != std::string_view::npos) != is_to_the_left ? 'l' : 'g';
  }

  std::optional<Side> take_left_side() {
    if (!at_left_side()) return {};
    const double value = take_side();
    return Side{take_relation(true), value};
  }

  /// Opens a row, with the label that comes next if there is one.
  Index start_row() {
    labels_.emplace_back();
    if (at_label()) {
      labels_.back() = tokens_.take().text;
      tokens_.take();
    }
    model_.add_row({.line = tokens_.peek().line}, file());
    return length(model_.rows) - 1;
  }

  /// Adds terms to `row` while they come, and returns the sum of those that are constants.
  double read_sum(Index row) {
    double constant = 0;
    const auto at_first_term = [&] {
      return tokens_.peek().kind == Kind::number || tokens_.peek().is("[") || at_name();
    };
    for (bool is_first = true; tokens_.peek().is_sign() || (is_first && at_first_term());
         is_first = false) {
      double factor = take_signs();
      if (tokens_.take_mark("[")) {
        read_quadratic_terms(row, factor);
        continue;
      }
      if (tokens_.peek().kind == Kind::number) {
        factor *= take_number();
        if (!tokens_.take_mark("*") && (!at_name() || at_label())) {
          constant += factor;
          continue;
        }
      }
      const Index j = take_column();
      model_.add_entry(model_.coefficients, {row, j, factor}, file());
      if (tokens_.peek().is("^") || tokens_.peek().is("*")) {
        file().fail("a quadratic term must stand in brackets, as in [ 2 x^2 + 4 x * y ] / 2");
      }
    }
    if (!std::isfinite(constant)) file().fail("the sum of the constants is not a finite number");
    return constant;
  }

  void read_quadratic_terms(Index row, double sign) {
    if (row != model_.objective_row) file().fail("quadratic constraints are not supported");
    std::vector<Entry>& entries = model_.quadratic.entries;
    const std::size_t first = entries.size();
    while (!tokens_.take_mark("]")) {
      if (entries.size() > first && !tokens_.peek().is_sign()) fail_at_next("a sign or ]");
      double factor = take_signs();
      if (tokens_.peek().kind == Kind::number) {
        factor *= take_number();
        tokens_.take_mark("*");
      }
      const Index i = take_column();
      Index j = i;
      if (tokens_.take_mark("*")) {
        j = take_column();
      } else if (!tokens_.take_mark("^")) {
        fail_at_next("^ 2, or * and a variable");
      } else if (take_number() != 2) {
        file().fail("the only power that is supported is 2");
      }
      model_.add_entry(model_.quadratic, {std::max(i, j), std::min(i, j), factor}, file());
    }
    const double divisor = tokens_.take_mark("/") ? take_number() : 1;
    if (divisor == 0) file().fail("the quadratic terms are divided by zero");
    for (std::size_t k = first; k < entries.size(); ++k) {
      entries[k].value *= (entries[k].row == entries[k].column ? 2 : 1) * sign / divisor;
    }
  }

  void read_objective() {
    model_.maximize = tokens_.keyword().value().section == LpSection::maximize;
    tokens_.take();
    tokens_.take_mark(":");
    if (same_word(tokens_.peek().text, "multi") && same_word(tokens_.peek(2).text, "objectives")) {
      file().fail("several objectives are not supported");
    }
    model_.objective_row = start_row();
    model_.rows[0].right_side = -read_sum(0);
  }

  void read_constraint() {
    const Index i = start_row();
    const std::optional<Side> left = take_left_side();
    const double constant = read_sum(i);
    StatedRow& row = model_.rows[i];
    if (left && tokens_.peek().kind != Kind::relation) {
      row.type = left->type;
      row.right_side = left->value;
    } else {
      row.type = take_relation();
      row.right_side = take_side();
      if (left) add_second_side(row, left->type, left->value);
    }
    for (std::optional<double>* side : {&row.right_side, &row.upper}) {
      if (*side) **side -= constant;
    }
    if (!tokens_.peek().starts_line && !at_label()) {
      fail_at_next("the constraint to end with one number on its right");
    }
  }

  void add_second_side(StatedRow& row, char type, double side) const {
    if (type == 'e' || row.type == 'e' || type == row.type) {
      file().fail("a constraint with two sides must be of the form 1 <= x + y <= 2");
    }
    row.upper = type == 'l' ? side : row.right_side;
    if (type == 'g') row.right_side = side;
    row.type = 'g';
  }

  void read_bound() {
    const std::optional<Side> left = take_left_side();
    const Index j = take_column();
    StatedColumn& column = model_.columns[j];
    column.line = file().number();
    const auto bound = [&](char type, double side) {
      if (type != 'l') column.lower = side;
      if (type != 'g') column.upper = side;
    };
    if (left) bound(left->type, left->value);
    if (tokens_.peek().kind == Kind::relation) {
      const char type = take_relation();
      if (left && (type == left->type || type == 'e' || left->type == 'e')) {
        file().fail("a bound with two sides must be of the form 1 <= x <= 2");
      }
      bound(type, take_side());
    } else if (!left) {
      if (!same_word(tokens_.peek().text, "free")) fail_at_next("<=, >=, = or free");
      tokens_.take();
      bound('g', -infinity);
      bound('l', infinity);
    }
  }

  void add_commented_constant(Warnings& warnings) {
    const LpToken& comment = tokens_.constant_comment();
    const double constant = parse_real(comment.text).value_or(0);
    if (constant == 0 || !std::isfinite(constant)) return;
    model_.rows[0].right_side = model_.rows[0].right_side.value_or(0) - constant;
    warnings.push_back(file().at(
        comment.line, fmt::format("the constant {} in GLPK's comment is added to the objective, "
                                  "though other programs ignore it",
                                  constant)));
  }

  /// Unlike in MPS, a negative upper bound leaves the lower one at zero.
  void settle_bounds(Warnings& warnings) {
    bool has_warned = false;
    for (Index j = 0; j < length(model_.columns); ++j) {
      StatedColumn& column = model_.columns[j];
      if (column.lower || column.upper >= 0) continue;
      column.lower = 0;
      if (std::exchange(has_warned, true)) continue;
      warnings.push_back(file().at(
          column.line, fmt::format("{} has a negative upper bound and the default lower bound of "
                                   "0, so nothing is feasible; give it a lower bound, such as -inf",
                                   quote(model_.column_names[j]))));
    }
    for (const Index j : binaries_) {
      StatedColumn& column = model_.columns[j];
      column.lower = std::max(column.lower.value_or(0), 0.0);
      column.upper = std::min(column.upper, 1.0);
      column.line = std::max(column.line, model_.first_integer_line);
    }
  }

  /// A row with no label, or with an earlier row's, is named after its number.
  void name_rows(Warnings& warnings) {
    NameTable given;
    bool has_warned = false;
    labels_[0] = {};
    for (Index i = 1; i < length(labels_); ++i) {
      if (labels_[i].empty()) continue;
      if (given.find(labels_[i]) < 0) {
        given.add(labels_[i]);
        continue;
      }
      if (!std::exchange(has_warned, true)) {
        warnings.push_back(
            file().at(model_.rows[i].line, "a second constraint is called " + quote(labels_[i]) +
                                               "; it counts too, and is named after its number"));
      }
      labels_[i] = {};
    }
    for (Index i = 0; i < length(labels_); ++i) {
      if (labels_[i].empty()) {
        std::string& name = made_names_.emplace_back(fmt::format("c{}", i));
        while (given.find(name) >= 0) name += '_';
        labels_[i] = name;
      }
      model_.row_names.add(labels_[i]);
    }
  }

  /// A sum means what it does in algebra, so a variable may come in it twice.
  void sum_repeats(Listing& listing) const {
    const Index columns = length(model_.columns);
    const Index rows = &listing == &model_.quadratic ? columns : length(model_.rows);
    const SparseMatrix sums = assemble(rows, columns, listing.entries);
    const std::size_t suspects = all_finite(sums.values) ? 0 : listing.entries.size();
    for (std::size_t k = 0; k < suspects; ++k) {
      const auto [i, j, value] = listing.entries[k];
      if (std::isfinite(value_at(sums, i, j))) continue;
      file().fail(listing.lines[k], "the coefficient is not a finite number");
    }
    listing.entries = entries_of(sums);
  }

  LpTokens tokens_;
  StatedProgram model_;
  std::string_view heading_;  ///< the first word of the current section's
  bool heading_is_rows_ = false;
  std::vector<std::string_view> labels_;
  std::deque<std::string> made_names_;
  std::vector<Index> binaries_;
};

}  // namespace

bool has_lp_objective(const Source& source) {
  const std::optional<LpHeading> first = LpTokens(source).keyword();
  return first && first->section <= LpSection::maximize;
}

Program read_lp(const Source& source, Warnings& warnings) {
  return LpReader(source).read(warnings);
}

}  // namespace sparsecube
