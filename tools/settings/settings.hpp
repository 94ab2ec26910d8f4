#pragma once

#include <map>
#include <string>
#include <string_view>

#include "algorithms/options.hpp"
#include "algorithms/stages.hpp"

namespace sparsecube {

/// One run's checked settings, with all defaults filled in. Paths are absolute, and a choice with a
/// `command` also has the option `folder`, in which to start it.
struct Settings {
  std::map<std::string, Choice, std::less<>> choices;  ///< the keys that name something
  Options values;                                      ///< all other keys

  bool has(std::string_view key) const { return choices.contains(key) || values.has(key); }
  const Choice& choice(std::string_view key) const;
  int nodes() const { return static_cast<int>(values.integer("nodes")); }
  Count seed() const { return values.integer("seed"); }
  /// Whether `save` lists `what`.
  bool saves(std::string_view what) const;
  /// For a task that has the keys of the stages.
  Stages stages() const;
};

}  // namespace sparsecube
