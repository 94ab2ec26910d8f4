#pragma once

#include <array>

#include "sim/mpi/post.hpp"
#include "sim/mpi/stopwatch.hpp"

namespace sparsecube::sim {

/// Lets every rank learn, without a process that oversees them, that one has failed, that all are
/// deadlocked, or that the run is over. Now and then the ranks add up their states and their counts
/// of messages in the background. Two equal sums with no message on its way show a standstill.
class Census {
 public:
  enum class Activity { working, waiting, finished, failed };
  enum class Verdict { none, failure, deadlock, over };

  Census(const Communicator& ranks, const Post& post) : ranks_(ranks), post_(post) {}

  /// Never waits. All ranks get the same verdicts in the same order, and must call it until `over`.
  Verdict take_part(Activity activity);

 private:
  enum Figure { working, waiting, finished, failed, sent, collected, figures };
  using Figures = std::array<Count, figures>;

  Verdict judge();

  const Communicator& ranks_;
  const Post& post_;
  MPI_Request round_ = MPI_REQUEST_NULL;
  Stopwatch since_round_;
  Figures own_{}, sums_{}, previous_sums_{};
};

}  // namespace sparsecube::sim
