// The host time of a whole fan-in run beside its floor: floor [PROBLEM NODES [SIZE]].
// The floor is CHOLMOD's simplicial analysis, factorization and solve with METIS, plus as many
// messages as the run sent, on bare SimGrid with the same platform.
#include <cholmod.h>
#include <fmt/format.h>

#include <simgrid/s4u.hpp>

#include "algorithms/random.hpp"
#include "tools/bench/child_process.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/problem.hpp"
#include "tools/records/results_json.hpp"
#include "tools/scenario/platform_key.hpp"

// This header needs macros from SimGrid's others.
#include <simgrid/version.h>

namespace {
using namespace sparsecube;
namespace s4u = simgrid::s4u;
namespace fs = std::filesystem;

struct Case {
  std::string problem;
  int nodes = 2;
  int size = 0;  ///< of a generated problem
};

int solve_with_cholmod(SymmetricMatrix& a) {
  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_METIS;
  common.supernodal = CHOLMOD_SIMPLICIAL;
  std::vector<int> pointers(a.lower.pattern.pointers.begin(), a.lower.pattern.pointers.end());
  const auto order = static_cast<std::size_t>(a.order());
  cholmod_sparse matrix{.nrow = order,
                        .ncol = order,
                        .nzmax = a.lower.values.size(),
                        .p = pointers.data(),
                        .i = a.lower.pattern.indices.data(),
                        .x = a.lower.values.data(),
                        .stype = -1,
                        .itype = CHOLMOD_INT,
                        .xtype = CHOLMOD_REAL,
                        .dtype = CHOLMOD_DOUBLE,
                        .sorted = 1,
                        .packed = 1};
  cholmod_factor* factor = cholmod_analyze(&matrix, &common);
  cholmod_factorize(&matrix, factor, &common);
  cholmod_solve(CHOLMOD_A, factor, cholmod_ones(order, 1, CHOLMOD_REAL, &common), &common);
  return common.status;
}

void exchange_rounds(const std::vector<s4u::Mailbox*>& boxes, int id, Count rounds) {
  boxes[id]->set_receiver(s4u::Actor::self());
  Random masks(1);
  for (Count round = 0; round < rounds; ++round) {
    s4u::this_actor::sleep_for(1e-4);
    const int partner = id ^ (1 + masks.below(length(boxes) - 1));
    const s4u::CommPtr sent = boxes[partner]->put_async(&id, 400);
    boxes[id]->get<int>();
    sent->wait();
  }
}

int send_on_bare_simgrid(const sim::SimGridPlatform& platform, const fs::path& file,
                         Count messages) {
  xbt_log_control_set("root.thres:error");
  s4u::Engine engine("floor");
  for (const char* setting : {"network/model:CM02", "network/crosstraffic:0",
                              "network/TCP-gamma:1e30", "contexts/stack-size:128"}) {
    s4u::Engine::set_config(setting);
  }
  write_file(file, platform.xml);
  engine.load_platform(file);
  std::vector<s4u::Mailbox*> boxes;
  for (const std::string& name : platform.hosts) {
    const std::function<void()> actor = [&, id = length(boxes)] {
      exchange_rounds(boxes, id, messages / length(boxes));
    };
    boxes.push_back(s4u::Mailbox::by_name(name));
#if SIMGRID_VERSION >= 40100
    engine.host_by_name(name)->add_actor(name, actor);
#elif SIMGRID_VERSION >= 40000
    s4u::Engine::add_actor(name, engine.host_by_name(name), actor);
#else
    s4u::Actor::create(name, engine.host_by_name(name), actor);
#endif
  }
  engine.run();
  _exit(0);  // Taking the engine apart is no part of the floor.
}

void measure(const Case& one, const fs::path& scratch) {
  const std::string machine = one.nodes > 128 ? "ncube2" : "ipsc2";
  std::vector<std::string> words{"sparsecube", "run",
                                 "--quiet",    "--no-report",
                                 "--out",      scratch,
                                 "--set",      "ordering=metis",
                                 "--set",      "platform=" + machine,
                                 "--set",      "problem=" + one.problem,
                                 "--set",      fmt::format("nodes={}", one.nodes)};
  Choice problem{one.problem};
  if (one.size > 0) {
    words.insert(words.end(), {"--set", fmt::format("problem.size={}", one.size)});
    problem.options.set("size", 1.0 * one.size);
  }
  const bench::Usage ours = bench::usage_of_command(words);
  const RunResult run = read_results(scratch).runs.at(0);
  Count messages = 0;
  for (const auto& [name, phase] : run.phases) messages += phase.messages;

  SymmetricMatrix a = cholesky_matrix(load_problem(problem, {}, 0));
  const double arithmetic =
      bench::usage_of([&] { return solve_with_cholmod(a); }).processor_seconds;
  const fs::path file = platform_file(machine, {});
  const sim::SimGridPlatform platform = sim::Platform(read_text(file), file).for_simgrid(one.nodes);
  const double sending = bench::usage_of([&] {
                           return send_on_bare_simgrid(platform, scratch / "floor.xml", messages);
                         }).processor_seconds;
  fmt::print("{:<14}{:>5}{:>7}{:>10}{:>9.2f}{:>9.2f}{:>9.2f}{:>7.2f}{:>7.2f}\n", one.problem,
             one.size > 0 ? std::to_string(one.size) : "", one.nodes, messages,
             ours.processor_seconds, arithmetic, sending,
             ours.processor_seconds / (arithmetic + sending), ours.peak_bytes / 1e9);
}

}  // namespace

int main(int argc, char** argv) {
  const fs::path scratch = fs::temp_directory_path() / fmt::format("sparsecube-floor-{}", getpid());
  int status = 0;
  try {
    std::vector<Case> cases{{"grid2d", 64, 255}, {"spd/bcsstk16", 16}, {"grid2d", 1024, 511}};
    if (argc > 2) cases = {{argv[1], std::stoi(argv[2]), argc > 3 ? std::stoi(argv[3]) : 0}};
    fmt::print("problem        size  nodes  messages   ours s  CHOLMOD  SimGrid  ratio     GB\n");
    for (const Case& one : cases) measure(one, scratch);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    status = 1;
  }
  std::error_code ignored;
  fs::remove_all(scratch, ignored);
  return status;
}
