#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>
#include <vector>

namespace sparsecube {

/// How a binary number is stored.
struct NumberType {
  char kind = 'f';  ///< f, i or u: floating, signed or unsigned
  std::size_t width = 8;
  bool is_swapped = false;  ///< its bytes are not in this computer's order
};

template <class Number>
std::vector<double> raw_numbers_as(std::string_view bytes, bool is_swapped) {
  std::vector<double> numbers(bytes.size() / sizeof(Number));
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    std::array<char, sizeof(Number)> item{};
    std::memcpy(item.data(), bytes.data() + k * item.size(), item.size());
    if (is_swapped) std::reverse(item.begin(), item.end());
    Number number{};
    std::memcpy(&number, item.data(), item.size());
    numbers[k] = static_cast<double>(number);
  }
  return numbers;
}

template <class... Numbers>
std::optional<std::vector<double>> raw_numbers_among(std::string_view bytes, NumberType type) {
  std::optional<std::vector<double>> numbers;
  const auto attempt = [&]<class Number>(Number) {
    if (sizeof(Number) == type.width) numbers = raw_numbers_as<Number>(bytes, type.is_swapped);
  };
  (attempt(Numbers{}), ...);
  return numbers;
}

/// Nothing if this computer has no such type.
inline std::optional<std::vector<double>> raw_numbers(std::string_view bytes, NumberType type) {
  using namespace std;
  if (type.kind == 'f') return raw_numbers_among<float, double, long double>(bytes, type);
  if (type.kind == 'i') return raw_numbers_among<int8_t, int16_t, int32_t, int64_t>(bytes, type);
  if (type.kind != 'u') return {};
  return raw_numbers_among<uint8_t, uint16_t, uint32_t, uint64_t>(bytes, type);
}

}  // namespace sparsecube
