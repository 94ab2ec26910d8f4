#pragma once

#include <memory>

#include "sim/multicomputer.hpp"

namespace sparsecube::sim {

class Communicator;

/// This process's part in an MPI job. A program makes one, and all ranks make the same calls.
class MpiSession {
 public:
  MpiSession(int& argc, char**& argv);
  ~MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;

  int rank() const;
  int ranks() const;

  /// The first `options.nodes` ranks as a multicomputer with a real clock, or null on the others.
  /// The machine gives only the sizes of words and the hops. Destroy one before making the next.
  std::unique_ptr<Multicomputer> make_computer(const Machine& machine, const RunOptions& options);

  /// The last call, which a rank may also make early, after an error. Returns the highest status.
  int finish(int status);

 private:
  std::unique_ptr<Communicator> world_;
};

}  // namespace sparsecube::sim
