#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tools/common/json.hpp"
#include "tools/settings/key.hpp"
#include "tools/settings/written.hpp"

/// The values of a scenario's keys. `where` names the file and key for errors.
namespace sparsecube {

/// The word of `known` that `word` spells, in any letter case.
std::optional<std::string> spelled(const std::string& word, const std::vector<std::string>& known);

/// Checks what a scenario gives for a key, and returns each single value that it sweeps over.
std::vector<Written> sweep_of(const Key& key, const Json& given, const std::string& where);

/// What the text after `--set KEY=` stands for: JSON, or plain values between commas.
Json value_from_text(OptionType type, const std::string& text, const std::string& where);

}  // namespace sparsecube
