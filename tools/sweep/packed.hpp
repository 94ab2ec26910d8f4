#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Vectors of plain numbers as bytes, for the way between the processes of one program.
namespace sparsecube {

template <class T>
std::string_view bytes_of(const std::vector<T>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

template <class... T>
std::string packed(const std::vector<T>&... lists) {
  std::string bytes;
  (bytes.append(bytes_of(std::vector{lists.size()})).append(bytes_of(lists)), ...);
  return bytes;
}

/// Returns whether the bytes held all the lists.
template <class... T>
bool unpack(std::string_view bytes, std::vector<T>&... lists) {
  const auto take = [&]<class Item>(std::vector<Item>& list, std::size_t size) {
    if (size > bytes.size() / sizeof(Item)) return false;
    list.resize(size);
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(list.data()), size * sizeof(Item)));
    return true;
  };
  std::vector<std::size_t> size;
  return ((take(size, 1) && take(lists, size[0])) && ...);
}

}  // namespace sparsecube
