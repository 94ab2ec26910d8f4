#include "tools/reproduce/pages/record.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tools/common/html.hpp"
#include "tools/common/json.hpp"
#include "tools/reproduce/pages/markup.hpp"

namespace sparsecube::reproduce {
namespace {

std::map<std::string, std::string> digests_of(const Reproduction& made) {
  std::map<std::string, std::string> digests(made.paper.checksums.begin(),
                                             made.paper.checksums.end());
  for (const RunResult& run : made.study.runs) {
    for (const auto& [key, digest] : run.inputs) {
      const std::string name = run.setting(key);
      digests[name.empty() ? key : name] = digest;
    }
  }
  return digests;
}

std::string folded(const std::string& title, const report::Table& table) {
  return fmt::format("<details><summary>{}</summary>\n{}</details>\n", html::escaped(title),
                     table_markup(table));
}

}  // namespace

std::string record_json(const Reproduction& made) {
  return json_text({{"version", made.study.version},
                    {"command", made.command},
                    {"platforms", made.study.platforms},
                    {"inputs", digests_of(made)}},
                   1) +
         "\n";
}

std::string record_markup(const Reproduction& made) {
  std::string markup = fmt::format(
      "<p>Made by sparsecube {}. To repeat it: <code>{}</code></p>\n"
      "<p class=\"files\"><a href=\"record.json\">record.json</a> "
      "<a href=\"findings.json\">findings.json</a> <a href=\"results.json\">results.json</a> "
      "<a href=\"results.csv\">results.csv</a></p>\n",
      html::escaped(made.study.version), html::escaped(made.command));
  for (const auto& [platform, constants] : made.study.platforms) {
    report::Table table{.columns = {{"Constant"}, {"Value", report::Format::number}}};
    for (const auto& [name, value] : constants)
      table.rows.push_back({name, fmt::format("{:.6g}", value)});
    markup += folded("The constants of " + platform + ", in seconds and bytes", table);
  }
  report::Table inputs{.columns = {{"Input"}, {"SHA-256"}}};
  for (const auto& [name, digest] : digests_of(made)) inputs.rows.push_back({name, digest});
  return markup + folded("The digests of the inputs", inputs);
}

}  // namespace sparsecube::reproduce
