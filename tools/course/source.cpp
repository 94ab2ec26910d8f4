#include "tools/course/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/errors.hpp"
#include "sim/suggest.hpp"
#include "tools/common/json.hpp"
#include "tools/common/text.hpp"

namespace sparsecube::course {
namespace {

class SourceReader {
 public:
  explicit SourceReader(std::string_view text) : rest_(text) {}

  Source read() && {
    source_.program = R"(include "library"; . as $studies | [)";
    while (!rest_.empty()) rest_.starts_with('@') ? read_directive() : read_line();
    if (!open_.empty()) {
      line_ = open_.back().line;
      fail("this block is not closed; add a line @end");
    }
    source_.program += "empty]";
    return std::move(source_);
  }

 private:
  enum class Block { question, answer, choice };
  struct OpenBlock {
    Block kind;
    int line;
  };

  [[noreturn]] void fail(const std::string& reason) const {
    throw InputError(fmt::format("line {}: {}", line_, reason));
  }

  void emit(std::string_view code) {
    source_.program += code;
    line_ += static_cast<int>(std::ranges::count(code, '\n'));
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void read_line() {
    while (rest_.find("{{") < rest_.find('\n')) {
      emit(json_text(take(rest_.find("{{"))) + ", ");
      read_expression();
    }
    emit(json_text(std::string(take(rest_.find('\n'))) + '\n') + ",\n");
    take(1);
  }

  void read_expression() {
    take(2);
    std::size_t end = 0;
    for (int depth = 0; depth > 0 || !rest_.substr(end).starts_with("}}"); ++end) {
      if (end == rest_.size()) fail("this {{ is not closed; add }}");
      depth += static_cast<int>(rest_[end] == '{') - static_cast<int>(rest_[end] == '}');
    }
    emit(fmt::format("piece({}; {}), ", line_, take(end)));
    take(2);
  }

  /// The rest of a directive, which goes on in the lines that are indented.
  std::string take_arguments() {
    std::size_t end = rest_.find('\n');
    while (end < rest_.size() && rest_.substr(end).starts_with("\n  ")) {
      end = rest_.find('\n', end + 1);
    }
    const std::string_view arguments = take(end);
    take(1);
    return std::string(arguments);
  }

  std::pair<std::string, std::string> parted(const std::string& text, std::string_view mark,
                                             std::string_view form) const {
    const std::size_t place = text.find(mark);
    if (place == std::string::npos) fail(fmt::format("write {}", form));
    return {std::string(text::trimmed(text.substr(0, place))), text.substr(place + mark.size())};
  }

  void read_directive() {
    const std::string word(take(rest_.find_first_of(" \n")));
    if (word == "@question") return open_question();
    const std::string arguments = take_arguments();
    if (word == "@runs" || word == "@explain") {
      add_study(arguments, word == "@explain");
    } else if (word == "@let") {
      const auto [name, value] = parted(arguments, "=", "@let NAME = EXPRESSION");
      emit(fmt::format("one({}; {}) as ${} |", line_, value, name));
    } else if (word == "@def") {
      emit("def" + arguments);
    } else if (word == "@claim") {
      const auto [name, tests] = parted(arguments, ":", "@claim NAME: COMPARISONS");
      emit(fmt::format("claim({}; {}; {}),", line_, json_text(name), tests));
    } else if (word == "@choose") {
      add_control(arguments);
    } else if (word == "@answer") {
      open_answer();
    } else if (word == "@end") {
      close_block();
    } else {
      fail(fmt::format("{} is unknown; {}", word,
                       suggest(word, {"@runs", "@explain", "@let", "@def", "@claim", "@choose",
                                      "@question", "@answer", "@end"})));
    }
    emit("\n");
  }

  void add_study(const std::string& arguments, bool explained) {
    std::vector<std::string> words = text::split(arguments, ' ');
    std::erase(words, "");
    if (words.size() < 2) fail("give a name and a scenario, and then any KEY=VALUE");
    if (std::ranges::count(source_.studies, words[0], &WantedStudy::name) > 0) {
      fail(fmt::format("the page already has runs named {}; choose another name", words[0]));
    }
    source_.studies.push_back(
        {line_, words[0], words[1], {words.begin() + 2, words.end()}, explained});
    emit(fmt::format("$studies[{}] as ${} |", json_text(words[0]), words[0]));
    emit(std::string(std::ranges::count(arguments, '\n'), '\n'));
  }

  /// Controls on consecutive lines share one block, which has a variant for each combination.
  void add_control(const std::string& arguments) {
    constexpr std::string_view form = R"(@choose "TITLE" NAME = FIRST of LIST)";
    const auto [title, after_title] = parted(parted(arguments, "\"", form).second, "\"", form);
    const auto [name, values] = parted(after_title, "=", form);
    const auto [first, list] = parted(values, " of ", form);
    if (!adding_controls_) {
      open_.push_back({Block::choice, line_});
      emit("{variants: [[] as $controls | ");
    }
    emit(fmt::format("($controls + control({}; {}; {}; {})) as $controls | ", line_,
                     json_text(title), first, list));
    emit(fmt::format("$controls[-1].value as ${} |", name));
    adding_controls_ = rest_.starts_with("@choose");
    if (!adding_controls_) emit(" {$controls, pieces: [");
  }

  void open_question() {
    open_.push_back({Block::question, line_});
    emit("{question: {asks: [");
    take(rest_.find_first_not_of(' '));
    read_line();
  }

  void open_answer() {
    if (open_.empty() || open_.back().kind != Block::question) fail("no @question is open");
    open_.back().kind = Block::answer;
    emit("empty], answer: [");
  }

  void close_block() {
    if (open_.empty()) fail("no block is open; remove this @end");
    if (open_.back().kind == Block::question) fail("this question has no @answer");
    emit(open_.back().kind == Block::answer ? "empty]}}," : "empty]}]},");
    open_.pop_back();
  }

  std::string_view rest_;
  int line_ = 1;
  std::vector<OpenBlock> open_;
  bool adding_controls_ = false;
  Source source_;
};

}  // namespace

Source parse_source(std::string_view text) { return SourceReader(text).read(); }

}  // namespace sparsecube::course
