#include <cblas.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "algorithms/direct/analysis.hpp"
#include "algorithms/direct/direct_solver.hpp"
#include "sim/collectives.hpp"
#include "tools/cli/mpi/lone_node.hpp"
#include "tools/cli/mpi/measure.hpp"
#include "tools/cli/processor_time.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube {
namespace {

constexpr int repeats_of_a_timing = 5;
constexpr double least_price = 1e-12;

/// The prices that depend on the caches, and so are fitted to whole factorizations.
constexpr std::array fitted_prices{&sim::Prices::indexed_multiply_add, &sim::Prices::loop_setup};

/// The sizes of cache that the fit chooses from.
constexpr std::array cache_sizes{0x1p18, 0x1p19, 0x1p20, 0x1p21, 0x1p22, 0x1p23};

/// The median of `measure` on each node, averaged over the nodes, which all work at once.
double time_on_all(sim::Multicomputer& computer, const std::function<double()>& measure) {
  const auto program = [&](sim::Node& node) {
    std::vector<double> times(repeats_of_a_timing);
    std::ranges::generate(times, measure);
    return sim::Payload{.reals = all_reduce(node, {median_time(times)}, sim::Reduction::sum)};
  };
  return computer.run(program)[0].reals[0] / computer.nodes();
}

/// The time for each element of a loop over a vector that fits the cache.
template <class Element, class Loop>
double time_kernel(sim::Multicomputer& computer, Loop loop) {
  constexpr int elements = 1024;
  constexpr int passes = 1000;
  std::vector<Element> data(elements + 1, 1);
  void (*volatile opaque)(std::span<Element>) = loop;  // so that no pass is optimized away
  return time_on_all(computer, [&] {
    const double start = processor_seconds();
    for (int pass = 0; pass < passes; ++pass) opaque(data);
    return (processor_seconds() - start) / (elements * passes);
  });
}

/// A multiply-add in a product of blocks so small that BLAS keeps to one thread.
double time_block_product(sim::Multicomputer& computer) {
  constexpr int side = 32;
  constexpr int passes = 500;
  const std::vector<double> a(side * side, 1);
  std::vector<double> c(a.size());
  return time_on_all(computer, [&] {
    const double start = processor_seconds();
    for (int pass = 0; pass < passes; ++pass) {
      cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, side, side, side, 1, a.data(), side,
                  a.data(), side, 1, c.data(), side);
    }
    return (processor_seconds() - start) / (side * side * side * passes);
  });
}

/// The other prices, from plain loops.
sim::Prices kernel_prices(sim::Multicomputer& computer) {
  const auto divide = [](std::span<double> x) {
    for (double& value : x.subspan(1)) value /= x[0];
  };
  const auto take_roots = [](std::span<double> x) {
    for (double& value : x) value = std::sqrt(value);
  };
  const auto look_up = [](std::span<Index> x) {
    for (Index& value : x) value = x[value];
  };
  const auto copy = [](std::span<double> x) { std::copy(x.begin() + 1, x.end(), x.begin()); };
  return {.dense_multiply_add = time_block_product(computer),
          .divide = time_kernel<double>(computer, divide),
          .square_root = time_kernel<double>(computer, take_roots),
          .index_step = time_kernel<Index>(computer, look_up),
          .word_copy = time_kernel<double>(computer, copy)};
}

struct TimedFactorization {
  Timing timing;
  std::vector<double> misses;  ///< with each of `cache_sizes`
};

/// Counts the operations that have fitted prices, and times what the `known` ones don't explain.
TimedFactorization time_factorization(sim::Multicomputer& computer, const SymmetricMatrix& a,
                                      const Stages& stages, const sim::Prices& known) {
  LoneComputer lone;
  const Layout layout = analyse(graph_of(a), stages, lone);
  const SymmetricMatrix permuted = permute(a, layout.ordering.order);
  const DirectSolver solver(layout, stages);
  const auto factorize = [&](LoneNode& node) {
    LocalFactor factor(node, layout);
    factor.load(permuted);
    const double start = processor_seconds();
    solver.factorize(node, factor);
    return processor_seconds() - start;
  };
  const auto charged_at = [&](const sim::Machine& machine) {
    LoneNode node(machine, true);
    factorize(node);
    return node.charged();
  };
  Timing timing;
  for (const auto price : fitted_prices) {
    sim::Prices counter;
    counter.*price = 1;
    timing.counts.push_back(charged_at({.prices = counter}));
  }
  timing.scale = time_on_all(computer, [&] {
    LoneNode node(computer.machine(), false);
    return factorize(node);
  });
  timing.seconds = timing.scale - charged_at({.prices = known});
  TimedFactorization timed{timing};
  for (const double bytes : cache_sizes) {
    timed.misses.push_back(charged_at({.cache_bytes = bytes, .cache_miss = 1}));
  }
  return timed;
}

/// The `fitted_prices` and then the cost of a miss, with one of `cache_sizes`.
FittedCosts fit_with_cache(const std::vector<TimedFactorization>& factorizations,
                           std::size_t cache) {
  std::vector<Timing> timings;
  for (const TimedFactorization& each : factorizations) {
    timings.emplace_back(each.timing).counts.push_back(each.misses[cache]);
  }
  std::vector<double> least(fitted_prices.size(), least_price);
  least.push_back(0);
  return fit_costs(timings, least);
}

}  // namespace

void measure_prices(sim::Multicomputer& computer, sim::Machine& machine) {
  machine.prices = kernel_prices(computer);
  std::vector<TimedFactorization> factorizations;
  // Factors of 30,000 to two million entries, with short columns and with long ones.
  for (const auto& [generator, size] : {std::pair{"grid2d", 50.0},
                                        {"grid2d", 100.0},
                                        {"grid2d", 160.0},
                                        {"grid3d", 10.0},
                                        {"grid3d", 16.0},
                                        {"grid3d", 20.0},
                                        {"grid3d", 24.0}}) {
    const SymmetricMatrix a = cholesky_matrix(load_problem({generator, {{"size", size}}}, {}, 0));
    // Ties broken in order give a grid an unusually regular factor, whose operations come cheaper.
    for (const unsigned seed : {1U, 2U}) {
      factorizations.push_back(time_factorization(computer, a, {.seed = seed}, machine.prices));
    }
  }
  std::vector<FittedCosts> fits;
  for (std::size_t cache = 0; cache < cache_sizes.size(); ++cache) {
    fits.push_back(fit_with_cache(factorizations, cache));
  }
  const auto best = std::ranges::min_element(fits, {}, &FittedCosts::misfit);
  for (std::size_t k = 0; k < fitted_prices.size(); ++k) {
    machine.prices.*fitted_prices[k] = best->costs[k];
  }
  machine.cache_miss = best->costs.back();
  if (machine.cache_miss > 0) machine.cache_bytes = cache_sizes[best - fits.begin()];
}

}  // namespace sparsecube
