#pragma once

#include <optional>

#include "algorithms/options.hpp"
#include "tools/common/named.hpp"

/// Settings in the form that a scenario gave them, which the results repeat.
namespace sparsecube {

/// It tells 2 from 2.0, so that each is written as it was read.
using Plain = std::variant<std::string, bool, Count, double, std::vector<std::string>>;

/// What one key is set to.
struct Written {
  Plain value;           ///< of a choice, its name
  std::string name_key;  ///< where that name stands, if the choice is written as an object
  Named<Plain> options;

  bool operator==(const Written&) const = default;
  bool has_label() const { return options.has("label"); }
  /// A choice with a label takes it for its name, and its own name becomes the first option.
  Written as_labelled() const;
};

using WrittenSettings = Named<Written>;

std::optional<double> number_of(const Plain& value);
OptionValue option_value(const Plain& value);
Plain plain_of(const OptionValue& value, OptionType type);

/// As a person would write it: `geist-ng balance=0.8`.
std::string label_of(const Plain& value);
std::string label_of(const Written& written);

/// As a scenario file would have them, on one line.
std::string scenario_text(const Plain& value);
std::string scenario_text(const WrittenSettings& settings);

/// A text that is equal for equal settings, in whatever order they and their options stand.
std::string identity_of(const WrittenSettings& settings);

}  // namespace sparsecube
