#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "algorithms/factor/local_factor.hpp"
#include "algorithms/registry.hpp"
#include "algorithms/stages.hpp"

namespace sparsecube {

class BlockLayout;

using FactorStep = std::function<void(sim::Node&, LocalFactor&)>;
using BlockFactorStep = std::function<void(sim::Node&, LocalBlocks&)>;

/// A factorization's node program, which may run many times on one layout. A method that works on
/// the columns where the mapping put them gives `factor`. One that lays out dense blocks of its own
/// gives the other two, and DirectSolver moves the data.
struct FactorPrograms {
  FactorStep factor;
  std::shared_ptr<const BlockLayout> blocks;
  BlockFactorStep factor_blocks;
};

struct Factorization {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Runs on the host. The programs may keep a reference to the layout.
  std::function<FactorPrograms(const Layout&, const sim::Machine&, const Options&)> prepare;
  Objection objection;
};

Registry<Factorization>& factorizations();

}  // namespace sparsecube
