#include "tools/problems/formats/saved/matio_file.hpp"

#include <fmt/format.h>
#include <matio.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <memory>
#include <system_error>

#include "tools/problems/files.hpp"
#include "tools/problems/formats/saved/raw_numbers.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

using VariableVisitor = std::function<void(mat_t*, matvar_t&, const std::string& name)>;

void require_of_matio(bool success) {
  if (!success) throw RunError("matio failed");
}

void visit_matrices(mat_t* file, matvar_t* variable, const std::string& name, int depth,
                    const VariableVisitor& visit) {
  if (variable == nullptr || variable->rank != 2 || variable->dims == nullptr) return;
  if (variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64) {
    return visit(file, *variable, name);
  }
  const bool is_one_structure =
      variable->class_type == MAT_C_STRUCT && variable->dims[0] == 1 && variable->dims[1] == 1;
  if (!is_one_structure || depth > 0) return;
  for (unsigned k = 0; k < Mat_VarGetNumberOfFields(variable); ++k) {
    visit_matrices(file, Mat_VarGetStructFieldByIndex(variable, k, 0),
                   name + "." + Mat_VarGetStructFieldnames(variable)[k], depth + 1, visit);
  }
}

void for_each_matrix(const std::filesystem::path& path, const VariableVisitor& visit) {
  const std::unique_ptr<mat_t, decltype(&Mat_Close)> file(Mat_Open(path.c_str(), MAT_ACC_RDONLY),
                                                          Mat_Close);
  require_of_matio(file != nullptr);
  using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;
  while (const Variable variable{Mat_VarReadNextInfo(file.get()), Mat_VarFree}) {
    if (variable->name == nullptr || *variable->name == '\0') continue;
    visit_matrices(file.get(), variable.get(), variable->name, 0, visit);
  }
}

NumberType number_type(matio_types type) {
  const std::size_t width = Mat_SizeOf(type);
  if (type == MAT_T_DOUBLE || type == MAT_T_SINGLE) return {'f', width};
  const bool is_signed =
      type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
  return {is_signed ? 'i' : 'u', width};
}

/// Appends the count and then the numbers, all as doubles.
void pack_array(const void* data, std::size_t count, matio_types type, std::string& packed) {
  require_of_matio(data != nullptr || count == 0);
  const std::string_view bytes(static_cast<const char*>(data), count * Mat_SizeOf(type));
  std::vector<double> numbers;
  if (count > 0) numbers = raw_numbers(bytes, number_type(type)).value();
  numbers.insert(numbers.begin(), static_cast<double>(count));
  packed.append(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double));
}

std::string packed_arrays(mat_t* file, matvar_t& variable) {
  // matio reports some faults only to its log. The type of the message depends on its version.
  Mat_LogInitFunc("sparsecube", [](int level, auto /*message*/) {
    if (level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL) _exit(1);
  });
  require_of_matio(Mat_VarReadDataAll(file, &variable) == 0);
  mat_sparse_t stored{.data = variable.data};
  std::size_t count = variable.dims[0] * variable.dims[1];
  if (variable.class_type == MAT_C_SPARSE) {
    require_of_matio(variable.data != nullptr);
    stored = *static_cast<const mat_sparse_t*>(variable.data);
    count = stored.ndata;
  }
  mat_complex_split_t parts{stored.data, nullptr};
  if (variable.isComplex != 0 && count > 0) parts = *static_cast<mat_complex_split_t*>(stored.data);
  std::string packed;
  const double is_logical = variable.isLogical != 0 ? 1 : 0;
  pack_array(&is_logical, 1, MAT_T_DOUBLE, packed);
  pack_array(stored.jc, stored.njc, MAT_T_UINT32, packed);
  pack_array(stored.ir, stored.nir, MAT_T_UINT32, packed);
  pack_array(parts.Re, count, variable.data_type, packed);
  pack_array(parts.Im, parts.Im != nullptr ? count : 0, variable.data_type, packed);
  Mat_LogClose();
  return packed;
}

std::vector<double> take_array(std::string_view& packed) {
  const auto take = [&](std::size_t count) {
    const std::string_view bytes = packed.substr(0, count * sizeof(double));
    packed.remove_prefix(bytes.size());
    return raw_numbers_as<double>(bytes, false);
  };
  const std::vector<double> count = take(1);
  return take(count.empty() ? 0 : static_cast<std::size_t>(count[0]));
}

std::filesystem::path new_temporary_folder(const std::string& file) {
  std::error_code error;
  std::string folder = std::filesystem::temp_directory_path(error) / "sparsecube-XXXXXX";
  if (!error && mkdtemp(folder.data()) != nullptr) return folder;
  throw InputError(fmt::format("{}: cannot make a temporary copy: {}; set TMPDIR to a folder", file,
                               std::generic_category().message(error ? error.value() : errno)));
}

}  // namespace

MatioFile::MatioFile(const Source& bytes)
    : name_(bytes.name),
      bounds_{.bytes = 1e8 + 6.0 * static_cast<double>(limit("expanded_bytes")),
              .seconds = 5 + static_cast<double>(bytes.text.size()) / 1e6},
      folder_(new_temporary_folder(bytes.name)),
      copy_(folder_ / "copy.mat") {
  try {
    write_file(copy_, bytes.text);
  } catch (const InputError&) {
    rmdir(folder_.c_str());
    throw;
  }
}

MatioFile::~MatioFile() {
  unlink(copy_.c_str());
  rmdir(folder_.c_str());
}

std::string MatioFile::from_child(const std::function<std::string()>& work) const {
  std::optional<std::string> result = run_confined(work, bounds_);
  if (result) return std::move(*result);
  throw InputError(name_ + ": matio cannot read this MAT-file. It is damaged or cut short, or " +
                   "else it needs a higher --limit expanded_bytes=VALUE");
}

std::vector<SavedVariable> MatioFile::variables() const {
  const auto list = [&] {
    std::string text;
    for_each_matrix(copy_, [&](mat_t* /*file*/, matvar_t& variable, const std::string& name) {
      text += fmt::format("{:d} {} {} {}\n", variable.class_type == MAT_C_SPARSE, variable.dims[0],
                          variable.dims[1], name);
    });
    return text;
  };
  const Source listed = decode({name_, from_child(list)}, CodePage::latin1);
  std::vector<SavedVariable> variables;
  for (Lines lines(listed); lines.next();) {
    const Words words(lines.text());
    variables.push_back({std::string(words[3]), words[0] == "1", parse_real(words[1]).value_or(0),
                         parse_real(words[2]).value_or(0)});
  }
  return variables;
}

MatlabArrays MatioFile::arrays(const std::string& variable) const {
  const std::string packed = from_child([&] {
    std::string result;
    for_each_matrix(copy_, [&](mat_t* file, matvar_t& found, const std::string& name) {
      if (name == variable && result.empty()) result = packed_arrays(file, found);
    });
    require_of_matio(!result.empty());
    return result;
  });
  std::string_view rest = packed;
  return {take_array(rest) == std::vector{1.0}, take_array(rest), take_array(rest),
          take_array(rest), take_array(rest)};
}

}  // namespace sparsecube
