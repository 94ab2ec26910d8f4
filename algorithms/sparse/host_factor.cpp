#include "algorithms/sparse/host_factor.hpp"

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "sim/errors.hpp"

namespace sparsecube {

struct HostFactor::Cholmod {
  using Long = SuiteSparse_long;
  cholmod_common common{};
  cholmod_sparse* matrix = nullptr;
  cholmod_factor* factor = nullptr;

  Cholmod() { cholmod_l_start(&common); }
  ~Cholmod() {
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_free_sparse(&matrix, &common);
    cholmod_l_finish(&common);
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  void require(const void* result) const {
    if (result == nullptr || common.status < CHOLMOD_OK) {
      throw RunError("the host has too little memory for CHOLMOD's factorization");
    }
  }
};

HostFactor::HostFactor(const SymmetricMatrix& a, Order order, Pivots pivots)
    : cholmod_(std::make_unique<Cholmod>()) {
  cholmod_common& common = cholmod_->common;
  common.print = 0;
  common.nmethods = 1;
  common.method[0].ordering = order == Order::given ? CHOLMOD_GIVEN : CHOLMOD_AMD;
  // Only the simplicial L·D·Lᵀ accepts negative pivots.
  common.supernodal = pivots == Pivots::positive ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
  cholmod_sparse* matrix = cholmod_->matrix = cholmod_l_allocate_sparse(
      a.order(), a.order(), a.lower.nonzeros(), 1, 1, -1, CHOLMOD_REAL, &common);
  cholmod_->require(matrix);
  std::ranges::copy(a.lower.pattern.pointers, static_cast<Cholmod::Long*>(matrix->p));
  std::ranges::copy(a.lower.pattern.indices, static_cast<Cholmod::Long*>(matrix->i));
  std::ranges::copy(a.lower.values, static_cast<double*>(matrix->x));
  std::vector<Cholmod::Long> identity(a.order());
  std::iota(identity.begin(), identity.end(), 0);
  cholmod_->factor = cholmod_l_analyze_p(matrix, identity.data(), nullptr, 0, &common);
  cholmod_->require(cholmod_->factor);
}

HostFactor::~HostFactor() = default;

double HostFactor::operations() const { return cholmod_->common.fl; }

bool HostFactor::factorize(double shift) {
  std::array<double, 2> beta{shift, 0};
  cholmod_factor* factor = cholmod_->factor;
  cholmod_l_factorize_p(cholmod_->matrix, beta.data(), nullptr, 0, factor, &cholmod_->common);
  cholmod_->require(factor);
  return factor->minor == factor->n;
}

void HostFactor::solve(std::span<double> x) {
  const std::size_t n = x.size();
  cholmod_dense side{n, 1, n, n, x.data(), nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
  cholmod_dense* found = cholmod_l_solve(CHOLMOD_A, cholmod_->factor, &side, &cholmod_->common);
  cholmod_->require(found);
  std::copy_n(static_cast<const double*>(found->x), n, x.begin());
  cholmod_l_free_dense(&found, &cholmod_->common);
}

void HostFactor::for_each_column(const VisitColumn& visit) const {
  const cholmod_factor& factor = *cholmod_->factor;
  const auto array = [](void* data) { return static_cast<const Cholmod::Long*>(data); };
  std::vector<Index> rows;
  for (std::size_t s = 0; s < factor.nsuper; ++s) {
    rows.clear();
    for (auto p = array(factor.pi)[s]; p < array(factor.pi)[s + 1]; ++p) {
      rows.push_back(static_cast<Index>(array(factor.Perm)[array(factor.s)[p]]));
    }
    const double* block = static_cast<const double*>(factor.x) + array(factor.px)[s];
    for (Index c = 0; c < array(factor.super)[s + 1] - array(factor.super)[s]; ++c) {
      visit(rows[c], std::span<const Index>(rows).subspan(c), block + c * rows.size() + c);
    }
  }
}

}  // namespace sparsecube
