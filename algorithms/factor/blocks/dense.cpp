#include "algorithms/factor/blocks/dense.hpp"

#include <cblas.h>

namespace sparsecube {
namespace {

/// Sizes that suit the host's caches. They have no bearing on simulated time.
constexpr Count least_product_for_blas = 256;
constexpr Index least_width_for_syrk = 48;
constexpr Index slice_width = 256;
constexpr Index wide_step = 128;
constexpr Index narrow_step = 16;

bool is_run(std::span<const Index> places) {
  return places.back() - places.front() + 1 == length(places);
}

bool starts_on_diagonal(const Block& a, const Block& b) { return a.rows[0] == b.rows[0]; }

void subtract_multiple(double* from, double multiplier, const double* values, Index count) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) from[i] -= multiplier * values[i];
}

}  // namespace

void find_places(std::span<const Index> all, std::span<const Index> some,
                 std::vector<Index>& places) {
  places.resize(some.size());
  Index place = 0;
  for (Index k = 0; k < length(some); ++k) {
    if (all[place] != some[k]) place = count_below(all, some[k], place);
    places[k] = place++;
  }
}

DenseArithmetic::DenseArithmetic(std::span<const double> signs) : signs_(signs) {
  if (openblas_get_num_threads() != 1) openblas_set_num_threads(1);
}

void DenseArithmetic::subtract_product(const Block& target, const Block& a, const Block& b) {
  find_places(target.rows, a.rows, row_places_);
  const Block scaled = signs_.empty() ? b : with_signs(b);
  for (Index first = 0; first < b.height(); first += slice_width) {
    const Block slice = scaled.some_rows(first, std::min(slice_width, b.height() - first));
    const Index skipped = starts_on_diagonal(a, b) ? first : 0;
    const std::span<const Index> places = std::span(row_places_).subspan(skipped);
    find_places(target.columns, slice.rows, column_places_);
    if (a.width() == 1 || a.size() * slice.height() < least_product_for_blas) {
      subtract_by_columns(target, a.rows_from(skipped), slice, places);
    } else {
      subtract_slice(target, a.rows_from(skipped), slice, places);
    }
  }
}

Block DenseArithmetic::with_signs(const Block& b) {
  signed_.resize(b.size());
  const Block copy = packed_block(signed_.data(), b.rows, b.columns);
  for (Index k = 0; k < b.width(); ++k) {
    for (Index i = 0; i < b.height(); ++i) copy.column(k)[i] = sign(b.columns[k]) * b.column(k)[i];
  }
  return copy;
}

void DenseArithmetic::subtract_by_columns(const Block& target, const Block& a, const Block& b,
                                          std::span<const Index> places) {
  const bool triangular = starts_on_diagonal(a, b);
  for (Index c = 0; c < b.height(); ++c) {
    double* into = target.column(column_places_[c]);
    for (Index k = 0; k < a.width(); ++k) {
      const double* source = a.column(k);
      const double multiplier = b.column(k)[c];
      for (Index i = triangular ? c : 0; i < a.height(); ++i)
        into[places[i]] -= multiplier * source[i];
    }
  }
}

void DenseArithmetic::subtract_slice(const Block& target, const Block& a, const Block& b,
                                     std::span<const Index> places) {
  if (is_run(places) && is_run(column_places_)) {
    return multiply(-1, a, b, 1, target.column(column_places_[0]) + places[0], target.stride);
  }
  const Count entries = Count{a.height()} * b.height();
  if (static_cast<Count>(product_.size()) < entries) product_.resize(entries);
  multiply(1, a, b, 0, product_.data(), a.height());
  const bool triangular = starts_on_diagonal(a, b);
  for (Index c = 0; c < b.height(); ++c) {
    double* into = target.column(column_places_[c]);
    const double* product = product_.data() + Count{c} * a.height();
    for (Index i = triangular ? c : 0; i < a.height(); ++i) into[places[i]] -= product[i];
  }
}

/// product = alpha·a·bᵀ + beta·product, at least on and below the factor's diagonal.
void DenseArithmetic::multiply(double alpha, const Block& a, const Block& b, double beta,
                               double* product, Count stride) const {
  Index done = 0;
  if (a.values == b.values && b.height() >= least_width_for_syrk) {
    done = b.height();
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, done, a.width(), alpha, a.values, a.stride,
                beta, product, stride);
  }
  if (done == a.height()) return;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, a.height() - done, b.height(), a.width(),
              alpha, a.values + done, a.stride, b.values, b.stride, beta, product + done, stride);
}

/// LAPACK's routine would stop at a bad pivot, and knows no signs.
void DenseArithmetic::factor(const Block& diagonal,
                             const std::function<double(Index, double)>& root) {
  if (diagonal.width() <= narrow_step) return factor_narrow(diagonal, root);
  const Index step = diagonal.width() > wide_step ? wide_step : narrow_step;
  for (Index first = 0; first < diagonal.width(); first += step) {
    const Index width = std::min(step, diagonal.width() - first);
    const Block strip = diagonal.some_columns(first, width).rows_from(first);
    factor(strip.some_rows(0, width), root);
    const Block below = strip.rows_from(width);
    if (below.height() == 0) break;
    solve(strip.some_rows(0, width), below);
    subtract_product(diagonal, below, below);
  }
}

void DenseArithmetic::factor_narrow(const Block& diagonal,
                                    const std::function<double(Index, double)>& root) const {
  const Index size = diagonal.width();
  for (Index j = 0; j < size; ++j) {
    double* column = diagonal.column(j);
    for (Index k = 0; k < j; ++k) {
      const double* source = diagonal.column(k) + j;
      subtract_multiple(column + j, sign(diagonal.columns[k]) * source[0], source, size - j);
    }
    column[j] = root(diagonal.columns[j], column[j]);
    const double divisor = sign(diagonal.columns[j]) * column[j];
    for (Index i = j + 1; i < size; ++i) column[i] /= divisor;
  }
}

void DenseArithmetic::solve(const Block& diagonal, const Block& below) const {
  if (below.width() == 1 || below.size() * below.width() < 2 * least_product_for_blas) {
    return solve_narrow(diagonal, below);
  }
  cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, below.height(),
              below.width(), 1, diagonal.values, diagonal.stride, below.values, below.stride);
  for (Index j = 0; j < below.width(); ++j) {
    if (sign(below.columns[j]) < 0) cblas_dscal(below.height(), -1, below.column(j), 1);
  }
}

void DenseArithmetic::solve_narrow(const Block& diagonal, const Block& below) const {
  for (Index j = 0; j < below.width(); ++j) {
    double* column = below.column(j);
    for (Index k = 0; k < j; ++k) {
      subtract_multiple(column, sign(below.columns[k]) * diagonal.column(k)[j], below.column(k),
                        below.height());
    }
    const double divisor = sign(below.columns[j]) * diagonal.column(j)[j];
    for (Index i = 0; i < below.height(); ++i) column[i] /= divisor;
  }
}

}  // namespace sparsecube
