#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sparsecube {

/// What to say of an unknown word: `did you mean "x"?` if one is near, else the known words.
std::string suggest(std::string_view word, const std::vector<std::string>& known);

/// Whether a word is so near to a known one that it must be a typing error.
bool is_slip_for_one_of(std::string_view word, const std::vector<std::string>& known);

}  // namespace sparsecube
