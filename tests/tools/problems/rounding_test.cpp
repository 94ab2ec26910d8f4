#include <fmt/format.h>
#include <rapidcheck.h>

#include "algorithms/optimize/check/verification.hpp"
#include "algorithms/random.hpp"
#include "tests/tools/problems/reading.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Problem load_text(const std::string& text) {
  const Scratch folder;
  folder.write("in", text);
  return load_problem({"in"}, {folder.path()}, 0);
}

Problem with_mirrors(const std::string& below, const std::string& above) {
  return load_text("%%MatrixMarket matrix array real general\n2 2\n2\n" + below + "\n" + above +
                   "\n3\n");
}

TEST(Rounding, AsymmetryWithinTheDigitsIsAveragedWithAWarning) {
  for (const auto& [below, above] : {std::pair("0.333333", "0.333334"),
                                     {"1e-17", "0"},
                                     {"-1.0000000000000002", "-1"},
                                     {"1.234567e-01", "1.234568e-01"}}) {
    const Problem problem = with_mirrors(below, above);
    EXPECT_DOUBLE_EQ(value_at(problem.matrix->lower, 1, 0),
                     (std::stod(below) + std::stod(above)) / 2);
    EXPECT_THAT(problem.warnings, ElementsAre(HasSubstr("rounding of its digits"))) << below;
  }
}

TEST(Rounding, AsymmetryBeyondTheDigitsIsRefused) {
  for (const auto& pair : {std::pair("1", "2"),
                           {"0.5", "0.6"},
                           {"0.333333", "0.333336"},
                           {"0.500000000", "0.500001000"},
                           {"1e-9", "0"}}) {
    EXPECT_THAT(refusal_by([&] { with_mirrors(pair.first, pair.second); }),
                HasSubstr("not symmetric"))
        << pair.first;
  }
}

/// Q = vvᵀ, with the share `dent` taken off its first diagonal entry.
Problem rank_one_program(const std::vector<double>& v, double dent, int digits) {
  std::string columns;
  std::string terms;
  for (Index i = 0; i < length(v); ++i) {
    columns += fmt::format(" x{} cost 1\n", i);
    for (Index j = 0; j <= i; ++j) {
      terms +=
          fmt::format(" x{} x{} {:.{}g}\n", i, j, v[i] * v[j] * (i == 0 ? 1 - dent : 1), digits);
    }
  }
  return load_text("ROWS\n N cost\nCOLUMNS\n" + columns + "QUADOBJ\n" + terms + "ENDATA\n");
}

TEST(Rounding, OnlyNonconvexityWithinTheDigitsIsMended) {
  EXPECT_TRUE(rc::check([](unsigned seed) {
    Random random(seed);
    const int digits = 6 + random.below(11);
    std::vector<double> v(3 + random.below(8));
    for (double& x : v) x = (random.below(2) - 0.5) * std::pow(10, 4 * random.uniform() - 2);
    const Problem rounded = rank_one_program(v, 0, digits);
    RC_ASSERT(is_convex(*rounded.program));
    RC_ASSERT(std::abs(rounded.program->quadratic.lower.values[0] / (v[0] * v[0]) - 1) <
              100 * std::pow(10, -std::min(digits, 12)));
    RC_ASSERT(!is_convex(*rank_one_program(v, 0.01, digits).program));
  }));
}

TEST(Rounding, ShortNumbersAreExact) {
  const Problem saddle = load_text("min\n [ x^2 + 2.2 x*y + y^2 ]/2\nst\nend\n");
  EXPECT_FALSE(is_convex(*saddle.program));
  EXPECT_THAT(saddle.warnings, ElementsAre());
}

TEST(Rounding, AMaximumIsMadeConcave) {
  const Problem problem = load_text("max\n - [ 0.111111 x^2 + 0.666667 x*y + y^2 ]/2\nst\nend\n");
  EXPECT_TRUE(is_convex(*problem.program));
  EXPECT_THAT(problem.warnings, ElementsAre(HasSubstr("diagonal of Q was lowered")));
}

}  // namespace
}  // namespace sparsecube::test
