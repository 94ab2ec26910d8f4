#include "tools/cli/mpi/calibrate.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <CLI/CLI.hpp>

#include "sim/errors.hpp"
#include "sim/platform_constants.hpp"
#include "tools/cli/mpi/measure.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube {
namespace {

constexpr int most_platform_nodes = 1 << 20;

/// A rank's share of its host's memory, with a rank on every core.
double memory_of_a_core() {
  const long pages = sysconf(_SC_PHYS_PAGES) / sysconf(_SC_NPROCESSORS_ONLN);
  return static_cast<double>(pages * sysconf(_SC_PAGESIZE));
}

std::string measured_platform_text(sim::Machine machine, int ranks) {
  std::string properties;
  for (const sim::NamedConstant& constant : constants_of(machine)) {
    if (constant.value == 0 && constant.scaled != sim::Scaled::by_speed) continue;
    const std::string value = constant.unit == sim::Unit::bytes
                                  ? fmt::format("{:.0f}", constant.value)
                                  : format_quantity(constant.value, constant.unit);
    properties += fmt::format("    <prop id=\"{}\" value=\"{}\"/>\n", constant.name, value);
  }
  // A route through a flat cluster is two links.
  return fmt::format(R"(<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Written by "sparsecube-mpi calibrate". The costs of work and messages are fitted to timings on
     {0} ranks. It is assumed that further nodes are like these, that each has a link of its own to
     a switch that never blocks, and that a node has one core's share of the memory. speed is
     nominal. -->
<platform version="4.1">
  <cluster id="measured" prefix="node-" suffix="" radical="0-{1}" speed="1Gf" bw="{2}" lat="{3}"
           sharing_policy="SPLITDUPLEX">
    <prop id="summary" value="A machine measured on {0} MPI ranks"/>
    <prop id="priced_at_speed" value="1Gf"/>
{4}  </cluster>
</platform>
)",
                     ranks, machine.nodes - 1,
                     format_quantity(machine.bandwidth, sim::Unit::bytes_per_second),
                     format_quantity(machine.hop_latency / 2, sim::Unit::seconds), properties);
}

void write_measured_platform(sim::MpiSession& session, const std::string& file, int nodes) {
  if (session.ranks() < 2) {
    throw InputError("timing messages takes two ranks or more; start it with mpirun -n 2");
  }
  // Any price will do while measuring, as long as a charge shows that the node has worked.
  sim::Machine machine{.nodes = nodes, .hypercube = false, .prices = {.index_step = 1}};
  const auto computer = session.make_computer(machine, {.nodes = session.ranks()});
  measure_prices(*computer, machine);
  measure_messages(*computer, machine);
  machine.memory_bytes = memory_of_a_core();
  if (session.rank() != 0) return;
  write_file(file, measured_platform_text(machine, session.ranks()));
  fmt::print("Wrote {}: {} for an indexed multiply-add, {} for a short message.\n", file,
             format_quantity(machine.prices.indexed_multiply_add, sim::Unit::seconds),
             format_quantity(machine.send_time(0) + machine.hop_latency + machine.receive_time(0),
                             sim::Unit::seconds));
}

}  // namespace

int calibrate_here(int argc, char** argv, sim::MpiSession& session) {
  std::string file;
  int nodes = 1024;
  CLI::App app("Measure the machine that the ranks run on, and write a platform file for it",
               "sparsecube-mpi calibrate");
  app.add_option("--out", file, "The platform file to write")->required();
  app.add_option("--nodes", nodes, "The number of nodes that the platform has")
      ->check(CLI::Range(1, most_platform_nodes))
      ->capture_default_str();
  try {
    app.parse(argc, argv);
    write_measured_platform(session, file, nodes);
    return 0;
  } catch (const CLI::ParseError& error) {
    return session.rank() == 0 && app.exit(error) != 0 ? 2 : 0;
  } catch (const std::exception& error) {
    if (session.rank() == 0) fmt::print(stderr, "sparsecube-mpi: {}\n", error.what());
    return dynamic_cast<const InputError*>(&error) ? 2 : 1;
  }
}

}  // namespace sparsecube
