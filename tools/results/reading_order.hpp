#pragma once

#include <algorithm>
#include <functional>

#include "tools/common/natural_order.hpp"

namespace sparsecube {

/// Sorts neighbours whose names are alike up to their first digit. A shell's pattern gives them as
/// table-5.1, table-5.10, table-5.2.
void sort_numbered(auto& things, auto name) {
  const auto stem = [&](const auto& thing) {
    const std::string& text = std::invoke(name, thing);
    return text.substr(0, text.find_first_of("0123456789"));
  };
  for (auto first = things.begin(), last = first; first != things.end(); first = last) {
    while (last != things.end() && stem(*last) == stem(*first)) ++last;
    std::ranges::sort(first, last, natural_less, name);
  }
}

}  // namespace sparsecube
