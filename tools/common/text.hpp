#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Small operations on text, none of which depends on the locale.
namespace sparsecube::text {

std::string_view trimmed(std::string_view text);
/// The trimmed pieces between separators.
std::vector<std::string> split(std::string_view text, char separator);
std::string lowered(std::string_view text);
/// The finite number that all of the text spells.
std::optional<double> number_in(std::string_view text);
/// With control characters replaced, so that a terminal shows them and does not obey them.
std::string printable(std::string_view text);

}  // namespace sparsecube::text
