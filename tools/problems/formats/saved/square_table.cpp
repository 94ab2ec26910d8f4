// A dense matrix as bare rows of numbers, as Octave's `save -ascii` and numpy.savetxt write it.
#include <algorithm>
#include <cmath>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/formats/saved/saved_matrix.hpp"

namespace sparsecube {
namespace {

/// The lines of other formats can have this many numbers too.
constexpr std::size_t most_doubtful_order = 5;

/// Returns how many it appended, or 0 if the line has anything else.
std::size_t append_row(std::string_view line, std::vector<double>& values, WrittenDigits& written) {
  std::string spaced(line);
  if (Words(line).count == 1 || line.find(", ") != std::string_view::npos) {
    std::replace(spaced.begin(), spaced.end(), ',', ' ');
  }
  std::string_view rest = spaced;
  std::size_t count = 0;
  for (auto word = take_word(rest); !word.empty(); word = take_word(rest), ++count) {
    const std::optional<double> value = parse_real(word);
    if (!value) return 0;
    values.push_back(*value);
    written.note(word);
  }
  return count;
}

bool is_nearly_symmetric(const std::vector<double>& values, std::size_t order) {
  const auto at = [&](std::size_t i, std::size_t j) { return values[i * order + j]; };
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (std::abs(at(i, j) - at(j, i)) > 1e-3 * std::min(at(i, i), at(j, j))) return false;
    }
  }
  return true;
}

}  // namespace

std::optional<StoredMatrix> read_square_table(const Source& source, Warnings& warnings) {
  std::vector<double> values;
  WrittenDigits written;
  std::size_t order = 0;
  std::size_t rows = 0;
  for (Lines lines(source); lines.next_content("%#"); ++rows) {
    const std::size_t count = append_row(lines.text(), values, written);
    if (rows == 0) order = count;
    if (order < 3 || count != order || rows == order) return {};
  }
  if (rows == 0 || rows != order) return {};
  if (order <= most_doubtful_order && !is_nearly_symmetric(values, order)) return {};
  if (order == 3)
    warnings.push_back(source.name +
                       ": this is read as a dense matrix, not as three entries or edges");
  SavedMatrix matrix(source.name, static_cast<double>(order), static_cast<double>(order));
  matrix.add_dense(values, false);
  StoredMatrix stored = matrix.finish(false, warnings);
  stored.written = written;
  return stored;
}

}  // namespace sparsecube
