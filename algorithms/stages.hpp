#pragma once

#include <functional>
#include <string>

#include "algorithms/options.hpp"

namespace sparsecube {

/// The algorithms that a run has chosen for solving a sparse symmetric system.
struct Stages {
  Choice ordering{"mmd"};
  Choice mapping{"geist-ng"};
  Choice forest{"host"};
  Choice symbolic{"host"};
  Choice factor{"fan-in"};
  Choice forward{"fifs"};
  Choice backward{"bfbs"};
  Count seed = 0;
  Choice scheduler{"heft"};  ///< for the factorization `tasks`
};

/// Says why an algorithm cannot run with the other stages on that many nodes, or returns nothing.
using Objection = std::function<std::string(const Stages&, int nodes)>;

}  // namespace sparsecube
