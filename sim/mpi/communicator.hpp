#pragma once

#include <mpi.h>

#include <cstddef>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace sparsecube::sim {

bool has_completed(MPI_Request& request);
void wait_patiently(MPI_Request& request);

/// A group of processes, and what their host code does together. Each call is made by all of them.
class Communicator {
 public:
  /// Takes over the handle, unless that is MPI_COMM_WORLD.
  explicit Communicator(MPI_Comm handle);
  ~Communicator();
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;

  MPI_Comm handle() const { return handle_; }
  int rank() const { return rank_; }
  int size() const { return size_; }

  /// Each process's vector or string, on all of them.
  template <class Items>
  std::vector<Items> gather(Items own) const {
    static_assert(std::is_trivially_copyable_v<typename Items::value_type>);
    const std::vector<std::size_t> sizes = gather_sizes(own.size());
    std::vector<Items> all(size_);
    all[rank_] = std::move(own);
    std::vector<std::span<std::byte>> places;
    for (int from = 0; from < size_; ++from) {
      all[from].resize(sizes[from]);
      places.push_back(std::as_writable_bytes(std::span(all[from])));
    }
    broadcast_each(places);
    return all;
  }

  /// Waits until all have said what they do next. Throws RunError, now and on every later call, if
  /// they differ, as when an error in the host code has made one of them leave.
  void agree_to(const std::string& step);
  /// The last call. It releases those that still wait to agree on a step.
  void leave() noexcept;

 private:
  std::vector<std::size_t> gather_sizes(std::size_t own) const;
  void broadcast_each(const std::vector<std::span<std::byte>>& places) const;
  void compare_steps(const std::string& step);

  MPI_Comm handle_;
  int rank_ = 0;
  int size_ = 0;
  std::string disagreement_;
};

}  // namespace sparsecube::sim
