#include "tools/study/scenario/values.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/problems/limits.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/keys.hpp"
#include "tools/study/text.hpp"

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

Json checked_number(const OptionSpec& spec, const Json& given, const std::string& where) {
  const bool whole = spec.type == OptionType::integer;
  std::string wanted = whole ? "a whole number" : "a number";
  if (std::isfinite(spec.least)) wanted += fmt::format(" from {}", spec.least);
  if (std::isfinite(spec.most)) wanted += fmt::format(" up to {}", spec.most);
  if (!given.is_number())
    refuse(where, wanted + (given.is_string() ? " without quotes" : ""), given);
  const double value = given;
  const bool exact = value == std::floor(value) && std::abs(value) <= 0x1p53;
  if (value < spec.least || value > spec.most || (whole && !exact)) refuse(where, wanted, given);
  return whole ? Json(static_cast<Count>(value)) : given;
}

Json checked_text(const OptionSpec& spec, const Json& given, const std::string& where) {
  // 5.10 would become 5.1, so only a whole number may stand for a text.
  if (!given.is_string() && !given.is_number_integer()) refuse(where, "text in quotes", given);
  const std::string word = label_of(given);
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

std::vector<Json> plain_sweep(const OptionSpec& spec, const Json& given, const std::string& where) {
  if (spec.type == OptionType::texts) {
    Json list = Json::array();
    if (!given.is_array() || !given.empty() || spec.required) {
      for (const Json& entry : entries_of(given, where)) {
        list.push_back(checked_text(spec, entry, where));
      }
    }
    return std::vector<Json>(1, list);
  }
  std::vector<Json> values = entries_of(given, where);
  for (Json& value : values) {
    if (spec.type == OptionType::integer || spec.type == OptionType::number) {
      value = checked_number(spec, value, where);
    } else if (spec.type != OptionType::flag) {
      value = checked_text(spec, value, where);
    } else if (!value.is_boolean()) {
      refuse(where, "true or false", value);
    }
  }
  return values;
}

std::string checked_name(const Key& key, const Json& given, const std::string& where) {
  const Json* name = given.is_object() ? nullptr : &given;
  for (auto part = given.begin(); given.is_object() && part != given.end(); ++part) {
    if (text::lowered(part.key()) == key.name_key) name = &part.value();
  }
  if (name == nullptr || !name->is_string() || label_of(*name).empty()) {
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
  const std::vector<std::string> names = names_of(key.alternatives());
  if (!names.empty() && !spelled(name, names)) {
    const std::string nearest = suggest(name, names);
    if (nearest.ends_with('?')) cure = "it is taken for a file; " + nearest;
  }
  throw InputError(fmt::format(R"({}: "{}" has no option "{}"; {})", where, name, option, cure));
}

std::vector<Json> choice_sweep(const Key& key, const Json& given, const std::string& where) {
  const std::string name = checked_name(key, given, where);
  const std::vector<OptionSpec> specs = options_of(key, name).value_or(std::vector<OptionSpec>());
  std::vector<Json> choices(1, given.is_object() ? Json{{key.name_key, name}} : Json(name));
  for (auto part = given.begin(); given.is_object() && part != given.end(); ++part) {
    const std::string option = text::lowered(part.key());
    if (option == key.name_key) continue;
    const auto spec = std::ranges::find(specs, option, &OptionSpec::name);
    if (spec == specs.end()) refuse_option(key, name, part.key(), specs, where);
    const std::string place = fmt::format(R"({}, option "{}")", where, option);
    if (choices.front().contains(option)) throw InputError(place + " comes twice; keep one");
    const std::vector<Json> values = plain_sweep(*spec, part.value(), place);
    require_within_limit("runs", 1.0 * choices.size() * values.size(),
                         where + ": the number of runs");
    std::vector<Json> longer;
    for (Json& choice : choices) {
      for (const Json& value : values) {
        choice[option] = value;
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

std::vector<Json> sweep_of(const Key& key, const Json& given, const std::string& where) {
  if (!key.alternatives) return plain_sweep(key.spec, given, where);
  std::vector<Json> all;
  for (const Json& entry : entries_of(given, where)) {
    for (Json& choice : choice_sweep(key, entry, where)) all.push_back(std::move(choice));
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

std::string name_in(const Key& key, const Json& choice) {
  return choice.is_object() ? choice.at(key.name_key) : choice;
}

OptionValue option_value(const Json& checked) {
  if (checked.is_boolean()) return checked.get<bool>();
  if (checked.is_number()) return checked.get<double>();
  if (checked.is_string()) return checked.get<std::string>();
  return checked.get<std::vector<std::string>>();
}

Json json_of(const OptionValue& value, OptionType type) {
  if (type == OptionType::integer) return static_cast<Count>(std::get<double>(value));
  return std::visit([](const auto& held) { return Json(held); }, value);
}

}  // namespace sparsecube
