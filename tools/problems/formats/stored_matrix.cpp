#include "tools/problems/formats/stored_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sparsecube {
namespace {

bool has_entry(const SparseMatrix& a, Index row, Index column) {
  return std::binary_search(a.rows_of(column).begin(), a.rows_of(column).end(), row);
}

/// Some programs add two such entries, and others keep one.
void refuse_mirrored_entries(const Listing& listing, const Lines& file) {
  const SparseMatrix listed = assemble(listing.rows, listing.columns, listing.entries);
  for (std::size_t k = 0; k < listing.entries.size(); ++k) {
    const auto [i, j, value] = listing.entries[k];
    if (i >= j || !has_entry(listed, j, i)) continue;
    file.fail(listing.lines[k],
              fmt::format("a symmetric file lists both ({0},{1}) and ({1},{0}); keep one "
                          "triangle, or declare the matrix general",
                          i + 1, j + 1));
  }
}

void fold_into_lower_triangle(Listing& listing, const Lines& file) {
  const auto is_upper = [](const Entry& entry) { return entry.row < entry.column; };
  if (std::none_of(listing.entries.begin(), listing.entries.end(), is_upper)) return;
  if (!listing.is_pattern) refuse_mirrored_entries(listing, file);
  const double sign = listing.symmetry == Symmetry::skew ? -1 : 1;
  for (Entry& entry : listing.entries) {
    if (is_upper(entry)) entry = {entry.column, entry.row, sign * entry.value};
  }
}

void add_skew_images(Listing& listing, const Lines& file) {
  for (std::size_t k = 0, listed = listing.entries.size(); k < listed; ++k) {
    const auto [i, j, value] = listing.entries[k];
    if (i != j) {
      listing.add({j, i, -value}, listing.lines[k]);
    } else if (value != 0) {
      file.fail(listing.lines[k], "a skew-symmetric matrix cannot have a diagonal entry");
    }
  }
}

void warn_of_repeats(const Listing& listing, const SparseMatrix& sums, const Lines& file,
                     Warnings& warnings) {
  const std::size_t k = first_repeat(listing.entries).value();
  const Entry& entry = listing.entries[k];
  if (!all_finite(sums.values)) {
    file.fail(listing.lines[k], "the sum of repeated entries is not a finite number");
  }
  warnings.push_back(
      file.at(listing.lines[k], fmt::format("entry ({},{}) is repeated; repeats are summed",
                                            entry.row + 1, entry.column + 1)));
}

}  // namespace

void infer_symmetry(Listing& listing, const Lines& file, Warnings& warnings) {
  const auto& entries = listing.entries;
  const auto is_above = [](const Entry& entry) { return entry.row < entry.column; };
  const auto is_below = [](const Entry& entry) { return entry.row > entry.column; };
  const bool above = std::any_of(entries.begin(), entries.end(), is_above);
  const bool below = std::any_of(entries.begin(), entries.end(), is_below);
  if (listing.rows != listing.columns || above == below) return;
  listing.symmetry = Symmetry::symmetric;
  warnings.push_back(
      file.at(1, "there is no banner and only one triangle, so the matrix is taken as symmetric"));
}

StoredMatrix store(Listing listing, const Lines& file, Warnings& warnings) {
  if (listing.symmetry != Symmetry::general) fold_into_lower_triangle(listing, file);
  if (listing.symmetry == Symmetry::skew) add_skew_images(listing, file);
  SparseMatrix matrix = assemble(listing.rows, listing.columns, listing.entries);
  if (listing.is_pattern) {
    std::fill(matrix.values.begin(), matrix.values.end(), 1);
  } else if (matrix.values.size() < listing.entries.size()) {
    warn_of_repeats(listing, matrix, file, warnings);
  }
  return {std::move(matrix), listing.symmetry == Symmetry::symmetric, listing.is_pattern,
          listing.written};
}

SparseMatrix both_triangles(StoredMatrix stored) {
  if (!stored.is_lower_triangle) return std::move(stored.matrix);
  std::vector<Entry> entries = entries_of(stored.matrix);
  for (std::size_t k = 0, lower = entries.size(); k < lower; ++k) {
    const auto [i, j, value] = entries[k];
    if (i != j) entries.push_back({j, i, value});
  }
  return assemble(stored.matrix.rows, stored.matrix.rows, entries);
}

std::optional<std::size_t> first_repeat(const std::vector<Entry>& entries) {
  std::vector<std::size_t> order(entries.size());
  std::iota(order.begin(), order.end(), 0);
  const auto place = [&](std::size_t k) { return std::pair(entries[k].column, entries[k].row); };
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::pair(place(a), a) < std::pair(place(b), b);
  });
  std::optional<std::size_t> first;
  for (std::size_t k = 1; k < order.size(); ++k) {
    if (place(order[k]) == place(order[k - 1]) && (!first || order[k] < *first)) first = order[k];
  }
  return first;
}

double value_at(const SparseMatrix& a, Index row, Index column) {
  const auto rows = a.rows_of(column);
  const auto found = std::lower_bound(rows.begin(), rows.end(), row);
  return found != rows.end() && *found == row ? a.values_of(column)[found - rows.begin()] : 0;
}

bool all_finite(std::span<const double> values) {
  return std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); });
}

std::vector<Entry> entries_of(const SparseMatrix& a) {
  std::vector<Entry> entries;
  entries.reserve(a.nonzeros());
  for (Index j = 0; j < a.columns(); ++j) {
    for (Count p = a.pattern.pointers[j]; p < a.pattern.pointers[j + 1]; ++p) {
      entries.push_back({a.pattern.indices[p], j, a.values[p]});
    }
  }
  return entries;
}

}  // namespace sparsecube
