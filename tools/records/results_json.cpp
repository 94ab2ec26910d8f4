#include "tools/records/results_json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/errors.hpp"
#include "tools/problems/files.hpp"
#include "tools/records/shapes.hpp"
#include "tools/settings/written_json.hpp"

namespace sparsecube {
namespace {

template <class T>
Json encoded(const T& value) {
  Json json = shape::List<T> ? Json::array() : Json::object();
  if constexpr (shape::Record<T>) {
    T::fields(value, [&]<class Member>(const char* key, const Member& member, bool shown = true) {
      if constexpr (shape::Optional<Member>) {
        if (shown && member) json[key] = encoded(*member);
      } else if (shown) {
        *key == '\0' ? json.update(encoded(member)) : void(json[key] = encoded(member));
      }
    });
  } else if constexpr (shape::ByName<T>) {
    for (const auto& [name, thing] : value) json[name] = encoded(thing);
  } else if constexpr (shape::List<T>) {
    for (const auto& entry : value) json.push_back(encoded(entry));
  } else if constexpr (std::same_as<T, Plain> || std::same_as<T, Written>) {
    json = json_of(value);
  } else {
    json = value;
  }
  return json;
}

struct BadShape : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void require_shape(bool condition, const std::string& path, const char* kind) {
  if (!condition) throw BadShape(fmt::format("\"{}\" must be {}", path, kind));
}

std::string below(const std::string& path, const std::string& key) {
  return path.empty() ? key : path + "." + key;
}

bool is_whole(double number, double most) {
  return number >= 0 && number <= most && number == std::floor(number);
}

/// A key that is missing leaves its member as it is. Null is how a file has a number that is none.
template <class T>
void decode(Json json, const std::string& path, T& value) {
  if constexpr (shape::Record<T>) {
    require_shape(json.is_object(), path, "an object");
    T::fields(value, [&](const char* key, auto& member, bool /*shown*/ = true) {
      if (*key == '\0') return decode(json, path, member);
      if (!json.contains(key)) return;
      decode(std::move(json[key]), below(path, key), member);
      json.erase(key);
    });
  } else if constexpr (shape::Optional<T>) {
    decode(std::move(json), path, value.emplace());
  } else if constexpr (shape::ByName<T>) {
    require_shape(json.is_object(), path, "an object");
    for (const auto& item : json.items()) {
      decode(std::move(item.value()), below(path, item.key()), value[item.key()]);
    }
  } else if constexpr (shape::List<T>) {
    require_shape(json.is_array(), path, "a list");
    if constexpr (requires { value.resize(0); }) value.resize(json.size());
    require_shape(json.size() == value.size(), path, "a list of pairs");
    for (std::size_t k = 0; k < value.size(); ++k) decode(std::move(json[k]), path, value[k]);
  } else if constexpr (std::same_as<T, Written>) {
    value = written_from(json);
  } else if constexpr (std::same_as<T, Plain>) {
    value = plain_from(json);
  } else if constexpr (std::same_as<T, std::string>) {
    require_shape(json.is_string(), path, "text");
    value = json.get<T>();
  } else if constexpr (std::same_as<T, bool>) {
    require_shape(json.is_boolean(), path, "true or false");
    value = json.get<T>();
  } else if constexpr (std::integral<T>) {
    require_shape(json.is_number() && is_whole(json, sizeof(T) == 4 ? 1e9 : 9e18), path, "a count");
    value = json.get<T>();
  } else {
    require_shape(json.is_number() || json.is_null(), path, "a number");
    value = json.is_null() ? std::nan("") : json.get<T>();
  }
}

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
