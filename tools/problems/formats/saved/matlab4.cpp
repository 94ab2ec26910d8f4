// MAT-files of version 4. matio takes the entries of a sparse one to be in order, which SciPy's are
// not, and the format is no more than five integers before each array.
#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/saved/raw_numbers.hpp"
#include "tools/problems/formats/saved/saved_matrix.hpp"

namespace sparsecube {
namespace {

struct Mat4Array {
  std::string_view name;
  bool is_text = false;
  bool is_sparse = false;  ///< its rows are entries, and the last holds the matrix's size
  std::size_t rows = 0;
  std::size_t columns = 0;
  NumberType type;
  std::string_view real, imaginary;

  /// Of one column.
  std::vector<double> numbers(std::size_t j) const {
    return raw_numbers(real.substr(j * rows * type.width, rows * type.width), type).value();
  }
};

/// Removes a heading from `rest`, and returns whether an imaginary part follows the real one.
std::optional<bool> take_mat4_heading(std::string_view& rest, Mat4Array& array) {
  constexpr std::size_t name_at = 20;
  constexpr std::array<NumberType, 6> types{
      {{'f', 8}, {'f', 4}, {'i', 4}, {'i', 2}, {'u', 2}, {'u', 1}}};
  if (rest.size() <= name_at) return {};
  for (const bool is_swapped : {false, true}) {
    const auto heading = raw_numbers_as<std::uint32_t>(rest.substr(0, name_at), is_swapped);
    const auto at = [&](int k) { return static_cast<std::size_t>(heading[k]); };
    const std::size_t code = at(0) % 1000;
    if (at(0) >= 2000 || code / 10 >= types.size() || code % 10 > 2 || at(3) > 1 || at(4) < 2 ||
        at(4) > 256 || rest.find('\0', name_at) != name_at + at(4) - 1) {
      continue;
    }
    array = {rest.substr(name_at, at(4) - 1),
             code % 10 == 1,
             code % 10 == 2,
             at(1),
             at(2),
             types[code / 10]};
    array.type.is_swapped = is_swapped;
    rest.remove_prefix(name_at + at(4));
    return at(3) == 1;
  }
  return {};
}

Mat4Array take_mat4_array(std::string_view& rest, const std::string& file) {
  Mat4Array array;
  const std::optional<bool> is_complex = take_mat4_heading(rest, array);
  const std::size_t parts = is_complex.value_or(false) ? 2 : 1;
  if (!is_complex || array.rows * array.columns > rest.size() / array.type.width / parts) {
    fail_as_damaged_matrix(file, "it is cut short");
  }
  const std::size_t size = array.rows * array.columns * array.type.width;
  array.real = rest.substr(0, size);
  array.imaginary = rest.substr(size, (parts - 1) * size);
  rest.remove_prefix(parts * size);
  if (array.is_sparse && (array.rows == 0 || array.columns < 3 || array.columns > 4)) {
    fail_as_damaged_matrix(file, "a sparse matrix is no list of entries");
  }
  return array;
}

SavedVariable mat4_variable(const Mat4Array& array) {
  std::string name(array.name);
  std::replace_if(
      name.begin(), name.end(), [](signed char c) { return c < 0; }, '?');
  if (array.is_sparse) return {name, true, array.numbers(0).back(), array.numbers(1).back()};
  return {name, false, static_cast<double>(array.rows), static_cast<double>(array.columns)};
}

}  // namespace

bool is_mat4_file(std::string_view bytes) {
  Mat4Array first;
  return take_mat4_heading(bytes, first).has_value();
}

StoredMatrix read_mat4_file(const Source& bytes, Warnings& warnings) {
  std::vector<Mat4Array> arrays;
  std::vector<SavedVariable> variables;
  for (std::string_view rest = bytes.text; !rest.empty();) {
    const Mat4Array array = take_mat4_array(rest, bytes.name);
    if (array.is_text) continue;
    arrays.push_back(array);
    variables.push_back(mat4_variable(array));
  }
  const std::size_t chosen = choose_variable(variables, bytes.name, warnings);
  const Mat4Array& array = arrays[chosen];
  SavedMatrix matrix(bytes.name, variables[chosen].rows, variables[chosen].columns);
  matrix.require_zeros(raw_numbers(array.imaginary, array.type).value());
  if (array.is_sparse) {
    if (array.columns == 4) matrix.require_zeros(array.numbers(3));
    const std::array entries{array.numbers(0), array.numbers(1), array.numbers(2)};
    for (std::size_t k = 0; k + 1 < array.rows; ++k) {
      matrix.add(entries[0][k] - 1, entries[1][k] - 1, entries[2][k]);
    }
  } else {
    matrix.add_dense(raw_numbers(array.real, array.type).value(), true);
  }
  return matrix.finish(false, warnings);
}

}  // namespace sparsecube
