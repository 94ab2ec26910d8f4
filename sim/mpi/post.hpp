#pragma once

#include <deque>
#include <list>
#include <vector>

#include "sim/inbox.hpp"
#include "sim/mpi/communicator.hpp"

namespace sparsecube::sim {

/// Carries letters between ranks, in order and without ever waiting. A letter travels as one MPI
/// message: its reals, which are not copied, followed by its integers and its envelope.
class Post {
 public:
  explicit Post(const Communicator& ranks) : ranks_(ranks) {}

  void send(int destination, Letter letter);
  /// Moves a letter that has come into the inbox, and says whether there was one.
  bool collect(Inbox& inbox);
  /// Waits until MPI has let go of all that was sent. Call it once all has been collected.
  void close();

  Count sent() const { return sent_; }
  Count collected() const { return collected_; }

 private:
  struct Parcel {
    std::vector<double> words;
    int source = 0;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void accept_next();

  const Communicator& ranks_;
  std::deque<Parcel> leaving_;
  std::list<Parcel> coming_;
  Count sent_ = 0;
  Count collected_ = 0;
};

}  // namespace sparsecube::sim
