#include "tools/problems/formats/saved/saved_matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "tools/problems/formats/formats.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

bool is_whole_below(double value, double end) {
  return value >= 0 && value < end && value == std::floor(value);
}

/// Vectors and scalars come last.
int claim_of(const SavedVariable& variable) {
  if (variable.name == "Problem.A") return 5;
  if ((variable.rows < 2 || variable.columns < 2) &&
      !(variable.is_sparse && variable.name == "A")) {
    return variable.is_sparse ? 1 : 0;
  }
  if (variable.name == "A" || variable.name.ends_with(".A")) return 4;
  return variable.is_sparse ? 3 : 2;
}

}  // namespace

std::size_t choose_variable(const std::vector<SavedVariable>& variables, const std::string& file,
                            Warnings& warnings) {
  if (variables.empty()) throw InputError(file + ": the file holds no numeric matrix");
  const auto best =
      std::max_element(variables.begin(), variables.end(),
                       [](const auto& a, const auto& b) { return claim_of(a) < claim_of(b); });
  const auto rival_from = [&](int least) {
    return std::find_if(variables.begin(), variables.end(), [&](const SavedVariable& other) {
      return &other != &*best && claim_of(other) >= least;
    });
  };
  if (const auto equal = rival_from(claim_of(*best)); equal != variables.end()) {
    throw InputError(fmt::format(
        "{}: either of {} and {} could be the matrix; save the one that you want alone, or as A",
        file, quote(best->name), quote(equal->name)));
  }
  if (const auto other = rival_from(2); other != variables.end() && best->name != "Problem.A") {
    warnings.push_back(fmt::format("{}: the matrix {} is read, and others such as {} are ignored",
                                   file, quote(best->name), quote(other->name)));
  }
  return best - variables.begin();
}

void fail_as_damaged_matrix(const std::string& file, std::string_view cause) {
  throw InputError(fmt::format("{}: the file is damaged: {}; save or get it again", file, cause));
}

SavedMatrix::SavedMatrix(std::string file, double rows, double columns)
    : file_(std::move(file)), most_entries_(limit("entries")) {
  if (!is_whole_below(rows, 1e30) || !is_whole_below(columns, 1e30)) {
    fail_as_damaged_matrix(file_, fmt::format("its matrix is {} by {}", rows, columns));
  }
  require_within_limit("order", rows, file_ + ": the number of rows");
  require_within_limit("order", columns, file_ + ": the number of columns");
  rows_ = static_cast<Index>(rows);
  columns_ = static_cast<Index>(columns);
}

void SavedMatrix::add(double row, double column, double value) {
  if (!is_whole_below(row, rows_) || !is_whole_below(column, columns_)) {
    fail_as_damaged_matrix(file_, fmt::format("entry ({},{}) is outside its matrix of {} by {}",
                                              row + 1, column + 1, rows_, columns_));
  }
  if (const auto count = static_cast<Count>(entries_.size()); count >= most_entries_) {
    require_within_limit("entries", static_cast<double>(count + 1), file_ + ": the entry count");
  }
  entries_.push_back({static_cast<Index>(row), static_cast<Index>(column), value});
}

void SavedMatrix::require_zeros(std::span<const double> imaginary) const {
  if (std::all_of(imaginary.begin(), imaginary.end(), [](double x) { return x == 0; })) return;
  throw InputError(file_ + ": " + std::string(complex_refusal));
}

void SavedMatrix::add_dense(std::span<const double> values, bool is_by_columns) {
  if (values.size() != static_cast<std::size_t>(rows_) * columns_) {
    fail_as_damaged_matrix(file_, "its values do not fill its matrix");
  }
  const std::size_t run = is_by_columns ? rows_ : columns_;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (values[k] == 0) continue;
    const auto list = static_cast<Index>(k / run);
    const auto place = static_cast<Index>(k % run);
    add(is_by_columns ? place : list, is_by_columns ? list : place, values[k]);
  }
}

void SavedMatrix::for_each_listed(std::span<const double> pointers, Index lists, std::size_t items,
                                  const std::function<void(Index, std::size_t)>& visit) const {
  const auto is_pointer = [&](double p) { return is_whole_below(p, 1.0 * items + 1); };
  if (pointers.size() != static_cast<std::size_t>(lists) + 1 || pointers[0] != 0 ||
      !std::all_of(pointers.begin(), pointers.end(), is_pointer) ||
      !std::is_sorted(pointers.begin(), pointers.end())) {
    fail_as_damaged_matrix(file_, "its pointers do not fit its entries");
  }
  for (Index j = 0; j < lists; ++j) {
    const auto end = static_cast<std::size_t>(pointers[j + 1]);
    for (auto k = static_cast<std::size_t>(pointers[j]); k < end; ++k) visit(j, k);
  }
}

StoredMatrix SavedMatrix::finish(bool is_logical, Warnings& warnings) const {
  SparseMatrix a = assemble(rows_, columns_, entries_);
  if (is_logical) {
    a = select_entries(a, [](const Entry& entry) { return entry.value != 0; });
    std::fill(a.values.begin(), a.values.end(), 1);
    return {.matrix = std::move(a), .is_pattern = true};
  }
  bool has_links = false;
  bool is_all_ones = true;
  for (const auto [i, j, value] : entries_of(a)) {
    if (!std::isfinite(value)) {
      throw InputError(
          fmt::format("{}: entry ({},{}) is {}, not a finite number", file_, i + 1, j + 1, value));
    }
    has_links = has_links || i != j;
    is_all_ones = is_all_ones && value == 1;
  }
  // No such matrix is positive definite, so nothing is lost.
  const bool is_pattern = has_links && is_all_ones;
  if (is_pattern) warnings.push_back(file_ + ": every value is 1, so it is taken as a pattern");
  return {.matrix = std::move(a), .is_pattern = is_pattern, .written = WrittenDigits::binary()};
}

}  // namespace sparsecube
