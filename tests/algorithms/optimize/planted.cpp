#include "tests/algorithms/optimize/planted.hpp"

#include <array>
#include <cmath>

#include "algorithms/optimize/entries.hpp"

namespace sparsecube::test {
namespace {

using Numbers = std::vector<double>;

double power_of_ten(Random& random, double least, double most) {
  return std::pow(10, random.uniform(least, most));
}

double either_sign(Random& random) { return random.below(2) == 0 ? 1 : -1; }

template <class T>
T one_of(Random& random, std::initializer_list<T> choices) {
  return choices.begin()[random.below(length(choices))];
}

/// A program in the making, and the point that it is built around.
struct Draft {
  Index rows = 0;
  std::vector<Entry> entries;
  Numbers x;
  bool quadratic = false;
  bool odd_bounds = false;  ///< some are very near to the point, or very far from it
};

Draft scattered(Index rows, Index columns, Random& random) {
  Draft draft{.rows = rows};
  for (Index k = 0; k < rows * columns; ++k) {
    if (random.below(4) == 0) {
      draft.entries.push_back({k % rows, k / rows, random.uniform(0.2, 2) * (k % 3 - 1.5)});
    }
  }
  for (Index j = 0; j < columns; ++j) draft.x.push_back(random.uniform(-3, 3));
  return draft;
}

/// Rows xᵢ + ratio·xᵢ₊₁, and a few entries across.
Draft chain(Index rows, Random& random) {
  const double ratio =
      either_sign(random) * one_of(random, {0.001, 0.1, 0.5, 0.95, 1.0, 2.0, 10.0});
  Draft draft{.rows = rows};
  for (Index i = 0; i < rows; ++i) {
    draft.entries.push_back({i, i, 1});
    draft.entries.push_back({i, i + 1, ratio});
  }
  for (int k = random.below(3); k > 0; --k) {
    draft.entries.push_back({random.below(rows), random.below(rows), random.uniform(0.2, 2)});
  }
  for (Index j = 0; j <= rows; ++j) draft.x.push_back(random.uniform(0.5, 3));
  return draft;
}

/// Appends bounds of a random kind around `value`, and returns a multiplier that suits them.
double plant_bounds(double value, Numbers& lower, Numbers& upper, bool odd, Random& random) {
  const auto distance = [&] {
    if (odd && random.below(5) == 0) return power_of_ten(random, -12, 12);
    return one_of(random, {0.0, random.uniform(1, 5), infinity});
  };
  lower.push_back(value - distance());
  upper.push_back(value + distance());
  return (lower.back() == value ? random.uniform() : 0) -
         (upper.back() == value ? random.uniform() : 0);
}

void note_optimum(Planted& planted, const Numbers& x) {
  const auto add = [&](double term) {
    planted.optimum += term;
    planted.terms += std::abs(term);
  };
  add(planted.program.constant);
  for (Index j = 0; j < length(x); ++j) add(planted.program.objective[j] * x[j]);
  for_each_entry(both_triangles(planted.program.quadratic),
                 [&](Index i, Index j, double value) { add(value * x[i] * x[j] / 2); });
}

Planted around_point(const Draft& draft, Random& random) {
  const Index columns = length(draft.x);
  Planted planted{{.matrix = assemble(draft.rows, columns, draft.entries), .constant = 7}};
  Program& program = planted.program;
  Numbers y;
  for (const double activity : multiply(program.matrix, draft.x)) {
    y.push_back(
        plant_bounds(activity, program.row_lower, program.row_upper, draft.odd_bounds, random));
  }
  program.objective = multiply_transposed(program.matrix, y);
  for (Index j = 0; j < columns; ++j) {
    program.objective[j] += plant_bounds(draft.x[j], program.column_lower, program.column_upper,
                                         draft.odd_bounds, random);
  }
  if (draft.quadratic) {
    std::vector<Entry> factor;
    factor.reserve(columns);
    for (Index k = 0; k < columns; ++k) {
      factor.push_back({random.below(columns), k / 2, random.uniform(1, 2)});
    }
    program.quadratic = normal_matrix(assemble(columns, columns, factor), 0);
    const Numbers slope = multiply(program.quadratic, draft.x);
    for (Index j = 0; j < columns; ++j) program.objective[j] -= slope[j];
  }
  note_optimum(planted, draft.x);
  return planted;
}

/// Compound interest: x₀ = 1 and xᵢ = rate·xᵢ₋₁, as equations or as bounds that the costs press.
Planted compounded(Index periods, Numbers& x, Random& random) {
  const double rate = power_of_ten(random, -12.0 / periods, 12.0 / periods);
  const double press = either_sign(random);
  const bool equations = random.below(3) == 0;
  const bool costs_throughout = random.below(2) == 0;
  Planted planted;
  Program& program = planted.program;
  std::vector<Entry> entries;
  for (Index i = 0; i < periods; ++i) {
    entries.push_back({i, i, 1});
    if (i > 0) entries.push_back({i, i - 1, -rate});
    x.push_back(i == 0 ? 1 : rate * x.back());
    const double side = i == 0 ? 1 : 0;
    program.row_lower.push_back(equations || press > 0 ? side : -infinity);
    program.row_upper.push_back(equations || press < 0 ? side : infinity);
    program.objective.push_back(costs_throughout || i == periods - 1 ? press : 0);
  }
  program.matrix = assemble(periods, periods, entries);
  program.column_lower.assign(periods, 0);
  program.column_upper.assign(periods, infinity);
  note_optimum(planted, x);
  return planted;
}

/// Adds a row that asks for less than a positive sum of some rows' and columns' bounds allows.
/// Weights are powers of two, so that the sum is exact but for the additions.
bool plant_contradiction(Program& program, Random& random) {
  Numbers sum(program.columns());
  double least = 0;
  double terms = 0;
  const auto weight_for = [&](double lower, double upper) {
    const double weight = either_sign(random) * one_of(random, {0.5, 1.0, 2.0});
    const double bound = weight > 0 ? lower : upper;
    if (std::abs(bound) > 1e3 || random.below(2) == 0) return 0.0;
    least += weight * bound;
    terms += std::abs(weight * bound);
    return weight;
  };
  Numbers y;
  for (Index i = 0; i < program.rows(); ++i)
    y.push_back(weight_for(program.row_lower[i], program.row_upper[i]));
  sum = multiply_transposed(program.matrix, y);
  std::vector<Entry> entries;
  for_each_entry(program.matrix, [&](Index i, Index j, double value) {
    entries.push_back({i, j, value});
  });
  for (Index j = 0; j < program.columns(); ++j) {
    if (random.below(4) == 0)
      sum[j] += weight_for(program.column_lower[j], program.column_upper[j]);
    if (sum[j] != 0) entries.push_back({program.rows(), j, sum[j]});
  }
  if (terms == 0) return false;
  program.matrix = assemble(program.rows() + 1, program.columns(), entries);
  program.row_lower.push_back(-infinity);
  program.row_upper.push_back(least - terms * power_of_ten(random, -4, 0));
  return true;
}

/// Adds a column that undoes a move of some others, frees those to move, and makes it pay.
void plant_ray(Program& program, Random& random) {
  Numbers direction(program.columns());
  double slope = 0;
  double terms = 0;
  for (Index j = 0; j < program.columns(); ++j) {
    if (random.below(3) > 0 ||
        (program.is_quadratic() && program.quadratic.lower.values_of(j)[0] != 0))
      continue;
    direction[j] = either_sign(random) * one_of(random, {0.5, 1.0, 2.0});
    (direction[j] > 0 ? program.column_upper : program.column_lower)[j] = direction[j] * infinity;
    slope += program.objective[j] * direction[j];
    terms += std::abs(program.objective[j] * direction[j]);
  }
  const Numbers change = multiply(program.matrix, direction);
  for (Index i = 0; i < program.rows(); ++i) {
    if (change[i] == 0) continue;
    program.matrix.pattern.indices.push_back(i);
    program.matrix.values.push_back(-change[i]);
  }
  program.matrix.pattern.end_list();
  program.objective.push_back(-slope - (terms > 0 ? terms : 1) * power_of_ten(random, -4, 0));
  program.column_lower.push_back(0);
  program.column_upper.push_back(infinity);
  if (!program.is_quadratic()) return;
  ++program.quadratic.lower.rows;
  program.quadratic.lower.pattern.end_list();
}

}  // namespace

Planted planted_optimum(Index rows, Index columns, bool quadratic, Random& random) {
  Draft draft = scattered(rows, columns, random);
  draft.quadratic = quadratic;
  return around_point(draft, random);
}

Planted disguised(const Planted& planted, double decades, Random& random) {
  struct Change {
    Permutation place;
    Numbers unit;
  };
  const auto draw = [&](Index count) {
    Change change{identity_permutation(count), {}};
    random.shuffle(change.place);
    for (Index k = 0; k < count; ++k)
      change.unit.push_back(power_of_ten(random, -decades, decades));
    return change;
  };
  const auto changed = [](const SparseMatrix& a, const Change& rows, const Change& columns,
                          double unit) {
    std::vector<Entry> entries;
    for_each_entry(a, [&](Index i, Index j, double value) {
      Entry entry{rows.place[i], columns.place[j], value * rows.unit[i] * columns.unit[j] * unit};
      if (&rows == &columns && entry.row < entry.column) std::swap(entry.row, entry.column);
      entries.push_back(entry);
    });
    return assemble(a.rows, a.columns(), entries);
  };
  const Program& program = planted.program;
  const Change rows = draw(program.rows());
  const Change columns = draw(program.columns());
  const double unit = either_sign(random) * power_of_ten(random, -decades, decades);
  Planted other{program, planted.status, planted.optimum * unit, planted.terms * std::abs(unit)};
  other.program.matrix = changed(program.matrix, rows, columns, 1);
  other.program.quadratic.lower = changed(program.quadratic.lower, columns, columns, unit);
  other.program.constant *= unit;
  other.program.maximize = unit < 0;
  for (Index i = 0; i < program.rows(); ++i) {
    other.program.row_lower[rows.place[i]] = program.row_lower[i] * rows.unit[i];
    other.program.row_upper[rows.place[i]] = program.row_upper[i] * rows.unit[i];
  }
  for (Index j = 0; j < program.columns(); ++j) {
    other.program.objective[columns.place[j]] = program.objective[j] * columns.unit[j] * unit;
    other.program.column_lower[columns.place[j]] = program.column_lower[j] / columns.unit[j];
    other.program.column_upper[columns.place[j]] = program.column_upper[j] / columns.unit[j];
  }
  return other;
}

Planted planted_awkward(Random& random, std::string& traits) {
  const auto has = [&](const char* trait, int one_in) {
    const bool drawn = random.below(one_in) == 0;
    if (drawn) traits += std::string(" ") + trait;
    return drawn;
  };
  Planted planted;
  if (has("compounded", 6)) {
    Numbers x;
    planted = compounded(2 + random.below(100), x, random);
    Program& program = planted.program;
    // A limit on the last period that its interest must break.
    if (std::isfinite(program.row_lower[0]) && has("capped", 3)) {
      program.column_upper.back() = x.back() * (1 - power_of_ten(random, -3, -0.3));
      planted.status = Status::infeasible;
    }
  } else {
    Draft draft = has("chain", 2) ? chain(2 + random.below(80), random)
                                  : scattered(1 + random.below(15), 1 + random.below(25), random);
    for (int k = has("strays", 2) ? 1 + random.below(4) : 0; k > 0; --k) {
      draft.entries.push_back({random.below(draft.rows), random.below(length(draft.x)),
                               either_sign(random) * power_of_ten(random, -20, -8)});
    }
    draft.quadratic = has("quadratic", 5);
    draft.odd_bounds = has("odd-bounds", 2);
    planted = around_point(draft, random);
    if (has("contradiction", 3) && plant_contradiction(planted.program, random)) {
      planted.status = Status::infeasible;
    } else if (has("ray", 3)) {
      plant_ray(planted.program, random);
      planted.status = Status::unbounded;
    }
  }
  const int decades = one_of(random, {0, 3, 6, 12});
  traits += " units-1e" + std::to_string(decades);
  return disguised(planted, decades, random);
}

bool is_optimum(const Planted& planted, double objective) {
  return std::abs(objective - planted.optimum) <= 1e-6 * planted.terms;
}

}  // namespace sparsecube::test
