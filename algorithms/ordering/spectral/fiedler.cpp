#include "algorithms/ordering/spectral/fiedler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/random.hpp"
#include "sim/errors.hpp"

extern "C" void dstevx_(const char* job, const char* range, const int* order, double* diagonal,
                        double* off_diagonal, const double* least, const double* most,
                        const int* first, const int* last, const double* tolerance, int* found,
                        double* values, double* vectors, const int* stride, double* work,
                        int* integer_work, int* failed, int* status, std::size_t job_length,
                        std::size_t range_length);

namespace sparsecube {
namespace {

using Reals = std::vector<double>;

/// Takes out the constant vector, which has the least eigenvalue, and returns the rest's length.
double centre_and_normalize(Reals& x) {
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / length(x);
  for (double& entry : x) entry -= mean;
  const double size = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
  for (double& entry : x) entry = size > 0 ? entry / size : 0;
  return size;
}

/// Each vertex's distance from one that is far out, blurred so that no symmetry survives.
Reals starting_vector(const Graph& graph) {
  Reals distance;
  std::vector<Index> reached{0};
  for (int sweep = 0; sweep < 2; ++sweep) {
    reached = {reached.back()};
    distance.assign(graph.count(), -1);
    distance[reached[0]] = 0;
    for (Index k = 0; k < length(reached); ++k) {
      for (const Index w : graph[reached[k]]) {
        if (distance[w] >= 0) continue;
        distance[w] = distance[reached[k]] + 1;
        reached.push_back(w);
      }
    }
  }
  Random random(0);
  for (double& entry : distance) entry += random.uniform();
  centre_and_normalize(distance);
  return distance;
}

/// The three-term recurrence, which keeps only its last two vectors.
struct Lanczos {
  explicit Lanczos(const Graph& of)
      : graph(of), vector(starting_vector(of)), previous(of.count()) {}

  void step() {
    const double back = off_diagonal.empty() ? 0 : off_diagonal.back();
    for (Index v = 0; v < graph.count(); ++v) {
      double sum = graph.size(v) * vector[v] - back * previous[v];
      for (const Index w : graph[v]) sum -= vector[w];
      previous[v] = sum;
    }
    diagonal.push_back(std::inner_product(vector.begin(), vector.end(), previous.begin(), 0.0));
    for (Index v = 0; v < graph.count(); ++v) previous[v] -= diagonal.back() * vector[v];
    off_diagonal.push_back(centre_and_normalize(previous));
    std::swap(vector, previous);
  }

  const Graph& graph;
  Reals vector, previous;
  Reals diagonal, off_diagonal;
};

struct Eigenpair {
  double value = 0;
  Reals vector;
};

Eigenpair least_eigenpair(Reals diagonal, Reals off_diagonal) {
  const int order = length(diagonal);
  const int one = 1;
  const double zero = 0;
  Reals values(order), vector(order), work(5 * diagonal.size());
  std::vector<int> integer_work(work.size()), failed(order);
  int found = 0;
  int status = 0;
  dstevx_("V", "I", &order, diagonal.data(), off_diagonal.data(), &zero, &zero, &one, &one, &zero,
          &found, values.data(), vector.data(), &order, work.data(), integer_work.data(),
          failed.data(), &status, 1, 1);
  if (status != 0) throw RunError("LAPACK found no Fiedler vector; use the ordering metis");
  // LAPACK leaves the sign open.
  if (vector[0] < 0) std::transform(vector.begin(), vector.end(), vector.begin(), std::negate());
  return {values[0], std::move(vector)};
}

/// The Fiedler vector in terms of the Lanczos vectors.
Reals lanczos_weights(const Graph& graph) {
  constexpr Index most_steps = 600;
  constexpr Index steps_between_tests = 10;
  constexpr double tolerance = 1e-2;  // of the residual, as a share of the eigenvalue
  constexpr double exhausted = 1e-8;
  Lanczos lanczos(graph);
  for (Index steps = 1;; ++steps) {
    lanczos.step();
    const double rest = lanczos.off_diagonal.back();
    const bool last = rest < exhausted || steps == most_steps;
    if (!last && steps % steps_between_tests != 0) continue;
    Eigenpair least = least_eigenpair(lanczos.diagonal, lanczos.off_diagonal);
    if (last || rest * std::abs(least.vector.back()) < tolerance * least.value)
      return std::move(least.vector);
  }
}

}  // namespace

// The recurrence runs twice, so that its vectors need not be stored.
std::vector<double> fiedler_vector(const Graph& graph) {
  Reals sum(graph.count());
  Lanczos lanczos(graph);
  for (const double weight : lanczos_weights(graph)) {
    for (Index v = 0; v < graph.count(); ++v) sum[v] += weight * lanczos.vector[v];
    lanczos.step();
  }
  return sum;
}

}  // namespace sparsecube
