#include "tools/settings/written.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace sparsecube {

Written Written::as_labelled() const {
  if (!has_label()) return *this;
  Written shown{options.get("label"), name_key, options.without({"label"})};
  shown.options.emplace(shown.options.begin(), name_key, value);
  return shown;
}

std::optional<double> number_of(const Plain& value) {
  if (const auto* whole = std::get_if<Count>(&value)) return static_cast<double>(*whole);
  if (const auto* real = std::get_if<double>(&value)) return *real;
  return {};
}

OptionValue option_value(const Plain& value) {
  if (const std::optional<double> number = number_of(value)) return *number;
  if (const auto* flag = std::get_if<bool>(&value)) return *flag;
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return std::get<std::vector<std::string>>(value);
}

Plain plain_of(const OptionValue& value, OptionType type) {
  if (type == OptionType::integer) return static_cast<Count>(std::get<double>(value));
  return std::visit([](const auto& held) { return Plain(held); }, value);
}

std::string label_of(const Plain& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  const auto* words = std::get_if<std::vector<std::string>>(&value);
  return words ? fmt::format("{}", fmt::join(*words, " ")) : scenario_text(value);
}

std::string label_of(const Written& written) {
  std::string label = label_of(written.value);
  for (const auto& [option, value] : written.options) {
    label += fmt::format(" {}={}", option, label_of(value));
  }
  return label;
}

}  // namespace sparsecube
