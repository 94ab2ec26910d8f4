#include "tools/problems/problem.hpp"

#include <new>

#include "tools/problems/convexify.hpp"
#include "tools/problems/data/lookup.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/formats/formats.hpp"
#include "tools/problems/forms.hpp"

namespace sparsecube {
namespace {

ProblemSize size_of_matrix(const SparseMatrix& a) { return {a.rows, a.columns(), a.nonzeros()}; }

/// Notes the file, its checksum and its warnings in `problem`.
MatrixOrProgram read_problem_file(const Choice& choice, const ProblemSearch& search,
                                  Problem& problem) {
  problem.file = find_problem_file(choice.name, search);
  Source stored = read_stored(problem.file);
  problem.checksum = sha256(stored.text);
  return read_any_format(std::move(stored), problem.warnings);
}

void apply_file_options(MatrixOrProgram contents, const Choice& choice, const ProblemSearch& search,
                        Problem& problem) {
  const Options& options = choice.options;
  if (auto* stored = std::get_if<StoredMatrix>(&contents)) {
    if (options.has("blocks")) {
      throw InputError(choice.name + ": the option \"blocks\" is for a program, not a matrix");
    }
    problem.matrix = symmetric_form(std::move(*stored), choice, problem.warnings);
    return;
  }
  if (options.has("form")) {
    throw InputError(choice.name + ": the option \"form\" is for a matrix, not a program");
  }
  Program& program = problem.program.emplace(std::get<Program>(std::move(contents)));
  if (!options.has("blocks")) return;
  const Source blocks = problem_text(read_stored(search.base / options.text("blocks")));
  program.blocks = read_decomposition(blocks, program, problem.warnings);
}

template <class Work>
auto within_memory(const Choice& choice, Work work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw InputError(choice.name + ": the problem does not fit in this computer's memory");
  }
}

}  // namespace

const std::vector<OptionSpec>& problem_file_options() {
  static const std::vector<OptionSpec> options{
      {.name = "form",
       .type = OptionType::text,
       .summary = "factor A·Aᵀ + I, or A + Aᵀ made diagonally dominant, in place of a matrix A",
       .allowed = {"aat", "a-plus-at"}},
      {.name = "blocks",
       .type = OptionType::path,
       .summary = "a .dec file that lists the rows in each block of a program"}};
  return options;
}

Problem load_problem(const Choice& choice, const ProblemSearch& search, Count seed) {
  return within_memory(choice, [&] {
    if (const Generator* generator = generators().find(choice.name)) {
      return generator->generate(choice.options.with_defaults(generator->options), seed);
    }
    Problem problem;
    apply_file_options(read_problem_file(choice, search, problem), choice, search, problem);
    if (problem.program) mend_rounded_convexity(*problem.program, choice.name, problem.warnings);
    return problem;
  });
}

ProblemSize size_of(const Problem& problem) {
  if (problem.implicit) return problem.implicit->size;
  if (problem.program) return size_of_matrix(problem.program->matrix);
  const SymmetricMatrix& a = problem.matrix.value();
  return {a.order(), a.order(), a.nonzeros()};
}

ProblemSize measure_problem(const Choice& choice, const ProblemSearch& search, Count seed) {
  if (generators().find(choice.name) != nullptr) return size_of(load_problem(choice, search, seed));
  return within_memory(choice, [&] {
    Problem problem;
    MatrixOrProgram contents = read_problem_file(choice, search, problem);
    const auto* stored = std::get_if<StoredMatrix>(&contents);
    if (stored != nullptr && !stored->is_lower_triangle && choice.options.values().empty()) {
      return size_of_matrix(stored->matrix);
    }
    apply_file_options(std::move(contents), choice, search, problem);
    return size_of(problem);
  });
}

SymmetricMatrix cholesky_matrix(const Problem& problem) {
  if (problem.matrix) return *problem.matrix;
  const std::string name = problem.file.empty() ? "the generated program" : problem.file.string();
  if (size_of(problem).rows == 0) throw InputError(name + " has no constraints to factor");
  if (problem.program) return normal_form(problem.program->matrix, name);
  return normal_form(problem.implicit.value().expand().matrix, name);
}

}  // namespace sparsecube
