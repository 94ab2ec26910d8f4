#pragma once

#include "sim/mpi/session.hpp"

namespace sparsecube {

/// `sparsecube-mpi calibrate`: measures the ranks' machine and writes a platform file for it. The
/// arguments start with the command's name. Returns the exit status.
int calibrate_here(int argc, char** argv, sim::MpiSession& session);

}  // namespace sparsecube
