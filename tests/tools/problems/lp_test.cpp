#include <fmt/format.h>
#include <rapidcheck.h>

#include "algorithms/random.hpp"
#include "tests/tools/problems/reading.hpp"

namespace sparsecube::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Four lines of one row and two columns, and then `sections`.
std::string lp_with(const std::string& sections, const std::string& objective = "2 x + 0 y") {
  return "Minimize\n cost: " + objective + "\nSubject To\n r: 3 x + 4 y >= 1\n" + sections +
         "\nEnd\n";
}

double objective_at(const Program& program, const std::map<std::string, double>& point) {
  const auto x = [&](Index j) { return point.at(program.column_names[j]); };
  double sum = program.constant;
  for (Index j = 0; j < program.columns(); ++j) sum += program.objective[j] * x(j);
  for (const auto [i, j, value] : entries_of(program.quadratic.lower)) {
    sum += (i == j ? 0.5 : 1) * value * x(i) * x(j);
  }
  return sum;
}

// Each maximizes 3x + 2y - z. GLPK's adds 5, and the last two also add xy - x² - y².
TEST(Lp, ReadsWhatEachProgramWrites) {
  const std::map<std::string, double> point{
      {"x", 2}, {"y", 7}, {"z", -3}, {"~r_2", 9}, {"ONE_VAR_CONSTANT", 1}};
  const std::map<std::string, double> values{
      {"pulp.lp", 23}, {"pulp.mps", 23}, {"glpk.lp", 28}, {"pyomo.lp", -11}, {"highs.lp", -11}};
  for (const auto& [file, value] : values) {
    SCOPED_TRACE(file);
    const Program program = written_by_another_program(file).program();
    EXPECT_TRUE(program.maximize);
    EXPECT_EQ(objective_at(program, point), value);
    EXPECT_EQ(program.row_lower.back(), 2);
    EXPECT_EQ(program.row_upper.back(), 2);
    EXPECT_THAT(program.column_lower, testing::Contains(-infinity));
    EXPECT_THAT(program.column_upper, testing::Contains(3));
  }
}

TEST(Lp, ReadsEveryKindOfBound) {
  const std::vector<std::tuple<std::string, double, double>> cases{
      {"Bounds\n x <= 4", 0, 4},
      {"bounds\n x >= -2", -2, infinity},
      {"BOUND\n 4 >= x", 0, 4},
      {"Bounds\n x = 3", 3, 3},
      {"Bounds\n x Free", -infinity, infinity},
      {"Bounds\n -inf <= x <= -1", -infinity, -1},
      {"Bounds\n -1e30 <= x <= +Infinity", -infinity, infinity},
      {"Bounds\n 5 => x => 1", 1, 5},
      {"Bounds\n x <= -1", 0, -1},
      {"Binaries\n x", 0, 1},
      {"Generals\n x", 0, infinity},
      {"Bounds\n 2 <= x <= 6\nSemi-Continuous\n x", 0, 6}};
  for (const auto& [sections, lower, upper] : cases) {
    const Program program = Reading(lp_with(sections)).program();
    EXPECT_THAT(program.column_lower, ElementsAre(lower, 0)) << sections;
    EXPECT_THAT(program.column_upper, ElementsAre(upper, infinity)) << sections;
  }
}

TEST(Lp, WarnsOfWhatProgramsDisagreeOn) {
  const auto warnings = [](const std::string& text) { return Reading(lp_with(text)).warnings; };
  EXPECT_THAT(warnings("Bounds\n spare <= 4"), ElementsAre());
  EXPECT_THAT(warnings("Bounds\n x <= -1"), ElementsAre(HasSubstr("line 6: \"x\" has a negative")));
  EXPECT_THAT(warnings("General\n x"), ElementsAre(HasSubstr("[0, infinity)")));
  EXPECT_THAT(warnings(" r: x <= 9"), ElementsAre(HasSubstr("a second constraint is called")));
  EXPECT_THAT(warnings("\\* constant term = 5 *\\"), ElementsAre(HasSubstr("GLPK's comment")));
}

TEST(Lp, QuadraticTermsMeanWhatTheyDoInAlgebra) {
  for (const char* objective : {"[ 4 x ^ 2 + 2 x * y ] / 2", "[4x^2+x*y+y*x]/2",
                                "[ 2 x * x + y * x ]", "- [ -4 x^2 ]/2 + [ x*y ]"}) {
    EXPECT_EQ(rows_of(Reading(lp_with("", objective)).program().quadratic.lower),
              (Rows{{4, 0}, {1, 0}}))
        << objective;
  }
}

TEST(Lp, ANameMayBeAKeywordOrHoldBrackets) {
  const Program program =
      Reading(
          "max\n obj: end + 2 bin + 3 e1 + 4 f[1,2]\nst\n st: end + bin <= 1\nbounds\n end <= 5\n"
          " bin free\nend")
          .program();
  EXPECT_THAT(program.column_names, ElementsAre("end", "bin", "e1", "f[1,2]"));
  EXPECT_THAT(program.objective, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(program.row_names, ElementsAre("st"));
  EXPECT_EQ(program.column_upper[0], 5);
  EXPECT_EQ(program.column_lower[1], -infinity);
}

TEST(Lp, RefusalsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" s: x y <= 1", "line 5: expected a sign"},
      {" s: x <= y", "line 5: expected a number"},
      {" s: x <= 1 + y", "line 5: expected the constraint to end"},
      {" s: 1,5 x <= 1", "line 5: write numbers with a decimal point"},
      {" s: [ x ^ 2 ] <= 1", "line 5: quadratic constraints are not supported"},
      {" s: x = 1 -> y <= 1", "line 5: indicator constraints are not supported"},
      {" s: 1 <= x >= 0", "line 5: a constraint with two sides"},
      {"SOS\n s1: S1:: x:1 y:2", "line 5: the section \"SOS\" is not supported"},
      {"Bounds\n x", "expected <=, >=, = or free"},
      {"Maximize\n x", "line 5: there is a second objective"}};
  for (const auto& [sections, message] : cases) {
    EXPECT_THAT(refusal_of(lp_with(sections)), HasSubstr(message));
  }
  EXPECT_THAT(refusal_of(lp_with("", "x ^ 2")), HasSubstr("line 2: a quadratic term must"));
  EXPECT_THAT(refusal_of(lp_with("", "[ x ^ 3 ]")), HasSubstr("line 2: the only power"));
  EXPECT_THAT(refusal_of(replaced(lp_with(""), "End", "")), HasSubstr("ends without End"));
  EXPECT_THAT(refusal_of("max: 3x + 2y;\nc1: x + y <= 4;\n"), HasSubstr("lp_solve"));
}

/// A sum over all the variables, broken over lines anywhere.
std::string random_sum(const std::vector<double>& factors, Random& random) {
  const auto gap = [&] { return std::array{"", " ", "\t", "\n ", " \\ note\n"}[random.below(5)]; };
  std::string text;
  for (Index j = 0; j < length(factors); ++j) {
    text += fmt::format("{}{}{}{}{}x{}", gap(), factors[j] < 0 ? '-' : '+', gap(),
                        std::abs(factors[j]), gap(), j);
  }
  return text;
}

TEST(Lp, ReadsBackAnyProgramHoweverItIsLaidOut) {
  EXPECT_TRUE(rc::check([](unsigned seed) {
    Random random(seed);
    Rows rows(2 + random.below(5), std::vector<double>(1 + random.below(6)));
    for (auto& row : rows) {
      for (double& value : row)
        value = (random.below(5) - 2) * std::pow(10, 30 * random.uniform() - 15);
    }
    const std::vector<double> costs = rows.back();
    rows.pop_back();
    std::string text = "minimize\n cost:" + random_sum(costs, random) + "\nsubject to\n";
    std::vector<double> lower;
    std::vector<double> upper;
    for (const auto& row : rows) {
      const Index kind = random.below(3);
      lower.push_back(kind == 0 ? -infinity : -random.uniform());
      upper.push_back(kind == 1 ? infinity : random.uniform());
      text += fmt::format(" r{}: ", lower.size());
      if (kind == 2) text += fmt::format("{} <= ", lower.back());
      text += random_sum(row, random);
      text +=
          kind == 1 ? fmt::format(" >= {}\n", lower.back()) : fmt::format("<={}\n", upper.back());
    }
    const Program program = Reading(text + "end").program();
    RC_ASSERT(rows_of(program.matrix) == rows);
    RC_ASSERT(program.objective == costs);
    RC_ASSERT(program.row_lower == lower);
    RC_ASSERT(program.row_upper == upper);
  }));
}

}  // namespace
}  // namespace sparsecube::test
