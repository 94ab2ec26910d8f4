#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/study/json.hpp"
#include "tools/study/key.hpp"

/// The values of a scenario's keys. `where` names the file and key for errors.
namespace sparsecube {

/// The word of `known` that `word` spells, in any letter case.
std::optional<std::string> spelled(const std::string& word, const std::vector<std::string>& known);

/// Checks what a scenario gives for a key, and returns each single value that it sweeps over.
std::vector<Json> sweep_of(const Key& key, const Json& given, const std::string& where);

/// What the text after `--set KEY=` stands for: JSON, or plain values between commas.
Json value_from_text(OptionType type, const std::string& text, const std::string& where);

/// The name in a single choice.
std::string name_in(const Key& key, const Json& choice);

OptionValue option_value(const Json& checked);
Json json_of(const OptionValue& value, OptionType type);

}  // namespace sparsecube
