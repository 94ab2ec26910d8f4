#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "sim/payload.hpp"
#include "sim/suggest.hpp"

namespace sparsecube {

using OptionValue = std::variant<bool, double, std::string, std::vector<std::string>>;

/// A path is a text that names a file, relative to the scenario. Texts are a plain list, no sweep.
enum class OptionType { flag, integer, number, text, path, texts };

/// One option of an algorithm or generator, for the scenario parser, the schema and `list`.
struct OptionSpec {
  std::string name;
  OptionType type = OptionType::number;
  std::string summary;
  std::optional<OptionValue> fallback;  ///< the default; write a text as std::string
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  std::vector<std::string> allowed;  ///< if not empty, the only texts accepted
  bool required = false;
};

/// Named values that were checked against their specs. Asking for an absent one throws.
class Options {
 public:
  Options() = default;
  Options(std::initializer_list<std::pair<const std::string, OptionValue>> values)
      : values_(values) {}

  bool has(std::string_view name) const { return values_.find(name) != values_.end(); }
  bool flag(std::string_view name) const;
  Count integer(std::string_view name) const;
  double number(std::string_view name) const;
  const std::string& text(std::string_view name) const;
  const std::vector<std::string>& texts(std::string_view name) const;

  void set(const std::string& name, OptionValue value);
  /// These options, with the defaults of those that are absent.
  Options with_defaults(const std::vector<OptionSpec>& specs) const;
  const std::map<std::string, OptionValue, std::less<>>& values() const { return values_; }

 private:
  const OptionValue& at(std::string_view name) const;

  std::map<std::string, OptionValue, std::less<>> values_;
};

/// An algorithm, platform or problem as a scenario chose it.
struct Choice {
  std::string name;
  Options options;
};

}  // namespace sparsecube
