#pragma once

#include <functional>
#include <string>
#include <vector>

#include "algorithms/factor/local_factor.hpp"
#include "algorithms/registry.hpp"
#include "algorithms/stages.hpp"

namespace sparsecube {

using FactorStep = std::function<void(sim::Node&, LocalFactor&)>;

/// A factorization's node programs, which may run many times on one layout. A method that works on
/// the columns where the mapping put them needs only `factor`.
struct FactorPrograms {
  FactorStep factor;
  /// Moves the matrix from the node's columns into the method's own `blocks`.
  FactorStep from_columns;
  /// Moves the factor back into the columns, for the solvers that need it there and for the check.
  FactorStep to_columns;
};

struct Factorization {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Runs on the host. The programs may keep a reference to the layout.
  std::function<FactorPrograms(const Layout&, const Options&)> prepare;
  Objection objection;
};

Registry<Factorization>& factorizations();

}  // namespace sparsecube
