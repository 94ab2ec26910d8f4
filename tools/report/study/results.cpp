#include "tools/report/study/results.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/errors.hpp"
#include "tools/problems/files.hpp"
#include "tools/report/study/labels.hpp"

namespace sparsecube::report {
namespace {

using Value = nlohmann::ordered_json;

constexpr int deepest_nesting = 32;

struct BadShape : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void require_shape(bool condition, const std::string& key, const char* kind) {
  if (!condition) throw BadShape(fmt::format("\"{}\" must be {}", key, kind));
}

/// The member `key`, or null, which iterates as an empty list.
const Value& member(const Value& object, const std::string& key) {
  static const Value none;
  return object.contains(key) ? object.at(key) : none;
}

const Value& list_at(const Value& object, const std::string& key) {
  const Value& list = member(object, key);
  require_shape(list.is_null() || list.is_array(), key, "a list");
  return list;
}

void add_leaves(Fields& fields, const Value& object, const std::string& prefix) {
  for (const auto& [key, value] : object.items()) {
    if (value.is_object()) add_leaves(fields, value, prefix + key + ".");
    if (value.is_string()) fields.texts[prefix + key] = value.get<std::string>();
    if (value.is_number()) fields.numbers[prefix + key] = value.get<double>();
    if (value.is_boolean()) fields.numbers[prefix + key] = value.get<bool>() ? 1 : 0;
  }
}

Fields fields_of(const Value& object, const std::string& key) {
  require_shape(object.is_object(), key, "made of objects");
  Fields fields;
  add_leaves(fields, object, "");
  return fields;
}

std::vector<Fields> entries_at(const Value& object, const std::string& key) {
  std::vector<Fields> entries;
  for (const Value& entry : list_at(object, key)) entries.push_back(fields_of(entry, key));
  return entries;
}

std::string as_written(const Value& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (!value.is_array()) return value.dump();
  std::string words;
  for (const Value& word : value) words += (words.empty() ? "" : " ") + as_written(word);
  return words;
}

std::vector<Setting> settings_of(const Value& object) {
  std::vector<Setting> settings;
  for (const auto& [key, value] : object.items()) {
    if (!value.is_object()) {
      settings.push_back({key, "", as_written(value)});
      continue;
    }
    if (value.contains("name")) settings.push_back({key, "", as_written(value.at("name"))});
    for (const auto& [option, given] : value.items()) {
      if (option != "name") settings.push_back({key, option, as_written(given)});
    }
  }
  return settings;
}

int count_at(const Fields& fields, const std::string& key, int otherwise) {
  if (!fields.numbers.contains(key) && !fields.texts.contains(key)) return otherwise;
  const double count = fields.number(key);
  require_shape(count >= 1 && count < 1e9 && count == std::floor(count), key, "a count");
  return static_cast<int>(count);
}

Run run_of(const Value& object, int place) {
  Run run{.fields = fields_of(object, "runs")};
  const std::string status = run.fields.text("status");
  require_shape(status == "ok" || status == "failed", "status", R"("ok" or "failed")");
  run.ok = status == "ok";
  require_shape(!run.ok || run.fields.number("time") >= 0, "time", "a number of seconds");
  require_shape(member(object, "settings").is_object(), "settings", "an object");
  run.settings = settings_of(object.at("settings"));
  run.number = count_at(run.fields, "number", place);
  run.nodes = count_at(run.fields, "settings.nodes", 1);
  const Value& phases = member(object, "phases");
  require_shape(phases.is_null() || phases.is_object(), "phases", "an object");
  for (const auto& phase : phases.items()) run.phases.push_back(phase.key());
  for (const Value& text : list_at(object, "warnings")) run.warnings.push_back(as_written(text));
  run.published = entries_at(object, "published");
  run.network = entries_at(object, "network");
  run.convergence = entries_at(object, "convergence");
  return run;
}

Contender contender_of(const Value& entry) {
  Contender contender{fields_of(entry, "leaderboard.entries")};
  for (const Value& point : list_at(entry, "profile")) {
    require_shape(
        point.is_array() && point.size() == 2 && point[0].is_number() && point[1].is_number(),
        "profile", "a list of pairs of numbers");
    contender.profile.push_back({point[0].get<double>(), point[1].get<double>()});
  }
  return contender;
}

Results results_of(const Value& root) {
  require_shape(member(root, "format") == 1, "format", "1");
  require_shape(member(root, "runs").is_array(), "runs", "a list");
  const Fields top = fields_of(root, "results");
  Results results{.title = top.text("title"), .version = top.text("version")};
  for (const Value& run : root.at("runs")) {
    const int place = static_cast<int>(results.runs.size()) + 1;
    try {
      results.runs.push_back(run_of(run, place));
    } catch (const BadShape& error) {
      throw BadShape(fmt::format("in run {}, {}", place, error.what()));
    }
  }
  results.agreement = entries_at(root, "agreement");
  if (const Value& board = member(root, "leaderboard"); !board.is_null()) {
    results.contest = fields_of(board, "leaderboard");
    for (const Value& entry : list_at(board, "entries")) {
      results.leaderboard.push_back(contender_of(entry));
    }
  }
  return results;
}

bool refuse_depth(int depth, Value::parse_event_t /*event*/, Value& /*value*/) {
  if (depth > deepest_nesting) throw BadShape("it is nested too deeply");
  return true;
}

InputError unreadable_results(const std::filesystem::path& path, std::string_view fault) {
  if (fault.starts_with("[json.")) fault.remove_prefix(fault.find(' ') + 1);
  return InputError{fmt::format("{}: {}. Run the scenario again to write its results anew.",
                                path.string(), fault)};
}

/// A phase that only the host worked in has its time under another key.
double figure_or_host_time(const Fields& fields, const std::string& key) {
  const std::string phase = key.substr(0, key.rfind('.') + 1);
  const bool on_host = key == phase + "time" && fields.number(phase + "calls") == 0 &&
                       fields.numbers.contains(phase + "host_time");
  return fields.number(on_host ? phase + "host_time" : key);
}

}  // namespace

double Fields::number(const std::string& key) const {
  const auto found = numbers.find(key);
  return found == numbers.end() ? missing : found->second;
}

std::string Fields::text(const std::string& key) const {
  const auto found = texts.find(key);
  return found == texts.end() ? "" : found->second;
}

std::string Run::setting(const std::string& key) const {
  for (const Setting& given : settings) {
    if (given.key == key && given.option.empty()) return given.value;
  }
  return "";
}

double Run::quantity(const std::string& keys) const {
  double sum = 0;
  for (std::size_t from = 0; from <= keys.size();) {
    const std::size_t to = std::min(keys.find('+', from), keys.size());
    const std::string term = keys.substr(from, to - from);
    const std::size_t slash = term.find('/');
    sum += figure_or_host_time(fields, term.substr(0, slash)) /
           (slash == std::string::npos ? 1 : fields.number(term.substr(slash + 1)));
    from = to + 1;
  }
  return sum;
}

Results read_results(const std::filesystem::path& path) {
  try {
    Results results = results_of(Value::parse(read_text(path), refuse_depth));
    label_runs(results.runs);
    return results;
  } catch (const BadShape& error) {
    throw unreadable_results(path, error.what());
  } catch (const Value::exception& error) {
    throw unreadable_results(path, error.what());
  }
}

}  // namespace sparsecube::report
