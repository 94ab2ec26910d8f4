#include <fmt/format.h>

#include <set>

#include "sim/errors.hpp"
#include "sim/suggest.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/problems/files.hpp"
#include "tools/report/figures/gnuplot.hpp"
#include "tools/reproduce/paper/keyed.hpp"
#include "tools/reproduce/paper/readings.hpp"

namespace sparsecube::reproduce {
namespace fs = std::filesystem;
namespace {

constexpr int most_decimals = 9;
constexpr int most_machines = 1000;

std::vector<std::string> measure_keys_and(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"with", "of", "as", "pick", "printed", "times", "over"});
  return keys;
}

class PaperReader {
 public:
  PaperReader(const fs::path& folder, const std::string& given_as) {
    paper_.given_as = given_as;
    paper_.folder = folder;
    paper_.name = fs::canonical(folder).filename();
  }

  Paper read() && {
    const Keyed top = document("paper.jsonc", {"cited_as", "title", "machine", "summary", "printed",
                                               "scenarios", "comparisons", "exhibits", "causes"});
    paper_.cited_as = top.text("cited_as");
    paper_.title = top.text("title");
    paper_.machine = top.text("machine", "");
    paper_.summary = top.text("summary", "");
    read_scenarios(top);
    if (top.has("printed")) read_printed(top.part("printed", {"file", "by"}));
    for (const Keyed& in : top.list("comparisons", {"title", "with", "of"})) {
      paper_.comparisons.push_back({in.text("title"), selection_of(in), in.text("of", "")});
    }
    read_exhibits(top);
    for (const Keyed& cause : top.list("causes", {"with", "of", "text"})) {
      paper_.causes.push_back({selection_of(cause), cause.text("of", ""), cause.text("text")});
    }
    const Keyed findings = document("findings.jsonc", {"findings"});
    for (const Keyed& claim : findings.list("findings", {"claim", "where", "tests", "uncertainty"}))
      paper_.claims.push_back(claim_of(claim));
    return std::move(paper_);
  }

 private:
  std::string contents(const std::string& name) {
    std::string text = read_text(paper_.folder / name);
    paper_.checksums[name] = file_sha256(paper_.folder / name);
    return text;
  }

  Keyed document(const std::string& name, const std::vector<std::string>& keys) {
    const std::string file = paper_.folder / name;
    return {parse_json(contents(name), file), file, keys};
  }

  void read_scenarios(const Keyed& top) {
    for (const Keyed& in : top.list("scenarios", {"name", "seconds", "set", "only_published"})) {
      const PaperScenario scenario{in.text("name"), in.number("seconds").value_or(1),
                                   in.texts("set"), in.flag("only_published")};
      if (scenario.seconds <= 0 || scenario.seconds > 1e9) in.fail("seconds", "must be positive");
      if (scenario.name.find('/') != std::string::npos)
        in.fail("name", "must name a file in the paper's own folder");
      if (std::ranges::count(scenario_names_, scenario.name) > 0)
        in.fail("name", "comes twice; drop one");
      contents(scenario.name + ".json");
      paper_.scenarios.push_back(scenario);
      scenario_names_.push_back(scenario.name);
    }
    if (paper_.scenarios.empty()) top.fail("scenarios", "must list at least one");
  }

  void require_scenarios(const Keyed& in, const std::string& key,
                         const std::vector<std::string>& names) const {
    for (const std::string& name : names) {
      if (std::ranges::count(scenario_names_, name) > 0) continue;
      in.fail(key, fmt::format(R"(names the scenario "{}", which the paper lacks; {})", name,
                               suggest(name, scenario_names_)));
    }
  }

  void read_printed(const Keyed& printed) {
    paper_.printed.by = printed.named_texts("by");
    if (paper_.printed.by.empty()) printed.fail("by", R"(is missing; add {"COLUMN": "KEY"})");
    const std::string file = printed.text("file");
    paper_.printed.rows =
        parse_csv(contents(file), paper_.printed.by.front().first, paper_.folder / file);
  }

  void require_printed(const Keyed& in, const std::string& column) const {
    bool found = false;
    for (const CsvRow& row : paper_.printed.rows) {
      if (row[column].empty()) continue;
      found = true;
      if (text::number_in(row[column])) continue;
      in.fail("printed", fmt::format("meets no number in line {} of its file", row.line));
    }
    if (!found)
      in.fail("printed", fmt::format(R"(is "{}", which is no column of figures)", column));
  }

  Selection selection_of(const Keyed& in) const {
    Selection with = in.selection("with");
    require_scenarios(in, "with", with.get("scenario"));
    return with;
  }

  /// What `in` leaves out stays as it is in `measure`.
  Measure measure_of(const Keyed& in, Measure measure) const {
    measure.with = narrowed(measure.with, selection_of(in));
    measure.of = in.text("of", measure.of);
    measure.as = in.one_of("as", {"value", "speedup", "efficiency", "loss"}, measure.as);
    measure.pick = in.one_of("pick", {"least", "greatest"}, measure.pick);
    measure.printed = in.text("printed", measure.printed);
    measure.times = in.number("times").value_or(measure.times);
    if (in.has("printed")) require_printed(in, measure.printed);
    if (in.has("over")) {
      const Keyed over = in.part("over", {"with", "of", "as", "pick", "printed"});
      measure.over = std::make_shared<Measure>(measure_of(
          over, over.has("printed") ? Measure() : Measure{.of = measure.of, .as = measure.as}));
    }
    return measure;
  }

  Measure complete_measure_of(const Keyed& in, const Measure& inherited) const {
    Measure measure = measure_of(in, inherited);
    if (measure.of.empty() && measure.printed.empty()) in.fail("of", "is missing; add it");
    return measure;
  }

  TableLayout table_of(const Keyed& in, const Measure& inherited) const {
    TableLayout table{.rows = in.named_texts("rows"), .beneath = in.flag("beneath")};
    const std::vector<std::string> keys = measure_keys_and({"title", "decimals"});
    const std::vector<Keyed> columns = in.list("columns", keys);
    if (columns.empty()) in.fail("columns", "must list at least one");
    for (const Keyed& column : columns) {
      table.columns.push_back({column.text("title"), column.whole("decimals", most_decimals, -1)});
    }
    std::vector<Keyed> lines = in.list("lines", keys);
    if (lines.empty()) lines.emplace_back(Json::object(), in.where(), keys);
    for (const Keyed& line : lines) {
      table.lines.push_back({line.text("title", ""), line.whole("decimals", most_decimals, -1)});
      for (const Keyed& column : columns) {
        table.lines.back().cells.push_back(
            complete_measure_of(column, measure_of(line, inherited)));
      }
    }
    return table;
  }

  ChartLayout chart_of(const Keyed& in, const Measure& inherited) const {
    ChartLayout chart{in.text("x", ""),       in.texts("bars"),       in.text("panels", ""),
                      in.text("x_label", ""), in.text("y_label", ""), in.flag("log"),
                      in.flag("ideal")};
    if (chart.x.empty() == chart.bars.empty()) in.fail("x", R"(or "bars" is needed, but not both)");
    for (const Keyed& series : in.list("series", measure_keys_and({"title"}))) {
      chart.series.emplace_back(series.text("title"), complete_measure_of(series, inherited));
    }
    if (chart.series.empty()) in.fail("series", "must list at least one");
    return chart;
  }

  Exhibit exhibit_of(const Keyed& in) const {
    Exhibit exhibit{in.text("name"), in.text("caption"), in.text("note", ""), selection_of(in)};
    const Measure inherited{.of = in.text("of", "")};
    if (in.has("table") + in.has("chart") + in.has("trace") > 1) {
      in.fail("table", R"(excludes "chart" and "trace", and they each other; keep one)");
    }
    if (in.has("table")) {
      exhibit.table =
          table_of(in.part("table", {"rows", "lines", "columns", "beneath"}), inherited);
    } else if (in.has("chart")) {
      exhibit.chart = chart_of(
          in.part("chart", {"x", "bars", "panels", "x_label", "y_label", "log", "ideal", "series"}),
          inherited);
    } else if (in.has("trace")) {
      exhibit.trace = in.text("trace");
    } else if (exhibit.note.empty()) {
      in.fail("note", "is missing; say why this cannot be regenerated");
    }
    return exhibit;
  }

  void read_exhibits(const Keyed& top) {
    const std::vector<std::string> keys{"name", "caption", "note",  "like", "with",
                                        "of",   "table",   "chart", "trace"};
    Named<Json> earlier;
    std::set<std::string> file_names;
    for (const Keyed& given : top.list("exhibits", keys)) {
      const std::string name = given.text("name");
      if (!file_names.insert(report::slug(name)).second)
        given.fail("name", "comes twice; rename one");
      Json whole = Json::object();
      if (given.has("like")) {
        if (!earlier.has(given.text("like"))) given.fail("like", "must name an earlier exhibit");
        whole = earlier.get(given.text("like"));
        whole.erase("note");
      }
      whole.update(given.json());
      paper_.exhibits.push_back(exhibit_of({whole, given.where(), keys}));
      earlier[name] = std::move(whole);
    }
  }

  Test test_of(const Keyed& in) const {
    Test test{in.text("says"), selection_of(in), in.texts("each"), complete_measure_of(in, {})};
    test.measure.with.clear();
    if (in.has("against")) {
      test.against = complete_measure_of(in.part("against", measure_keys_and({})), {});
    }
    test.take = in.one_of("take", {"median", "mean", "least", "greatest"}, test.take);
    test.above = in.number("above");
    test.below = in.number("below");
    if (!test.above && !test.below) in.fail("above", R"(or "below" is missing; add one or both)");
    return test;
  }

  Claim claim_of(const Keyed& in) const {
    Claim claim{in.text("claim"), in.text("where"), {}, in.whole("uncertainty", most_machines, 0)};
    for (const Keyed& test : in.list(
             "tests", measure_keys_and({"says", "each", "against", "take", "above", "below"}))) {
      claim.tests.push_back(test_of(test));
    }
    if (claim.tests.empty()) in.fail("tests", "must list at least one");
    for (const Claim& other : paper_.claims) {
      if (claim.uncertainty * other.uncertainty == 0 || claim.uncertainty == other.uncertainty)
        continue;
      in.fail("uncertainty", "must be the same wherever a paper has it");
    }
    return claim;
  }

  Paper paper_;
  std::vector<std::string> scenario_names_;
};

fs::path papers_folder() { return resource_folder() / "scenarios/papers"; }

bool holds_a_paper(const fs::path& folder) {
  std::error_code absent;
  return fs::exists(folder / "paper.jsonc", absent);
}

}  // namespace

std::vector<std::string> shipped_papers() {
  std::vector<std::string> names;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(papers_folder(), absent)) {
    if (holds_a_paper(entry)) names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

Paper read_paper(const std::string& name) {
  if (!name.empty() && holds_a_paper(name)) return PaperReader(name, name).read();
  std::vector<std::string> meant = shipped_papers();
  std::erase_if(meant, [&](const auto& paper) { return !paper.starts_with(text::lowered(name)); });
  if (meant.size() == 1) return PaperReader(papers_folder() / meant[0], meant[0]).read();
  throw InputError(fmt::format(R"("{}" names no one paper, nor a folder with a paper.jsonc; {})",
                               name, suggest(name, meant.empty() ? shipped_papers() : meant)));
}

}  // namespace sparsecube::reproduce
