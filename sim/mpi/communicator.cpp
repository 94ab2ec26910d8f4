#include "sim/mpi/communicator.hpp"

#include <fmt/format.h>

#include "sim/errors.hpp"
#include "sim/mpi/stopwatch.hpp"

namespace sparsecube::sim {
namespace {

/// MPI counts in an int.
constexpr std::size_t largest_broadcast = std::size_t{1} << 30U;

}  // namespace

bool has_completed(MPI_Request& request) {
  int completed = 0;
  MPI_Test(&request, &completed, MPI_STATUS_IGNORE);
  return completed != 0;
}

void wait_patiently(MPI_Request& request) {
  for (const Patience patience; !has_completed(request);) patience.pause();
}

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle, &rank_);
  MPI_Comm_size(handle, &size_);
}

Communicator::~Communicator() {
  if (handle_ != MPI_COMM_WORLD) MPI_Comm_free(&handle_);
}

std::vector<std::size_t> Communicator::gather_sizes(std::size_t own) const {
  std::vector<std::size_t> sizes(size_);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallgather(&own, sizeof own, MPI_BYTE, sizes.data(), sizeof own, MPI_BYTE, handle_, &request);
  wait_patiently(request);
  return sizes;
}

void Communicator::broadcast_each(const std::vector<std::span<std::byte>>& places) const {
  std::vector<MPI_Request> requests;
  for (int root = 0; root < size_; ++root) {
    for (std::span<std::byte> rest = places[root]; !rest.empty();) {
      const std::size_t bytes = std::min(rest.size(), largest_broadcast);
      MPI_Ibcast(rest.data(), static_cast<int>(bytes), MPI_BYTE, root, handle_,
                 &requests.emplace_back());
      rest = rest.subspan(bytes);
    }
  }
  for (MPI_Request& request : requests) wait_patiently(request);
}

void Communicator::compare_steps(const std::string& step) {
  if (!disagreement_.empty()) return;
  const std::vector<std::string> steps = gather(step);
  for (int other = 1; other < size_ && disagreement_.empty(); ++other) {
    if (steps[other] == steps[0]) continue;
    disagreement_ = fmt::format(
        "rank {} is about to {} and rank 0 to {}; see that all ranks can read the same files and "
        "have enough memory",
        other, steps[other], steps[0]);
  }
}

void Communicator::agree_to(const std::string& step) {
  compare_steps(step);
  if (!disagreement_.empty()) throw RunError(disagreement_);
}

void Communicator::leave() noexcept { compare_steps("stop"); }

}  // namespace sparsecube::sim
