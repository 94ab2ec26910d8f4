#pragma once

#include <concepts>
#include <string>

/// The kinds of a record's members, for the code that walks through any record.
namespace sparsecube::shape {

template <class T>
concept Record = requires(T& record) {
  T::fields(record, 0);
};

template <class T>
concept Optional = requires(T& maybe) {
  maybe.has_value();
};

template <class T>
concept ByName = requires(T& things) {
  things.begin()->first;
};

template <class T>
concept List = !ByName<T> && !std::same_as<T, std::string> && requires(T & list) {
  list.begin();
};

}  // namespace sparsecube::shape
