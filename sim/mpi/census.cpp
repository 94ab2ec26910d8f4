#include "sim/mpi/census.hpp"

namespace sparsecube::sim {
namespace {

/// Rare enough to take nothing from the times that are being measured.
constexpr double seconds_between_rounds = 0.05;

}  // namespace

Census::Verdict Census::take_part(Activity activity) {
  if (round_ != MPI_REQUEST_NULL) return has_completed(round_) ? judge() : Verdict::none;
  const bool running = activity == Activity::working || activity == Activity::waiting;
  if (running && since_round_.elapsed() < seconds_between_rounds) return Verdict::none;
  own_ = {};
  own_[static_cast<int>(activity)] = 1;
  own_[sent] = post_.sent();
  own_[collected] = post_.collected();
  MPI_Iallreduce(own_.data(), sums_.data(), figures, MPI_INT64_T, MPI_SUM, ranks_.handle(),
                 &round_);
  return Verdict::none;
}

Census::Verdict Census::judge() {
  since_round_.lap();
  const bool unchanged = std::exchange(previous_sums_, sums_) == sums_;
  const bool still = sums_[working] == 0 && sums_[sent] == sums_[collected];
  if (still && sums_[waiting] == 0) return Verdict::over;
  if (sums_[failed] > 0) return Verdict::failure;
  return still && unchanged ? Verdict::deadlock : Verdict::none;
}

}  // namespace sparsecube::sim
