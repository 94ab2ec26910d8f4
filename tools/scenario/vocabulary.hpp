#pragma once

#include <vector>

#include "tools/tasks/task.hpp"

namespace sparsecube {

/// The keys of a run of that task, in the order in which they are settled and swept: the last
/// varies fastest.
std::vector<Key> keys_of(const Task& task);

/// The keys of all tasks, each once.
std::vector<Key> all_keys();

/// The options of what `name` names, or nothing if the key accepts no such name.
std::optional<std::vector<OptionSpec>> options_of(const Key& key, const std::string& name);

}  // namespace sparsecube
