// MATLAB's MAT-files of versions 5 to 7.3, in which the SuiteSparse collection keeps its matrices.
#include <algorithm>
#include <bit>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/saved/matio_file.hpp"
#include "tools/problems/formats/saved/raw_numbers.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

constexpr std::size_t mat_header_bytes = 128;
constexpr std::size_t mat_tag_bytes = 8;
constexpr double mat_compressed_type = 15;

std::vector<double> mat_integers(std::string_view file, std::string_view bytes, std::size_t width) {
  const bool is_big_endian = file[mat_header_bytes - 2] == 'M';
  return raw_numbers(bytes,
                     {'u', width, is_big_endian != (std::endian::native == std::endian::big)})
      .value();
}

/// Removes one variable from `rest`, with the tag that gives its type and length.
std::string_view take_mat_element(const Source& file, std::string_view& rest) {
  const std::vector<double> tag = mat_integers(file.text, rest.substr(0, mat_tag_bytes), 4);
  if (tag.size() < 2 || tag[1] > static_cast<double>(rest.size() - mat_tag_bytes)) {
    fail_as_damaged_matrix(file.name, "it is cut short");
  }
  const std::string_view element = rest.substr(0, mat_tag_bytes + static_cast<std::size_t>(tag[1]));
  rest.remove_prefix(element.size());
  return element;
}

/// Octave saves a sparse logical matrix under the class of a dense one, and then no program reads
/// it rightly. It is told by the row indices that follow its name, and becomes a sparse matrix of
/// ones.
void mend_sparse_logicals(std::string& file) {
  using namespace std::string_view_literals;
  constexpr std::string_view flags = "\6\0\0\0\10\0\0\0\11\2\0\0"sv;
  constexpr std::string_view integers = "\5\0"sv;
  constexpr std::size_t to_name = 32;
  for (auto at = file.find(flags); at != std::string::npos; at = file.find(flags, at + 1)) {
    if (at % mat_tag_bytes != 0 || file.size() < at + to_name + mat_tag_bytes) continue;
    const std::vector<double> tag = mat_integers(file, file.substr(at + to_name, mat_tag_bytes), 4);
    const auto name_bytes = tag[0] == 1 ? (static_cast<std::size_t>(tag[1]) + 7) / 8 * 8 : 0;
    const std::size_t data = at + to_name + mat_tag_bytes + name_bytes;
    if (data < file.size() && file.compare(data, 2, integers) == 0)
      file.replace(at + 8, 2, integers);
  }
}

/// matio notices neither a wrong checksum nor every early end, and knows nothing of our limits.
Source with_variables_inflated(const Source& file) {
  Source plain{file.name, file.text.substr(0, mat_header_bytes)};
  for (auto rest = std::string_view(file.text).substr(mat_header_bytes); !rest.empty();) {
    const std::string_view element = take_mat_element(file, rest);
    if (mat_integers(file.text, element.substr(0, 4), 4)[0] == mat_compressed_type) {
      const std::string inflated =
          inflate_zlib({file.name, std::string(element.substr(mat_tag_bytes))});
      std::string_view contents = inflated;
      plain.text += take_mat_element(file, contents);
    } else {
      plain.text += element;
    }
    require_within_limit("expanded_bytes", static_cast<double>(plain.text.size()),
                         file.name + ": the unpacked size so far");
  }
  mend_sparse_logicals(plain.text);
  return plain;
}

/// 5 for the files of versions 5 to 7, 7 for the HDF5 of version 7.3, and else 0.
int marked_mat_version(std::string_view bytes) {
  if (bytes.size() < mat_header_bytes) return 0;
  using namespace std::string_view_literals;
  const std::string_view mark = bytes.substr(mat_header_bytes - 4, 4);
  if (mark == "\0\1IM"sv || mark == "\1\0MI"sv) return 5;
  return mark == "\0\2IM"sv || mark == "\2\0MI"sv ? 7 : 0;
}

}  // namespace

bool is_mat_file(std::string_view bytes) { return marked_mat_version(bytes) > 0; }

StoredMatrix read_mat_file(const Source& bytes, Warnings& warnings) {
  const MatioFile file = marked_mat_version(bytes.text) == 5
                             ? MatioFile(with_variables_inflated(bytes))
                             : MatioFile(bytes);
  const std::vector<SavedVariable> variables = file.variables();
  if (variables.empty() && marked_mat_version(bytes.text) == 7) {
    throw InputError(bytes.name +
                     ": matio finds no numeric matrix in this file of version 7.3; if there is "
                     "one, save it in version 7 (-v7)");
  }
  const SavedVariable& variable = variables[choose_variable(variables, bytes.name, warnings)];
  SavedMatrix matrix(bytes.name, variable.rows, variable.columns);
  if (!variable.is_sparse) {
    require_within_limit("entries", variable.rows * variable.columns, bytes.name + ": the size");
  }
  const MatlabArrays arrays = file.arrays(variable.name);
  matrix.require_zeros(arrays.imaginary);
  if (variable.is_sparse) {
    matrix.for_each_listed(
        arrays.pointers, matrix.columns(), std::min(arrays.indices.size(), arrays.values.size()),
        [&](Index j, std::size_t k) { matrix.add(arrays.indices[k], j, arrays.values[k]); });
  } else {
    matrix.add_dense(arrays.values, true);
  }
  return matrix.finish(arrays.is_logical, warnings);
}

}  // namespace sparsecube
