#include "tools/settings/settings.hpp"

#include <algorithm>
#include <stdexcept>

namespace sparsecube {

const Choice& Settings::choice(std::string_view key) const {
  const auto found = choices.find(key);
  if (found == choices.end()) throw std::logic_error("no choice named " + std::string(key));
  return found->second;
}

bool Settings::saves(std::string_view what) const {
  return values.has("save") && std::ranges::count(values.texts("save"), what) > 0;
}

Stages Settings::stages() const {
  Stages all{choice("ordering"), choice("mapping"), choice("forest"),   choice("symbolic"),
             choice("factor"),   choice("forward"), choice("backward"), seed()};
  if (has("scheduler")) all.scheduler = choice("scheduler");
  return all;
}

}  // namespace sparsecube
