#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "sim/units.hpp"

namespace sparsecube::sim {

/// Far beyond any machine, and small enough for sums and products to stay finite and countable.
inline constexpr double largest_constant = 1e18;

/// A platform file's XML. Its mistakes are InputErrors that name the file and the line.
class PlatformDocument {
 public:
  PlatformDocument(std::string text, std::string file);
  PlatformDocument(const PlatformDocument&) = delete;
  PlatformDocument& operator=(const PlatformDocument&) = delete;

  const std::string& text() const { return text_; }
  const std::string& file() const { return file_; }
  pugi::xml_node root() const { return xml_.document_element(); }
  /// Where the attribute's value begins in the text.
  std::size_t offset_of(pugi::xml_attribute attribute) const;

  [[noreturn]] void fail(pugi::xml_node element, const std::string& what) const;
  [[noreturn]] void fail(pugi::xml_attribute attribute, const std::string& what) const;
  /// Keeps only the first warning of each text.
  void warn(pugi::xml_node element, const std::string& what) const;
  const std::vector<std::string>& warnings() const { return warnings_; }

  pugi::xml_attribute required(pugi::xml_node element, const char* name) const;
  /// The amount that `text` gives for `name`. A rate must be positive.
  double amount(pugi::xml_attribute where, std::string_view name, const std::string& text,
                Unit unit) const;
  double amount(pugi::xml_attribute attribute, Unit unit) const {
    return amount(attribute, attribute.name(), attribute.value(), unit);
  }
  /// The same, but zero if the attribute is absent, empty or zero.
  double optional_amount(pugi::xml_attribute attribute, Unit unit) const;

 private:
  std::string with_place(std::ptrdiff_t offset, const std::string& what) const;

  std::string text_;
  std::string file_;
  std::string buffer_;  ///< parsed in place, so that pointers into it give positions
  pugi::xml_document xml_;
  mutable std::vector<std::string> warnings_;
};

inline bool is_element(pugi::xml_node element, std::string_view name) {
  return element.name() == name;
}
inline bool is_zone(pugi::xml_node element) {
  return is_element(element, "zone") || is_element(element, "AS");
}

/// The parts between separators, without the blanks around them.
std::vector<std::string> split(const std::string& text, char separator);
std::optional<int> whole_number(const std::string& text);

}  // namespace sparsecube::sim
