#pragma once

namespace sparsecube {

/// Keeps OpenBLAS and CHOLMOD to one thread. More would change the rounding from run to run, and
/// the cores are for the workers.
void keep_libraries_to_one_thread();

}  // namespace sparsecube
