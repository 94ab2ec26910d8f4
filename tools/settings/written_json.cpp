#include "tools/settings/written_json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace sparsecube {
namespace {

Json object_of(const WrittenSettings& settings) {
  Json object = Json::object();
  for (const auto& [key, written] : settings) object[key] = json_of(written);
  return object;
}

}  // namespace

Json json_of(const Plain& value) {
  return std::visit([](const auto& held) { return Json(held); }, value);
}

Json json_of(const Written& written) {
  if (written.name_key.empty()) return json_of(written.value);
  Json object{{written.name_key, json_of(written.value)}};
  for (const auto& [option, value] : written.options) object[option] = json_of(value);
  return object;
}

Plain plain_from(const Json& value) {
  if (value.is_boolean()) return value.get<bool>();
  if (value.is_number_integer() && value.get<double>() < 0x1p63) return value.get<Count>();
  if (value.is_number()) return value.get<double>();
  if (value.is_null()) return std::nan("");
  if (value.is_array()) return value.get<std::vector<std::string>>();
  return value.get<std::string>();
}

Written written_from(const Json& value) {
  if (!value.is_object()) return {plain_from(value)};
  const std::string name_key = value.contains("name") ? "name" : "file";
  Written written{value.at(name_key).get<std::string>(), name_key};
  for (const auto& [option, given] : value.items()) {
    if (option != name_key) written.options[option] = plain_from(given);
  }
  return written;
}

std::string scenario_text(const Plain& value) { return json_text(json_of(value)); }

std::string scenario_text(const WrittenSettings& settings) {
  return json_text(object_of(settings));
}

std::string identity_of(const WrittenSettings& settings) {
  const nlohmann::json sorted = object_of(settings);
  return sorted.dump(-1, ' ', /*ensure_ascii=*/false, Json::error_handler_t::replace);
}

}  // namespace sparsecube
