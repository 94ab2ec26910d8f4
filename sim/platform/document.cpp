#include "sim/platform/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "sim/errors.hpp"

namespace sparsecube::sim {

PlatformDocument::PlatformDocument(std::string text, std::string file)
    : text_(std::move(text)), file_(std::move(file)), buffer_(text_) {
  const pugi::xml_parse_result parsed = xml_.load_buffer_inplace(
      buffer_.data(), buffer_.size(), pugi::parse_default, pugi::encoding_utf8);
  if (parsed) return;
  throw InputError(
      with_place(parsed.offset, fmt::format("this is not XML: {}", parsed.description())));
}

std::size_t PlatformDocument::offset_of(pugi::xml_attribute attribute) const {
  return attribute.value() - buffer_.data();
}

std::string PlatformDocument::with_place(std::ptrdiff_t offset, const std::string& what) const {
  const auto end = text_.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text_));
  return fmt::format("{}, line {}: {}", file_, 1 + std::count(text_.begin(), end, '\n'), what);
}

void PlatformDocument::fail(pugi::xml_node element, const std::string& what) const {
  throw InputError(with_place(element.offset_debug(), what));
}

void PlatformDocument::fail(pugi::xml_attribute attribute, const std::string& what) const {
  throw InputError(with_place(attribute.name() - buffer_.data(), what));
}

void PlatformDocument::warn(pugi::xml_node element, const std::string& what) const {
  constexpr std::size_t most_warnings = 8;
  const auto says_the_same = [&](const std::string& given) { return given.ends_with(what); };
  if (warnings_.size() == most_warnings || std::ranges::any_of(warnings_, says_the_same)) return;
  warnings_.push_back(with_place(element.offset_debug(), what));
}

pugi::xml_attribute PlatformDocument::required(pugi::xml_node element, const char* name) const {
  const pugi::xml_attribute attribute = element.attribute(name);
  if (!attribute) fail(element, fmt::format(R"(<{}> needs "{}")", element.name(), name));
  return attribute;
}

double PlatformDocument::amount(pugi::xml_attribute where, std::string_view name,
                                const std::string& text, Unit unit) const {
  const std::optional<double> value = parse_quantity(text, unit);
  const bool rate = unit == Unit::bytes_per_second || unit == Unit::flops;
  if (!value || *value < (rate ? 1e-9 : 0) || *value > largest_constant) {
    fail(where, fmt::format(R"({} is "{}"; write a {} amount such as "{}")", name, text,
                            rate ? "positive" : "non-negative", example_quantity(unit)));
  }
  return *value;
}

double PlatformDocument::optional_amount(pugi::xml_attribute attribute, Unit unit) const {
  const std::string_view text = attribute.value();
  return text.empty() || parse_quantity(text, unit) == 0.0 ? 0 : amount(attribute, unit);
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream >> std::ws, part, separator);) {
    parts.push_back(part.substr(0, part.find_last_not_of(" \t\n") + 1));
  }
  return parts;
}

std::optional<int> whole_number(const std::string& text) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 0) return std::nullopt;
  return value;
}

}  // namespace sparsecube::sim
