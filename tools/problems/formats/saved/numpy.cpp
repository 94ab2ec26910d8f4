// The archives of scipy.sparse.save_npz and numpy.savez, and the single arrays of numpy.save.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/saved/numpy_array.hpp"
#include "tools/problems/formats/saved/saved_matrix.hpp"

namespace sparsecube {
namespace {

StoredMatrix read_dense_array(const NumpyArray& array, const std::string& file,
                              Warnings& warnings) {
  if (array.shape().size() != 2) {
    throw InputError(
        fmt::format("{}: a matrix has 2 dimensions, but this has {}", file, array.shape().size()));
  }
  SavedMatrix matrix(file, array.shape()[0], array.shape()[1]);
  matrix.add_dense(array.numbers(), array.is_by_columns());
  return matrix.finish(array.is_logical(), warnings);
}

class NpzReader {
 public:
  NpzReader(const Source& source, Warnings& warnings) : file_(source.name), warnings_(warnings) {
    for (Source& member : zip_members(source)) {
      if (!member.name.ends_with(".npy")) continue;
      member.name.resize(member.name.size() - 4);
      members_[member.name] = {file_, std::move(member.text)};
    }
  }

  StoredMatrix read() const {
    if (!members_.contains("shape") || !members_.contains("data")) return read_dense();
    const std::vector<double> shape = numbers("shape");
    if (shape.size() != 2) {
      throw InputError(
          fmt::format("{}: a matrix has 2 dimensions, but this has {}", file_, shape.size()));
    }
    SavedMatrix matrix(file_, shape[0], shape[1]);
    const NumpyArray data = array("data");
    const std::string layout = members_.contains("format") ? array("format").text() : guess(matrix);
    if (layout == "csr" || layout == "csc") {
      add_compressed(data.numbers(), layout == "csc", matrix);
    } else if (layout == "coo") {
      add_coordinates(data.numbers(), matrix);
    } else if (layout == "bsr") {
      add_blocks(data, matrix);
    } else if (layout == "dia") {
      add_diagonals(data, matrix);
    } else {
      throw InputError(
          fmt::format("{}: the layout {} is not csr, csc, coo, bsr or dia", file_, quote(layout)));
    }
    return matrix.finish(data.is_logical(), warnings_);
  }

 private:
  NumpyArray array(const std::string& name) const {
    const auto member = members_.find(name);
    if (member == members_.end()) fail_as_damaged_matrix(file_, "it lacks the array " + name);
    return NumpyArray(member->second);
  }

  std::vector<double> numbers(const std::string& name) const { return array(name).numbers(); }

  void require_fit(bool fits) const {
    if (!fits) fail_as_damaged_matrix(file_, "the shapes of its arrays do not agree");
  }

  /// In the order of C, whichever it was stored in.
  static std::vector<double> by_rows(const NumpyArray& array) {
    std::vector<double> stored = array.numbers();
    if (!array.is_by_columns()) return stored;
    std::vector<double> values(stored.size());
    for (std::size_t k = 0; k < stored.size(); ++k) {
      std::size_t place = 0;
      std::size_t rest = k;
      for (const double extent : array.shape()) {
        const auto size = static_cast<std::size_t>(extent);
        place = place * size + rest % size;
        rest /= size;
      }
      values[place] = stored[k];
    }
    return values;
  }

  /// For the arrays of a sparse matrix that were saved one by one.
  std::string guess(const SavedMatrix& matrix) const {
    if (!members_.contains("indptr")) return "coo";
    const bool is_by_rows = length(numbers("indptr")) == matrix.rows() + 1;
    if (is_by_rows && matrix.rows() == matrix.columns()) {
      warnings_.push_back(file_ + ": no layout is named, so the matrix is taken to be in csr");
    }
    return is_by_rows ? "csr" : "csc";
  }

  StoredMatrix read_dense() const {
    std::vector<SavedVariable> variables;
    for (const auto& [name, member] : members_) {
      const NumpyArray dense(member);
      if (!dense.is_numeric() || dense.shape().size() != 2) continue;
      variables.push_back({name, false, dense.shape()[0], dense.shape()[1]});
    }
    const std::size_t chosen = choose_variable(variables, file_, warnings_);
    return read_dense_array(array(variables[chosen].name), file_, warnings_);
  }

  void add_compressed(const std::vector<double>& values, bool is_by_columns,
                      SavedMatrix& matrix) const {
    const std::vector<double> indices = numbers("indices");
    require_fit(indices.size() == values.size());
    matrix.for_each_listed(numbers("indptr"), is_by_columns ? matrix.columns() : matrix.rows(),
                           values.size(), [&](Index list, std::size_t k) {
                             if (is_by_columns) return matrix.add(indices[k], list, values[k]);
                             matrix.add(list, indices[k], values[k]);
                           });
  }

  void add_coordinates(const std::vector<double>& values, SavedMatrix& matrix) const {
    const bool is_joined = members_.contains("coords");
    std::vector<double> places = is_joined ? by_rows(array("coords")) : numbers("row");
    if (!is_joined) {
      const std::vector<double> columns = numbers("col");
      require_fit(columns.size() == values.size());
      places.insert(places.end(), columns.begin(), columns.end());
    }
    require_fit(places.size() == 2 * values.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      matrix.add(places[k], places[values.size() + k], values[k]);
    }
  }

  /// The zeros in a block are padding.
  void add_blocks(const NumpyArray& data, SavedMatrix& matrix) const {
    const std::vector<double> indices = numbers("indices");
    const std::vector<double>& shape = data.shape();
    require_fit(shape.size() == 3 && shape[0] == static_cast<double>(indices.size()) &&
                shape[1] >= 1 && shape[1] <= matrix.rows() && shape[2] <= matrix.columns());
    const std::vector<double> values = by_rows(data);
    const auto height = static_cast<Index>(shape[1]);
    const auto width = static_cast<Index>(shape[2]);
    const auto add_block = [&](Index list, std::size_t k) {
      std::size_t place = k * height * width;
      for (Index i = 0; i < height; ++i) {
        for (Index j = 0; j < width; ++j, ++place) {
          if (values[place] == 0) continue;
          matrix.add(list * height + i, indices[k] * width + j, values[place]);
        }
      }
    };
    matrix.for_each_listed(numbers("indptr"), matrix.rows() / height, indices.size(), add_block);
  }

  /// A diagonal's values stand under their columns. Zeros, and all outside the matrix, are padding.
  void add_diagonals(const NumpyArray& data, SavedMatrix& matrix) const {
    const std::vector<double> offsets = numbers("offsets");
    require_fit(data.shape().size() == 2 && data.shape()[0] == static_cast<double>(offsets.size()));
    const std::vector<double> values = by_rows(data);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const std::size_t run = values.size() / offsets.size();
      const auto column = static_cast<double>(k % run);
      const double row = column - offsets[k / run];
      if (values[k] == 0 || row < 0 || row >= matrix.rows() || column >= matrix.columns()) continue;
      matrix.add(row, column, values[k]);
    }
  }

  const std::string& file_;
  Warnings& warnings_;
  std::map<std::string, Source> members_;
};

}  // namespace

StoredMatrix read_npz(const Source& bytes, Warnings& warnings) {
  return NpzReader(bytes, warnings).read();
}

StoredMatrix read_npy(const Source& bytes, Warnings& warnings) {
  return read_dense_array(NumpyArray(bytes), bytes.name, warnings);
}

}  // namespace sparsecube
