#pragma once

#include <limits>
#include <span>
#include <string_view>

namespace sparsecube {

/// How finely a file spells its values, trailing zeros included.
struct WrittenDigits {
  int most = 0;  ///< significant digits in a value, or 0 if that is unknown
  int last_place = std::numeric_limits<int>::max();  ///< the least power of ten that has a digit

  static WrittenDigits binary() { return {17, std::numeric_limits<double>::min_exponent10}; }
  void note(std::string_view number);
};

/// How far the values of a matrix may be from those that were meant, as far as they show. Whole
/// numbers, and short ones such as 0.25, are exact, since no program prints so few digits unasked.
class Rounding {
 public:
  explicit Rounding(std::span<const double> values, const WrittenDigits& written = {});

  /// Half a unit in the last place of `value`, or zero if it is exact.
  double error(double value) const;

  /// The relative error that the arithmetic which made the values may have left in them.
  double noise() const { return is_single_ ? 5e-7 : 1e-14; }

 private:
  int digits_ = 0;     ///< significant ones, or 0 for exact values
  double finest_ = 0;  ///< the last place, which matters where the number of decimals is fixed
  bool is_single_ = false;
};

}  // namespace sparsecube
