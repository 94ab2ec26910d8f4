#include "tools/reproduce/paper/keyed.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/suggest.hpp"
#include "tools/settings/written_json.hpp"

namespace sparsecube::reproduce {

Keyed::Keyed(Json object, std::string where, const std::vector<std::string>& known)
    : object_(std::move(object)), where_(std::move(where)) {
  if (!object_.is_object()) throw InputError(where_ + " must be an object, in braces");
  for (const auto& [key, value] : object_.items()) {
    if (std::ranges::count(known, key) == 0) fail(key, "is unknown; " + suggest(key, known));
  }
}

void Keyed::fail(const std::string& key, const std::string& reason) const {
  throw InputError(fmt::format(R"({}: "{}" {})", where_, key, reason));
}

std::string Keyed::text(const std::string& key, const std::optional<std::string>& otherwise) const {
  if (!has(key) && otherwise) return *otherwise;
  if (!has(key)) fail(key, "is missing; add it");
  if (!object_[key].is_string()) fail(key, "must be text in quotes");
  return object_[key];
}

std::string Keyed::one_of(const std::string& key, const std::vector<std::string>& allowed,
                          const std::string& otherwise) const {
  std::string word = text(key, otherwise);
  if (word == otherwise || std::ranges::count(allowed, word) > 0) return word;
  fail(key, fmt::format(R"(is "{}"; {})", word, suggest(word, allowed)));
}

std::optional<double> Keyed::number(const std::string& key) const {
  if (!has(key)) return {};
  if (!object_[key].is_number()) fail(key, "must be a number");
  return object_[key].get<double>();
}

int Keyed::whole(const std::string& key, int most, int otherwise) const {
  if (!has(key)) return otherwise;
  const Json& value = object_[key];
  if (value.is_number_unsigned() && value.get<double>() <= most) return value;
  fail(key, fmt::format("must be a whole number from 0 to {}", most));
}

bool Keyed::flag(const std::string& key) const {
  if (has(key) && !object_[key].is_boolean()) fail(key, "must be true or false");
  return object_.value(key, false);
}

std::vector<std::string> Keyed::words_of(const Json& value, const std::string& key) const {
  std::vector<std::string> words;
  for (const Json& word : value.is_array() ? value : Json::array({value})) {
    if (word.is_structured() || word.is_null()) fail(key, "may hold only texts and numbers");
    words.push_back(label_of(plain_from(word)));
  }
  return words;
}

std::vector<std::string> Keyed::texts(const std::string& key) const {
  return has(key) ? words_of(object_[key], key) : std::vector<std::string>();
}

Selection Keyed::selection(const std::string& key) const {
  Selection selection;
  if (!has(key)) return selection;
  if (!object_[key].is_object()) fail(key, "must be an object, in braces");
  for (const auto& [name, values] : object_[key].items()) selection[name] = words_of(values, key);
  return selection;
}

Named<std::string> Keyed::named_texts(const std::string& key) const {
  Named<std::string> named;
  for (const auto& [name, words] : selection(key)) {
    if (words.size() != 1) fail(key, fmt::format(R"(needs one value for "{}")", name));
    named[name] = words.front();
  }
  return named;
}

std::vector<Keyed> Keyed::list(const std::string& key,
                               const std::vector<std::string>& known) const {
  std::vector<Keyed> entries;
  if (!has(key)) return entries;
  if (!object_[key].is_array()) fail(key, "must be a list, in brackets");
  for (const Json& entry : object_[key]) {
    entries.emplace_back(entry, fmt::format(R"({}, "{}" {})", where_, key, entries.size() + 1),
                         known);
  }
  return entries;
}

Keyed Keyed::part(const std::string& key, const std::vector<std::string>& known) const {
  return {object_.value(key, Json::object()), fmt::format(R"({}, "{}")", where_, key), known};
}

}  // namespace sparsecube::reproduce
