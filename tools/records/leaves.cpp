#include "tools/records/leaves.hpp"

#include <cmath>

#include "tools/common/text.hpp"
#include "tools/records/shapes.hpp"

namespace sparsecube {
namespace {

struct LeafCollector {
  const std::function<bool(std::string_view)>& wanted;
  Named<Plain> leaves;

  template <class T>
  void enter(std::string path, std::string_view key, const T& value) {
    path.append(path.empty() || key.empty() ? "" : ".").append(key);
    if (wanted(path)) add(path, value);
  }

  template <class T>
  void add(const std::string& path, const T& value) {
    if constexpr (shape::Record<T>) {
      T::fields(value, [&](const char* key, const auto& member, bool shown = true) {
        if (shown) enter(path, key, member);
      });
    } else if constexpr (shape::Optional<T>) {
      if (value) add(path, *value);
    } else if constexpr (shape::ByName<T>) {
      for (const auto& [name, thing] : value) enter(path, name, thing);
    } else if constexpr (std::same_as<T, Written>) {
      enter(path, value.name_key == "name" ? "" : value.name_key, value.value);
      add(path, value.options);
    } else if constexpr (std::constructible_from<Plain, T>) {
      if (std::isfinite(number_of(value).value_or(0))) leaves.emplace_back(path, value);
    } else if constexpr (shape::Record<typename T::value_type>) {
      for (std::size_t k = 0; k < value.size(); ++k) {
        add(k == 0 ? path : path + std::to_string(k + 1), value[k]);
      }
    } else {
      std::vector<std::string> words(value.size());
      std::ranges::transform(value, words.begin(), [](const Plain& one) { return label_of(one); });
      leaves.emplace_back(path, words);
    }
  }
};

Figure figure_at(const RunResult& run, const std::string& path) {
  for (const auto& [name, phase] : run.phases) {
    const bool on_host = phase.calls == 0 && phase.host_time > 0;
    if (on_host && path == "phases." + name + ".time") return phase.host_time;
  }
  const auto leads_there = [&](std::string_view start) { return path.starts_with(start); };
  return number_of(leaves_of(run, leads_there).get(path));
}

}  // namespace

Named<Plain> leaves_of(const RunResult& run, const std::function<bool(std::string_view)>& wanted) {
  LeafCollector collector{wanted};
  collector.add("", run);
  return std::move(collector.leaves);
}

Figure figure_of(const RunResult& run, const std::string& expression) {
  double sum = 0;
  for (const std::string& term : text::split(expression, '+')) {
    const std::vector<std::string> sides = text::split(term, '/');
    const Figure above = figure_at(run, sides[0]);
    const Figure under = sides.size() == 1 ? 1.0 : figure_at(run, sides[1]);
    if (!above || !under || *under == 0 || sides.size() > 2) return {};
    sum += *above / *under;
  }
  return sum;
}

}  // namespace sparsecube
