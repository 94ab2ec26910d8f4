#pragma once

#include <deque>
#include <string_view>

#include "tools/problems/text/lines.hpp"

/// Cutting a file in CPLEX's LP format into names, numbers and signs.
namespace sparsecube {

struct LpToken {
  enum class Kind { name, number, relation, mark, end };

  Kind kind = Kind::end;
  std::string_view text;
  Count line = 0;
  bool starts_line = false;
  bool is_indented = false;

  bool is(std::string_view mark) const { return kind == Kind::mark && text == mark; }
  bool is_sign() const { return is("+") || is("-"); }
};

enum class LpSection {
  minimize,
  maximize,
  constraints,
  bounds,
  integers,
  binaries,
  semicontinuous,
  unsupported,
  end
};

struct LpHeading {
  LpSection section;
  std::size_t tokens;
};

class LpTokens {
 public:
  explicit LpTokens(const Source& source) : lines_(source), taken_(source) {}

  const LpToken& peek(std::size_t ahead = 0);
  LpToken take();
  bool take_mark(std::string_view mark);

  /// The keyword that the next tokens spell, if they start a line. It may yet be a name.
  std::optional<LpHeading> keyword();

  /// The file, at the line of the last token that was taken.
  const Lines& file() const { return taken_; }
  /// The comment in which GLPK keeps the objective's constant, if one has been passed.
  const LpToken& constant_comment() const { return constant_comment_; }

 private:
  LpToken scan();
  void note_comment(std::string_view comment);

  Lines lines_;
  Lines taken_;
  std::string_view rest_;
  std::deque<LpToken> ahead_;
  LpToken constant_comment_;
};

}  // namespace sparsecube
