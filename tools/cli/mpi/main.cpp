#include <malloc.h>

#include <string_view>

#include "sim/mpi/session.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/mpi/calibrate.hpp"

int main(int argc, char** argv) {
  using namespace sparsecube;
  // Freed memory is kept, so that the measured times are not those of fetching pages again.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  sim::MpiSession session(argc, argv);
  const std::string_view command = argc > 1 ? argv[1] : "";
  if (command == "calibrate") return session.finish(calibrate_here(argc - 1, argv + 1, session));

  const Backend backend{[&](const sim::Platform& platform, const sim::RunOptions& options) {
                          return session.make_computer(
                              platform.machine_for(options.nodes, options.seed), options);
                        },
                        session.ranks(), session.rank() == 0};
  // Only a study needs the other ranks.
  const bool takes_part = backend.writes || command == "run";
  return session.finish(takes_part ? run_command_line(argc, argv, backend) : 0);
}
