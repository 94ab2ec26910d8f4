#include "tools/scenario/values.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/common/text.hpp"
#include "tools/problems/limits.hpp"
#include "tools/scenario/vocabulary.hpp"
#include "tools/settings/written_json.hpp"

namespace sparsecube {
namespace {

[[noreturn]] void refuse(const std::string& where, const std::string& wanted, const Json& given) {
  throw InputError(fmt::format("{} must be {}, not {:.80}", where, wanted, json_text(given)));
}

template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& all) {
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const Named& one : all) names.push_back(one.name);
  return names;
}

Plain checked_number(const OptionSpec& spec, const Json& given, const std::string& where) {
  const bool whole = spec.type == OptionType::integer;
  std::string wanted = whole ? "a whole number" : "a number";
  if (std::isfinite(spec.least)) wanted += fmt::format(" from {}", spec.least);
  if (std::isfinite(spec.most)) wanted += fmt::format(" up to {}", spec.most);
  if (!given.is_number())
    refuse(where, wanted + (given.is_string() ? " without quotes" : ""), given);
  const double value = given;
  const bool exact = value == std::floor(value) && std::abs(value) <= 0x1p53;
  if (value < spec.least || value > spec.most || (whole && !exact)) refuse(where, wanted, given);
  return whole ? Plain(static_cast<Count>(value)) : plain_from(given);
}

std::string checked_text(const OptionSpec& spec, const Json& given, const std::string& where) {
  // 5.10 would become 5.1, so only a whole number may stand for a text.
  if (!given.is_string() && !given.is_number_integer()) refuse(where, "text in quotes", given);
  std::string word = label_of(plain_from(given));
  if (word.find('\0') != std::string::npos) refuse(where, "text without a zero byte", given);
  if (spec.allowed.empty()) return word;
  if (const std::optional<std::string> known = spelled(word, spec.allowed)) return *known;
  throw InputError(
      fmt::format(R"({} cannot be "{}"; {})", where, word, suggest(word, spec.allowed)));
}

/// A list's entries, or the one value.
std::vector<Json> entries_of(const Json& given, const std::string& where) {
  if (!given.is_array()) return {given};
  if (given.empty())
    throw InputError(where + " is an empty list; give it a value, or leave it out");
  return {given.begin(), given.end()};
}

Plain checked_value(const OptionSpec& spec, const Json& given, const std::string& where) {
  if (spec.type == OptionType::integer || spec.type == OptionType::number) {
    return checked_number(spec, given, where);
  }
  if (spec.type != OptionType::flag) return checked_text(spec, given, where);
  if (!given.is_boolean()) refuse(where, "true or false", given);
  return given.get<bool>();
}

std::vector<Plain> plain_sweep(const OptionSpec& spec, const Json& given,
                               const std::string& where) {
  const bool is_list = spec.type == OptionType::texts;
  std::vector<Plain> values;
  if (!is_list || given != Json::array() || spec.required) {
    for (const Json& entry : entries_of(given, where)) {
      values.push_back(checked_value(spec, entry, where));
    }
  }
  if (!is_list) return values;
  std::vector<std::string> words(values.size());
  std::ranges::transform(values, words.begin(), [](const Plain& word) { return label_of(word); });
  return {words};
}

std::string checked_name(const Key& key, const Json& given, const std::string& where) {
  const Json* name = given.is_object() ? nullptr : &given;
  for (auto part = given.begin(); given.is_object() && part != given.end(); ++part) {
    if (text::lowered(part.key()) == key.name_key) name = &part.value();
  }
  if (name == nullptr || !name->is_string() || name->get<std::string>().empty()) {
    refuse(where, fmt::format(R"(a name, or an object with a "{}" and options)", key.name_key),
           given);
  }
  std::string word = checked_text({}, *name, where);
  const std::vector<std::string> names = names_of(key.alternatives());
  if (const std::optional<std::string> known = spelled(word, names)) return *known;
  if (key.file_options) return word;
  throw InputError(fmt::format(R"({} cannot be "{}"; {})", where, word, suggest(word, names)));
}

[[noreturn]] void refuse_option(const Key& key, const std::string& name, const std::string& option,
                                const std::vector<OptionSpec>& specs, const std::string& where) {
  std::string cure = specs.empty() ? "it takes none" : suggest(option, names_of(specs));
  if (const std::string label = suggest(option, {"label"}); label.ends_with('?')) cure = label;
  const std::vector<std::string> names = names_of(key.alternatives());
  if (!names.empty() && !spelled(name, names)) {
    const std::string nearest = suggest(name, names);
    if (nearest.ends_with('?')) cure = "it is taken for a file; " + nearest;
  }
  throw InputError(fmt::format(R"({}: "{}" has no option "{}"; {})", where, name, option, cure));
}

std::string checked_label(const Json& given, const std::string& where) {
  std::string label = checked_text({}, given, where);
  if (text::trimmed(label).empty()) refuse(where, "a word or a few", given);
  return label;
}

std::vector<Written> choice_sweep(const Key& key, const Json& given, const std::string& where) {
  const std::string name = checked_name(key, given, where);
  const std::vector<OptionSpec> specs = options_of(key, name).value_or(std::vector<OptionSpec>());
  std::vector<Written> choices(1, Written{name, given.is_object() ? key.name_key : ""});
  for (auto part = given.begin(); given.is_object() && part != given.end(); ++part) {
    const std::string option = text::lowered(part.key());
    if (option == key.name_key) continue;
    const auto spec = std::ranges::find(specs, option, &OptionSpec::name);
    const bool is_own = spec != specs.end();
    if (!is_own && option != "label") refuse_option(key, name, part.key(), specs, where);
    const std::string place = fmt::format(R"({}, option "{}")", where, option);
    if (choices.front().options.has(option)) throw InputError(place + " comes twice; keep one");
    const std::vector<Plain> values = is_own
                                          ? plain_sweep(*spec, part.value(), place)
                                          : std::vector<Plain>{checked_label(part.value(), place)};
    require_within_limit("runs", 1.0 * choices.size() * values.size(),
                         where + ": the number of runs");
    std::vector<Written> longer;
    for (Written& choice : choices) {
      for (const Plain& value : values) {
        choice.options[option] = value;
        longer.push_back(choice);
      }
    }
    choices = std::move(longer);
  }
  return choices;
}

}  // namespace

std::optional<std::string> spelled(const std::string& word, const std::vector<std::string>& known) {
  if (std::ranges::count(known, word) > 0) return word;
  for (const std::string& candidate : known) {
    if (text::lowered(candidate) == text::lowered(word)) return candidate;
  }
  return {};
}

std::vector<Written> sweep_of(const Key& key, const Json& given, const std::string& where) {
  std::vector<Written> all;
  if (!key.alternatives) {
    for (Plain& value : plain_sweep(key.spec, given, where)) all.push_back({std::move(value)});
    return all;
  }
  for (const Json& entry : entries_of(given, where)) {
    for (Written& choice : choice_sweep(key, entry, where)) all.push_back(std::move(choice));
    require_within_limit("runs", 1.0 * all.size(), where + ": the number of runs");
  }
  return all;
}

Json value_from_text(OptionType type, const std::string& text, const std::string& where) {
  std::error_code absent;
  const bool may_be_file = type == OptionType::text || type == OptionType::path;
  if (may_be_file && std::filesystem::is_regular_file(text, absent)) return text;
  if (text.find_first_of("{[\"") == 0) return parse_json(text, where);
  Json list = Json::array();
  for (const std::string& word : text::split(text, ',')) {
    const std::optional<double> number = text::number_in(word);
    const std::string lower = text::lowered(word);
    if (type == OptionType::flag && (lower == "true" || lower == "false")) {
      list.push_back(lower == "true");
    } else if (number && (type == OptionType::integer || type == OptionType::number)) {
      list.push_back(*number);
    } else {
      list.push_back(word);
    }
  }
  return list;
}

}  // namespace sparsecube
