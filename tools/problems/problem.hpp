#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/optimize/program.hpp"
#include "algorithms/registry.hpp"
#include "algorithms/sparse/matrix.hpp"

namespace sparsecube {

/// Nonzeros count both triangles of a matrix, or a program's constraint matrix.
struct ProblemSize {
  Count rows = 0;
  Count columns = 0;
  Count nonzeros = 0;
};

/// A generated program that may be too large to store, so that each node generates its own part.
struct ImplicitProgram {
  ProblemSize size;
  Options options;
  Count seed = 0;
  /// The whole program. Throws InputError if that is over the limits.
  std::function<Program()> expand;
};

/// A matrix or a program, read from a file or generated.
struct Problem {
  std::optional<SymmetricMatrix> matrix;  ///< a pattern has been given diagonally dominant values
  std::optional<Program> program;
  std::optional<ImplicitProgram> implicit;
  std::filesystem::path file;  ///< empty if generated
  std::string checksum;        ///< the SHA-256 of the file as stored
  std::vector<std::string> warnings;
};

struct Generator {
  std::string name;
  std::string summary;
  std::vector<OptionSpec> options;
  /// Throws InputError, before allocating, if the options clash or ask for more than the limits.
  std::function<Problem(const Options&, Count seed)> generate;
};

Registry<Generator>& generators();

/// The options of a problem that comes from a file.
const std::vector<OptionSpec>& problem_file_options();

struct ProblemSearch {
  std::filesystem::path base;  ///< the scenario's folder
  std::filesystem::path data;  ///< from --data, or empty
};

/// A generator, else a file relative to `base`, else SET/NAME with any known extension in `data`,
/// SPARSECUBE_DATA and the user's cache. Options that `choice` leaves out take their defaults.
Problem load_problem(const Choice& choice, const ProblemSearch& search, Count seed);

ProblemSize size_of(const Problem& problem);

/// The size that `info` reports. Unlike load_problem, it accepts a matrix of any shape.
ProblemSize measure_problem(const Choice& choice, const ProblemSearch& search, Count seed);

/// The matrix that `task: cholesky` factors: the problem's own, or A·Aᵀ + I for a program.
SymmetricMatrix cholesky_matrix(const Problem& problem);

}  // namespace sparsecube
