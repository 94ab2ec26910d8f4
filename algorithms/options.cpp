#include "algorithms/options.hpp"

#include <stdexcept>

namespace sparsecube {

const OptionValue& Options::at(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw std::logic_error("no option named " + std::string(name));
  return found->second;
}

bool Options::flag(std::string_view name) const { return std::get<bool>(at(name)); }

Count Options::integer(std::string_view name) const { return static_cast<Count>(number(name)); }

double Options::number(std::string_view name) const { return std::get<double>(at(name)); }

const std::string& Options::text(std::string_view name) const {
  return std::get<std::string>(at(name));
}

const std::vector<std::string>& Options::texts(std::string_view name) const {
  return std::get<std::vector<std::string>>(at(name));
}

void Options::set(const std::string& name, OptionValue value) { values_[name] = std::move(value); }

Options Options::with_defaults(const std::vector<OptionSpec>& specs) const {
  Options filled = *this;
  for (const OptionSpec& spec : specs) {
    if (spec.fallback && !has(spec.name)) filled.set(spec.name, *spec.fallback);
  }
  return filled;
}

}  // namespace sparsecube
