#include "tools/records/results_json.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "tools/problems/files.hpp"
#include "tools/records/record_json.hpp"

namespace sparsecube {
namespace {

using record::BadShape;
using record::decode;
using record::encoded;
using record::is_whole;
using record::require_shape;

RunResult stored_run(Json json, int place) try {
  const Json status = json.is_object() ? json["status"] : Json();
  require_shape(status == "ok" || status == "failed", "status", R"("ok" or "failed")");
  require_shape(json["settings"].is_object(), "settings", "an object");
  const Json nodes = json["settings"].value("nodes", Json(1));
  require_shape(nodes.is_number() && nodes != 0 && is_whole(nodes, 0x1p30), "settings.nodes",
                "a count");
  RunResult run{.number = place};
  if (status == "failed") run.error = "";
  decode(std::move(json), "", run);
  require_shape(!run.ok() || run.time >= 0, "time", "a number of seconds");
  return run;
} catch (const std::exception& error) {
  throw BadShape(fmt::format("in run {}, {}", place, error.what()));
}

}  // namespace

std::string results_json(const StudyResult& study) { return json_text(encoded(study), 1) + "\n"; }

StudyResult read_results(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "results.json";
  if (!std::filesystem::is_regular_file(file)) {
    throw InputError("there is no " + file.string() + "; name the --out folder of a study");
  }
  Json json = parse_json(read_text(file), file);
  if (!json.contains("format") || !json["runs"].is_array()) {
    throw InputError(file.string() + R"( has no "format" and "runs"; name the folder of a study)");
  }
  StudyResult study;
  if (json["format"] != study.format) {
    throw InputError(fmt::format(R"({}: "format" is {:.40}, and this version reads {}; upgrade)",
                                 file.string(), json_text(json["format"]), study.format));
  }
  try {
    for (Json& run : json["runs"]) {
      study.runs.push_back(stored_run(std::move(run), static_cast<int>(study.runs.size()) + 1));
    }
    json.erase("runs");
    decode(std::move(json), "", study);
  } catch (const BadShape& error) {
    throw InputError(fmt::format("{}: {}. Run the scenario again to write its results anew.",
                                 file.string(), error.what()));
  }
  return study;
}

std::string outcome_text(const RunOutcome& outcome) { return json_text(encoded(outcome)); }

std::optional<RunOutcome> outcome_from(std::string_view text) try {
  RunOutcome outcome;
  decode(Json::parse(text), "", outcome);
  return outcome;
} catch (const std::exception&) {
  return {};
}

}  // namespace sparsecube
