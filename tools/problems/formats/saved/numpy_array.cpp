#include "tools/problems/formats/saved/numpy_array.hpp"

#include <bit>
#include <charconv>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/saved/raw_numbers.hpp"
#include "tools/problems/formats/saved/saved_matrix.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

constexpr bool is_big_endian_host = std::endian::native == std::endian::big;

/// The header is a dictionary in Python's notation. Returns all that follows the key's colon.
std::string_view after_key(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

}  // namespace

bool is_numpy_array(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

NumpyArray::NumpyArray(const Source& source) : name_(&source.name), data_(source.text) {
  if (!is_numpy_array(data_) || data_.size() < 12) {
    fail_as_damaged_matrix(*name_, "an array has no header");
  }
  const NumberType length{'u', data_[6] == 1 ? 2U : 4U, is_big_endian_host};
  const auto size =
      static_cast<std::size_t>(raw_numbers(data_.substr(8, length.width), length).value()[0]);
  data_.remove_prefix(8 + length.width);
  if (size > data_.size()) fail_as_damaged_matrix(*name_, "it is cut short");
  const std::string_view header = data_.substr(0, size);
  data_.remove_prefix(size);
  read_type(after_key(header, "descr"));
  read_shape(after_key(header, "shape"));
  is_by_columns_ = after_key(header, "fortran_order").starts_with("True");
}

/// As in '<f8'. A list of fields has no kind.
void NumpyArray::read_type(std::string_view type) {
  if (type.size() < 4 || (type[0] != '\'' && type[0] != '"')) return;
  is_swapped_ = type[1] == (is_big_endian_host ? '<' : '>');
  kind_ = type[2];
  std::from_chars(type.data() + 3, type.data() + type.size(), width_);
}

void NumpyArray::read_shape(std::string_view sizes) {
  const std::size_t close = sizes.find(')');
  if (!sizes.starts_with('(') || close == std::string_view::npos) {
    fail_as_damaged_matrix(*name_, "an array has no shape");
  }
  for (sizes = trim(sizes.substr(1, close - 1)); !sizes.empty();) {
    std::size_t size = 0;
    if (std::from_chars(sizes.data(), sizes.data() + sizes.size(), size).ec != std::errc()) {
      fail_as_damaged_matrix(*name_, "an array's shape is no list of sizes");
    }
    shape_.push_back(static_cast<double>(size));
    const std::size_t comma = sizes.find(',');
    sizes = comma == std::string_view::npos ? "" : trim(sizes.substr(comma + 1));
  }
}

std::vector<double> NumpyArray::numbers() const {
  const bool is_complex = kind_ == 'c';
  NumberType type{kind_, width_, is_swapped_};
  if (is_logical()) type.kind = 'u';
  if (is_complex) type = {'f', width_ / 2, is_swapped_};
  if (!raw_numbers({}, type) || (is_complex && width_ % 2 != 0)) {
    throw InputError(*name_ + ": an array is not of plain numbers; convert it to float64");
  }
  double count = 1;
  for (const double size : shape_) count *= size;
  if (count * static_cast<double>(width_) != static_cast<double>(data_.size())) {
    fail_as_damaged_matrix(*name_, "an array is cut short, or longer than its shape");
  }
  require_within_limit("entries", count, *name_ + ": the size of an array");
  std::vector<double> numbers = raw_numbers(data_, type).value();
  if (!is_complex) return numbers;
  for (std::size_t k = 0; k < numbers.size(); k += 2) {
    if (numbers[k + 1] != 0) throw InputError(*name_ + ": " + std::string(complex_refusal));
    numbers[k / 2] = numbers[k];
  }
  numbers.resize(numbers.size() / 2);
  return numbers;
}

std::string NumpyArray::text() const {
  std::string text(data_);
  std::erase(text, '\0');
  return text;
}

}  // namespace sparsecube
