#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/scenario/scenario.hpp"
#include "tools/scenario/vocabulary.hpp"
#include "tools/settings/written_json.hpp"

namespace sparsecube {
namespace {

Json reference_to(const std::string& definition) {
  return {{"$ref", "#/definitions/" + definition}};
}

Json one_or_list(const Json& one, int least_entries = 1) {
  return {{"anyOf", {one, {{"type", "array"}, {"items", one}, {"minItems", least_entries}}}}};
}

Json plain_schema(const OptionSpec& spec) {
  Json one = {{"type", {"string", "integer"}}};
  if (!spec.allowed.empty()) one = {{"enum", spec.allowed}};
  if (spec.type == OptionType::flag) one = {{"type", "boolean"}};
  if (spec.type == OptionType::integer || spec.type == OptionType::number) {
    one = {{"type", spec.type == OptionType::integer ? "integer" : "number"}};
    if (std::isfinite(spec.least)) one["minimum"] = spec.least;
    if (std::isfinite(spec.most)) one["maximum"] = spec.most;
  }
  Json schema = one_or_list(one, spec.type == OptionType::texts && !spec.required ? 0 : 1);
  schema["description"] = spec.summary;
  if (spec.fallback) schema["default"] = json_of(plain_of(*spec.fallback, spec.type));
  return schema;
}

/// Adds the two ways to write a choice: its name alone, and an object with options.
void add_forms(Json& forms, const Key& key, const Json& name,
               const std::vector<OptionSpec>& specs) {
  Json object = {{"type", "object"},
                 {"properties", {{key.name_key, name}, {"label", reference_to("label")}}},
                 {"required", Json::array({key.name_key})},
                 {"additionalProperties", false}};
  for (const OptionSpec& spec : specs) object["properties"][spec.name] = plain_schema(spec);
  forms.push_back(name);
  forms.push_back(object);
}

Json choice_schema(const Key& key) {
  Json forms = Json::array();
  Json names = Json::array();
  for (const Alternative& alternative : key.alternatives()) {
    add_forms(forms, key, {{"const", alternative.name}, {"description", alternative.summary}},
              alternative.options);
    names.push_back(alternative.name);
  }
  if (key.file_options) {
    Json file = {{"type", "string"}, {"minLength", 1}};
    if (!names.empty()) file["not"] = {{"enum", names}};
    add_forms(forms, key, file, key.file_options());
  }
  return {{"anyOf", forms}};
}

}  // namespace

std::string scenario_schema() {
  Json definitions = {{"label",
                       {{"description", "The choice's name in tables, charts and the leaderboard"},
                        {"type", {"string", "integer"}},
                        {"pattern", R"(\S)"}}}};
  Json properties = Json::object();
  for (const Key& key : all_keys()) {
    const std::string& name = key.spec.name;
    if (key.alternatives) {
      definitions[name + "_choice"] = choice_schema(key);
      definitions[name] = one_or_list(reference_to(name + "_choice"));
      definitions[name]["description"] = key.spec.summary;
    } else {
      definitions[name] = plain_schema(key.spec);
    }
    properties[name] = reference_to(name);
  }
  const Json one_case = {
      {"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
  properties["cases"] = {{"description", "Settings that go together, and override the top level"},
                         {"type", "array"},
                         {"minItems", 1},
                         {"items", one_case}};
  properties["lab"] = {{"description", "The stage and thresholds, for `sparsecube grade`"},
                       {"type", "object"}};
  properties["format"] = {{"const", scenario_format}};
  for (const char* name : {"title", "description", "$schema"})
    properties[name] = {{"type", "string"}};
  return json_text({{"$schema", "http://json-schema.org/draft-07/schema#"},
                    {"title", "A sparsecube scenario"},
                    {"type", "object"},
                    {"properties", properties},
                    {"additionalProperties", false},
                    {"definitions", definitions}},
                   1);
}

}  // namespace sparsecube
