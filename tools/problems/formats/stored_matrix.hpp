#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algorithms/sparse/matrix.hpp"
#include "tools/problems/formats/rounding.hpp"
#include "tools/problems/text/lines.hpp"

namespace sparsecube {

using Warnings = std::vector<std::string>;

enum class Symmetry { general, symmetric, skew };

/// The entries of a matrix in the order of its file.
struct Listing {
  Index rows = 0;
  Index columns = 0;
  Symmetry symmetry = Symmetry::general;
  bool is_pattern = false;
  std::vector<Entry> entries;
  std::vector<Count> lines;  ///< where each entry stands
  WrittenDigits written;

  void add(const Entry& entry, Count line) {
    entries.push_back(entry);
    lines.push_back(line);
  }
};

/// A matrix of any shape. The values of a pattern are 1.
struct StoredMatrix {
  SparseMatrix matrix;
  bool is_lower_triangle = false;  ///< of a symmetric matrix
  bool is_pattern = false;
  WrittenDigits written;
};

/// For a file that does not say: a square listing with only one triangle is symmetric.
void infer_symmetry(Listing& listing, const Lines& file, Warnings& warnings);

/// Sums repeated entries, with a warning. A symmetric listing may give an entry in either
/// triangle, but is refused if it gives a value in both.
StoredMatrix store(Listing listing, const Lines& file, Warnings& warnings);

SparseMatrix both_triangles(StoredMatrix stored);

/// The position of the first entry whose row and column an earlier one has.
std::optional<std::size_t> first_repeat(const std::vector<Entry>& entries);

/// Zero if the entry is absent.
double value_at(const SparseMatrix& a, Index row, Index column);

bool all_finite(std::span<const double> values);

std::vector<Entry> entries_of(const SparseMatrix& a);

/// The entries for which `keep(entry)` holds.
template <class Keep>
SparseMatrix select_entries(const SparseMatrix& a, Keep keep) {
  SparseMatrix kept{.rows = a.rows};
  for (Index j = 0; j < a.columns(); ++j) {
    for (Count p = a.pattern.pointers[j]; p < a.pattern.pointers[j + 1]; ++p) {
      if (!keep(Entry{a.pattern.indices[p], j, a.values[p]})) continue;
      kept.pattern.indices.push_back(a.pattern.indices[p]);
      kept.values.push_back(a.values[p]);
    }
    kept.pattern.end_list();
  }
  return kept;
}

}  // namespace sparsecube
