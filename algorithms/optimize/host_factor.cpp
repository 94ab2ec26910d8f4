#include "algorithms/optimize/host_factor.hpp"

#include <cholmod.h>

#include <algorithm>
#include <array>

#include "sim/errors.hpp"

namespace sparsecube {

struct HostFactor::Cholmod {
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

HostFactor::HostFactor(Index order, std::span<const Entry> lower, Pivots pivots)
    : cholmod_(std::make_unique<Cholmod>()) {
  cholmod_common& common = cholmod_->common;
  common.print = 0;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;
  // Only the simplicial L·D·Lᵀ accepts negative pivots.
  common.supernodal = pivots == Pivots::positive ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
  cholmod_triplet* triplet =
      cholmod_l_allocate_triplet(order, order, lower.size(), -1, CHOLMOD_REAL, &common);
  cholmod_->require(triplet);
  for (std::size_t k = 0; k < lower.size(); triplet->nnz = ++k) {
    static_cast<SuiteSparse_long*>(triplet->i)[k] = lower[k].row;
    static_cast<SuiteSparse_long*>(triplet->j)[k] = lower[k].column;
    static_cast<double*>(triplet->x)[k] = lower[k].value;
  }
  cholmod_->matrix = cholmod_l_triplet_to_sparse(triplet, 0, &common);
  cholmod_l_free_triplet(&triplet, &common);
  cholmod_->factor = cholmod_l_analyze(cholmod_->matrix, &common);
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

std::vector<double> HostFactor::solve(std::vector<double> side) {
  cholmod_dense column{.nrow = side.size(),
                       .ncol = 1,
                       .nzmax = side.size(),
                       .d = side.size(),
                       .x = side.data(),
                       .xtype = CHOLMOD_REAL,
                       .dtype = CHOLMOD_DOUBLE};
  cholmod_dense* found = cholmod_l_solve(CHOLMOD_A, cholmod_->factor, &column, &cholmod_->common);
  cholmod_->require(found);
  std::copy_n(static_cast<const double*>(found->x), side.size(), side.begin());
  cholmod_l_free_dense(&found, &cholmod_->common);
  return side;
}

}  // namespace sparsecube
