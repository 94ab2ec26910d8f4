#pragma once

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/records/shapes.hpp"
#include "tools/settings/written_json.hpp"

/// Any record to JSON and back, by its `fields`.
namespace sparsecube::record {

template <class T>
Json encoded(const T& value) {
  Json json = shape::List<T> ? Json::array() : Json::object();
  if constexpr (shape::Record<T>) {
    T::fields(value, [&]<class Member>(const char* key, const Member& member, bool shown = true) {
      if constexpr (shape::Optional<Member>) {
        if (shown && member) json[key] = encoded(*member);
      } else if (shown) {
        *key == '\0' ? json.update(encoded(member)) : void(json[key] = encoded(member));
      }
    });
  } else if constexpr (shape::ByName<T>) {
    for (const auto& [name, thing] : value) json[name] = encoded(thing);
  } else if constexpr (shape::List<T>) {
    for (const auto& entry : value) json.push_back(encoded(entry));
  } else if constexpr (std::same_as<T, Plain> || std::same_as<T, Written>) {
    json = json_of(value);
  } else {
    json = value;
  }
  return json;
}

struct BadShape : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require_shape(bool condition, const std::string& path, const char* kind) {
  if (!condition) throw BadShape(fmt::format("\"{}\" must be {}", path, kind));
}

inline std::string below(const std::string& path, const std::string& key) {
  return path.empty() ? key : path + "." + key;
}

inline bool is_whole(double number, double most) {
  return number >= 0 && number <= most && number == std::floor(number);
}

/// A key that is missing leaves its member as it is. Null is how a file has a number that is none.
template <class T>
void decode(Json json, const std::string& path, T& value) {
  if constexpr (shape::Record<T>) {
    require_shape(json.is_object(), path, "an object");
    T::fields(value, [&](const char* key, auto& member, bool /*shown*/ = true) {
      if (*key == '\0') return decode(json, path, member);
      if (!json.contains(key)) return;
      decode(std::move(json[key]), below(path, key), member);
      json.erase(key);
    });
  } else if constexpr (shape::Optional<T>) {
    decode(std::move(json), path, value.emplace());
  } else if constexpr (shape::ByName<T>) {
    require_shape(json.is_object(), path, "an object");
    for (const auto& item : json.items()) {
      decode(std::move(item.value()), below(path, item.key()), value[item.key()]);
    }
  } else if constexpr (shape::List<T>) {
    require_shape(json.is_array(), path, "a list");
    if constexpr (requires { value.resize(0); }) value.resize(json.size());
    require_shape(json.size() == value.size(), path, "a list of pairs");
    for (std::size_t k = 0; k < value.size(); ++k) decode(std::move(json[k]), path, value[k]);
  } else if constexpr (std::same_as<T, Written>) {
    value = written_from(json);
  } else if constexpr (std::same_as<T, Plain>) {
    value = plain_from(json);
  } else if constexpr (std::same_as<T, std::string>) {
    require_shape(json.is_string(), path, "text");
    value = json.get<T>();
  } else if constexpr (std::same_as<T, bool>) {
    require_shape(json.is_boolean(), path, "true or false");
    value = json.get<T>();
  } else if constexpr (std::integral<T>) {
    require_shape(json.is_number() && is_whole(json, sizeof(T) == 4 ? 1e9 : 9e18), path, "a count");
    value = json.get<T>();
  } else {
    require_shape(json.is_number() || json.is_null(), path, "a number");
    value = json.is_null() ? std::nan("") : json.get<T>();
  }
}

}  // namespace sparsecube::record
