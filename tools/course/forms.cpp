#include "tools/course/forms.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/errors.hpp"
#include "tools/common/html.hpp"
#include "tools/common/text.hpp"

namespace sparsecube::course {
namespace {

std::string string_at(const Json& object, const char* key) { return object.at(key); }

bool is_shown_first(const Json& variant) {
  return std::ranges::all_of(variant.at("controls"), [](const Json& control) {
    return control.at("place") == control.at("first");
  });
}

class Form {
 public:
  virtual ~Form() = default;

  std::string write(const Json& pieces) {
    std::string markdown;
    for (const Json& piece : pieces) {
      markdown += piece.is_string() ? piece.get<std::string>()
                                    : write_piece(piece.begin().key(), piece.front());
    }
    return markdown;
  }

 private:
  virtual const char* name() const = 0;
  virtual std::string write_picture(const Json& picture) = 0;
  virtual std::string write_variants(const Json& variants) = 0;
  virtual std::string write_steps(const Json& steps) = 0;

  std::string write_piece(const std::string& kind, const Json& piece) {
    if (kind == "picture") return write_picture(piece);
    if (kind == "variants") return "\n" + write_variants(piece) + "\n";
    if (kind == "steps") return write_steps(piece);
    if (kind == "question") return write_question(piece);
    if (kind == "by_form") return piece.at(name());
    return "";
  }

  std::string write_question(const Json& question) {
    const std::string asks = write(question.at("asks"));
    return fmt::format("**{}.** {}\n<details><summary>Answer</summary>\n\n{}\n</details>\n",
                       ++questions_, fmt::join(text::split(asks, '\n'), "\n"),
                       write(question.at("answer")));
  }

  int questions_ = 0;
};

class ManualForm : public Form {
  const char* name() const override { return "manual"; }

  std::string write_picture(const Json& picture) override { return picture.at("plain"); }

  std::string write_variants(const Json& variants) override {
    const Json& shown = *std::ranges::find_if(variants, is_shown_first);
    std::vector<std::string> settings;
    for (const Json& control : shown.at("controls")) {
      const std::string value = control.at("options").at(control.at("place").get<std::size_t>());
      settings.push_back(fmt::format("{}: **{}**.", string_at(control, "title"), value));
    }
    return fmt::format("> {} The [course's pages](README.md) let you choose.\n\n{}",
                       fmt::join(settings, " "), write(shown.at("pieces")));
  }

  std::string write_steps(const Json& steps) override {
    return fmt::format("{} (`{}`)", string_at(steps, "text"), string_at(steps, "command"));
  }
};

class PageForm : public Form {
 public:
  PageForm(std::string page, const Studies& studies) : pictures(studies), page_(std::move(page)) {}

  Pictures pictures;
  std::set<std::string> explained;

 private:
  const char* name() const override { return "pages"; }

  std::string write_picture(const Json& picture) override {
    return fmt::format(R"(<figure class="exhibit" data-picture="{}"></figure>)",
                       pictures.add(picture));
  }

  static std::string write_control(const Json& control) {
    std::string options;
    std::size_t place = 0;
    for (const std::string option : control.at("options")) {
      options +=
          fmt::format("<option{}>{}</option>", place++ == control.at("first") ? " selected" : "",
                      html::escaped(option));
    }
    return fmt::format(R"(<label>{} <select autocomplete="off">{}</select></label>)",
                       html::escaped(string_at(control, "title")), options);
  }

  std::string write_variants(const Json& variants) override {
    std::string markdown = R"(<div class="choice"><div class="row">)";
    for (const Json& control : variants.at(0).at("controls")) markdown += write_control(control);
    markdown += "</div>\n";
    for (const Json& variant : variants) {
      std::vector<int> places;
      for (const Json& control : variant.at("controls")) places.push_back(control.at("place"));
      markdown +=
          fmt::format("<div data-variant=\"{}\"{}>\n\n{}\n</div>\n", fmt::join(places, " "),
                      is_shown_first(variant) ? "" : " hidden", write(variant.at("pieces")));
    }
    return markdown + "</div>\n";
  }

  std::string write_steps(const Json& steps) override {
    const std::string study = steps.at("run").at("study");
    explained.insert(study);
    return fmt::format("[{}]({}#run={}&part={})", string_at(steps, "text"),
                       steps_file(page_, study), steps.at("run").at("number").get<int>(),
                       string_at(steps, "part"));
  }

  std::string page_;
};

std::string with_single_gaps(const std::string& markdown) {
  std::string tidy;
  for (const char letter : text::trimmed(markdown)) {
    if (letter != '\n' || !tidy.ends_with("\n\n")) tidy += letter;
  }
  return tidy + '\n';
}

}  // namespace

std::string manual_form(const Json& pieces) { return with_single_gaps(ManualForm().write(pieces)); }

BrowserForm browser_form(const Json& pieces, const std::string& page, const Studies& studies) {
  PageForm form(page, studies);
  std::string markdown = with_single_gaps(form.write(pieces));
  return {std::move(markdown), form.pictures.data(), form.explained};
}

std::string steps_file(const std::string& page, const std::string& study) {
  return fmt::format("steps/{}-{}.html", page, study);
}

std::vector<std::string> refuted_claims(const Json& pieces) {
  std::vector<std::string> refuted;
  for (std::vector<const Json*> left{&pieces}; !left.empty();) {
    const Json& value = *left.back();
    left.pop_back();
    if (value.contains("refuted")) refuted.push_back(value["refuted"]);
    if (!value.is_structured()) continue;
    for (auto inner = value.rbegin(); inner != value.rend(); ++inner) left.push_back(&*inner);
  }
  return refuted;
}

}  // namespace sparsecube::course
