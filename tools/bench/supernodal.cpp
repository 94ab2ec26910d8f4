// The host's time for supernodal's numeric phase on one node, beside CHOLMOD's supernodal one.
//
//     supernodal PLATFORM.xml
//
// Both get the matrix in METIS's order, have done their analysis, allocate their factor anew, and
// call the same OpenBLAS on one thread. They take turns, and each one's least CPU time counts.
#include <cholmod.h>
#include <fmt/format.h>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/direct/direct_solver.hpp"
#include "algorithms/factor/blocks/local_blocks.hpp"
#include "algorithms/ordering/serial.hpp"
#include "sim/simgrid/simulator.hpp"
#include "tools/bench/platform_argument.hpp"
#include "tools/cli/processor_time.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube {
namespace {

template <class Action>
double cpu_seconds(Action action) {
  const double start = processor_seconds();
  action();
  return processor_seconds() - start;
}

/// CHOLMOD's analysis of a matrix that needs no further permutation.
class CholmodAnalysis {
 public:
  explicit CholmodAnalysis(const SymmetricMatrix& a) {
    cholmod_start(&common_);
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_NATURAL;
    common_.postorder = 0;
    common_.supernodal = CHOLMOD_SUPERNODAL;
    const auto& [pointers, rows] = a.lower.pattern;
    matrix_ = cholmod_allocate_sparse(a.order(), a.order(), rows.size(), 1, 1, -1, CHOLMOD_REAL,
                                      &common_);
    std::copy(pointers.begin(), pointers.end(), static_cast<int*>(matrix_->p));
    std::copy(rows.begin(), rows.end(), static_cast<int*>(matrix_->i));
    std::copy(a.lower.values.begin(), a.lower.values.end(), static_cast<double*>(matrix_->x));
    symbolic_ = cholmod_analyze(matrix_, &common_);
  }
  ~CholmodAnalysis() {
    cholmod_free_factor(&symbolic_, &common_);
    cholmod_free_sparse(&matrix_, &common_);
    cholmod_finish(&common_);
  }
  CholmodAnalysis(const CholmodAnalysis&) = delete;
  CholmodAnalysis& operator=(const CholmodAnalysis&) = delete;

  double time_factorization() {
    cholmod_factor* factor = cholmod_copy_factor(symbolic_, &common_);
    const double seconds = cpu_seconds([&] { cholmod_factorize(matrix_, factor, &common_); });
    cholmod_free_factor(&factor, &common_);
    if (common_.status != CHOLMOD_OK) throw RunError("CHOLMOD could not factor the matrix");
    return seconds;
  }

 private:
  cholmod_common common_{};
  cholmod_sparse* matrix_ = nullptr;
  cholmod_factor* symbolic_ = nullptr;
};

/// In METIS's order, postordered, since CHOLMOD finds its supernodes among consecutive columns.
SymmetricMatrix ordered(const SymmetricMatrix& a) {
  const SymmetricMatrix dissected = permute(a, metis_nested_dissection(graph_of(a)));
  return permute(dissected, postorder(elimination_tree(graph_of(dissected))));
}

double time_supernodal(const SymmetricMatrix& a, const DirectSolver& solver,
                       sim::Multicomputer& computer) {
  const auto program = [&](sim::Node& node) {
    std::optional<LocalBlocks> factor;
    return sim::Payload{.reals = {cpu_seconds([&] {
                          factor.emplace(node, solver.blocks());
                          factor->load(a);
                          solver.factorize(node, *factor);
                        })}};
  };
  return computer.run(program).front().reals.front();
}

void compare(const char* title, const Choice& problem, int repeats, sim::Multicomputer& computer) {
  const SymmetricMatrix a = ordered(cholesky_matrix(load_problem(problem, {}, 0)));
  const Stages stages{.ordering = {"natural"},
                      .factor = {"supernodal"},
                      .forward = {"supernodal"},
                      .backward = {"supernodal"}};
  const Layout layout = analyse(graph_of(a), stages, computer);
  const DirectSolver solver(layout, stages, computer.machine());
  CholmodAnalysis cholmod(a);
  double ours = std::numeric_limits<double>::infinity();
  double theirs = ours;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    ours = std::min(ours, time_supernodal(a, solver, computer));
    theirs = std::min(theirs, cholmod.time_factorization());
  }
  fmt::print("{:<10} {:>12} {:>10.4f} {:>10.4f} {:>6.2f}\n", title, layout.pattern.entries(), ours,
             theirs, ours / theirs);
}

void run(const sim::Platform& platform) {
  const auto computer = sim::make_simulator(platform, {.nodes = 1});
  fmt::print("{:<10} {:>12} {:>10} {:>10} {:>6}\n", "problem", "entries of L", "ours, s",
             "CHOLMOD, s", "ratio");
  compare("bcsstk16", {"spd/bcsstk16"}, 15, *computer);
  compare("grid3d 40", {"grid3d", {{"size", 40.0}}}, 3, *computer);
}

}  // namespace
}  // namespace sparsecube

int main(int argc, char** argv) {
  return sparsecube::bench::run_on_platform(argc, argv, sparsecube::run);
}
