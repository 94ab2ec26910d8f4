#include "tools/course/html_page.hpp"

#include <fmt/format.h>
#include <md4c-html.h>

#include "tools/common/html.hpp"
#include "tools/common/resources.hpp"
#include "tools/course/glossary.hpp"

namespace sparsecube::course {
namespace {

std::string rendered(const std::string& markdown) {
  std::string markup;
  const auto append = [](const MD_CHAR* text, MD_SIZE size, void* to) {
    static_cast<std::string*>(to)->append(text, size);
  };
  const auto size = static_cast<MD_SIZE>(markdown.size());
  if (md_html(markdown.data(), size, append, &markup, MD_FLAG_TABLES, 0) != 0) {
    throw std::bad_alloc();
  }
  return markup;
}

std::string link_to_page(std::string target) {
  if (const auto suffix = target.find(".md"); suffix != std::string::npos) {
    target = html_file(target.substr(0, suffix)) + target.substr(suffix + 3);
  }
  return fmt::format(R"(<a href="{}")", target);
}

std::string anchored_heading(const std::string& heading) {
  return fmt::format(R"(<h2 id="{}">{}</h2>)", anchor_of(heading), heading);
}

}  // namespace

std::string html_file(const std::string& page) {
  return (page == "README" ? "index" : page) + ".html";
}

std::string html_page(const std::string& markdown, const std::string& title, const Json& pictures) {
  std::string body = replaced_between(rendered(markdown), "<a href=\"", "\"", link_to_page);
  body = replaced_between(body, "<h2>", "</h2>", anchored_heading);
  return html::filled(page_template, {{"title", html::escaped(title)},
                                      {"body", body},
                                      {"version", version()},
                                      {"data", html::inert_json(json_text(pictures))}});
}

}  // namespace sparsecube::course
