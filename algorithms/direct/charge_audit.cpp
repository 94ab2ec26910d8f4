#include "algorithms/direct/charge_audit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/errors.hpp"

namespace sparsecube {
namespace {

/// All kinds count alike, since a method may gather to work densely, or multiply by a reciprocal.
Count operations_in(const sim::Work& work) {
  return work.dense_multiply_adds + work.indexed_multiply_adds + work.divides;
}

bool has_refund(const sim::Work& before, const sim::Work& after) {
  using sim::Work;
  constexpr std::array kinds{
      &Work::dense_multiply_adds, &Work::indexed_multiply_adds, &Work::divides,
      &Work::square_roots,        &Work::index_steps,           &Work::word_copies,
      &Work::loop_setups};
  return std::any_of(kinds.begin(), kinds.end(),
                     [&](auto kind) { return after.*kind < before.*kind; });
}

}  // namespace

void ChargeAudit::note(int node, const sim::Work& before, const sim::Work& after) {
  if (has_refund(before, after)) {
    throw RunError(fmt::format(
        "{} was charged a negative amount of work on node {}; look for a count that overflows in a "
        "call of node.charge",
        stage_, node));
  }
  const auto call = unfinished_.try_emplace(calls_[node]++).first;
  call->second.operations += operations_in(after) - operations_in(before);
  if (++call->second.nodes < calls_.size()) return;
  const Count charged = unfinished_.extract(call).mapped().operations;
  if (charged >= least_operations_) return;
  throw RunError(fmt::format(
      "{} was charged for {} multiply-adds and divisions, but needs at least {}; its node program "
      "must call node.charge for all its arithmetic, in timing-only runs too",
      stage_, charged, least_operations_));
}

}  // namespace sparsecube
