#pragma once

#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/reproduce/paper/paper.hpp"

namespace sparsecube::reproduce {

/// A JSON object whose keys are known. Whatever is wrong throws InputError, with its place.
class Keyed {
 public:
  Keyed(Json object, std::string where, const std::vector<std::string>& known);

  const std::string& where() const { return where_; }
  const Json& json() const { return object_; }
  bool has(const std::string& key) const { return object_.contains(key); }
  [[noreturn]] void fail(const std::string& key, const std::string& reason) const;

  /// Without `otherwise`, the key is required.
  std::string text(const std::string& key, const std::optional<std::string>& otherwise = {}) const;
  std::string one_of(const std::string& key, const std::vector<std::string>& allowed,
                     const std::string& otherwise) const;
  std::optional<double> number(const std::string& key) const;
  int whole(const std::string& key, int most, int otherwise) const;
  bool flag(const std::string& key) const;

  /// These are empty if the key is absent. A single value counts as a list of one.
  std::vector<std::string> texts(const std::string& key) const;
  Selection selection(const std::string& key) const;
  Named<std::string> named_texts(const std::string& key) const;
  std::vector<Keyed> list(const std::string& key, const std::vector<std::string>& known) const;

  Keyed part(const std::string& key, const std::vector<std::string>& known) const;

 private:
  std::vector<std::string> words_of(const Json& value, const std::string& key) const;

  Json object_;
  std::string where_;
};

}  // namespace sparsecube::reproduce
