#include "tests/support/paths.hpp"
#include "tests/tools/problems/reading.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Six lines of one row and two columns, and then `sections`.
std::string mps_with(const std::string& sections, const std::string& row_type = "G") {
  return "ROWS\n N cost\n " + row_type + " r\nCOLUMNS\n x cost 2 r 3\n y r 4\n" + sections +
         "\nENDATA\n";
}

struct IntervalCase {
  std::string first;
  std::string second;
  double lower;
  double upper;
};

TEST(Mps, RangesWidenEveryRowType) {
  const std::vector<IntervalCase> cases{
      {"G", "", 10, infinity}, {"L", "", -infinity, 10},          {"E", "", 10, 10},
      {"G", " s r 3", 10, 13}, {"G", " s r -3", 10, 13},          {"L", " s r 3", 7, 10},
      {"L", " r -3", 7, 10},   {"E", " s r 3", 10, 13},           {"E", " s r -3", 7, 10},
      {"L", " s r 0", 10, 10}, {"E", " s r -1e30", -infinity, 10}};
  for (const auto& [type, range, lower, upper] : cases) {
    const Program program = Reading(mps_with("RHS\n b r 10\nRANGES\n" + range, type)).program();
    EXPECT_THAT(program.row_lower, ElementsAre(lower)) << type << range;
    EXPECT_THAT(program.row_upper, ElementsAre(upper)) << type << range;
  }
}

TEST(Mps, ReadsEveryBoundType) {
  const std::vector<IntervalCase> cases{{" UP s x 4", "", 0, 4},
                                        {" lo x -2", "", -2, infinity},
                                        {" FX s x 3", "", 3, 3},
                                        {" FR x", "", -infinity, infinity},
                                        {" UP s x 4\n MI s x", "", -infinity, 4},
                                        {" UP s x 4\n PL s x 0", "", 0, infinity},
                                        {" LO s x -1e30\n UP s x Inf", "", -infinity, infinity},
                                        {" UP s x 4.5e20", "counts as infinite", 0, infinity},
                                        {" UP s x 0", "", 0, 0},
                                        {" UP s x -1\n LO s x -5", "", -5, -1},
                                        {" UP s x -1", "became minus infinity", -infinity, -1},
                                        {" UP s x 4\n UP t x 9", "only the first set", 0, 4},
                                        {" BV s x", "relaxed", 0, 1},
                                        {" LI s x 2\n UI s x 6", "relaxed", 2, 6},
                                        {" LO s x 2\n SC s x 6", "relaxed", 0, 6}};
  for (const auto& [bounds, warning, lower, upper] : cases) {
    const Reading reading(mps_with("BOUNDS\n" + bounds));
    EXPECT_THAT(reading.program().column_lower, ElementsAre(lower, 0)) << bounds;
    EXPECT_THAT(reading.program().column_upper, ElementsAre(upper, infinity)) << bounds;
    ASSERT_EQ(reading.warnings.size(), warning.empty() ? 0 : 1) << bounds;
    EXPECT_THAT(reading.warnings, testing::Each(HasSubstr(warning)));
  }
}

TEST(Mps, ReadsTheObjectiveItsSenseAndItsConstant) {
  const std::string body = mps_with("RHS\n cost -7");
  EXPECT_EQ(Reading(body).program().constant, 7);
  EXPECT_FALSE(Reading("OBJSENSE\n MIN\n" + body).program().maximize);
  for (const char* sense :
       {"OBJSENSE MAX\n", "NAME\nobjsense\n    Maximize\n", "OBJSENSE\nMAX\n"}) {
    EXPECT_TRUE(Reading(sense + body).program().maximize) << sense;
  }
  const Reading second("OBJNAME r\n" + mps_with("", "N"));
  EXPECT_THAT(second.program().objective, ElementsAre(3, 4));
  EXPECT_THAT(second.warnings, ElementsAre(HasSubstr("other N rows such as \"cost\" are ignored")));
}

TEST(Mps, ObeysTheCommentOfPulpUnlessOverruled) {
  const Reading obeyed("*SENSE:Maximize\n" + mps_with(""));
  EXPECT_TRUE(obeyed.program().maximize);
  EXPECT_THAT(obeyed.warnings, ElementsAre(HasSubstr("line 1: the objective is maximized")));
  const Reading overruled("*SENSE:Maximize\nOBJSENSE MIN\n" + mps_with(""));
  EXPECT_FALSE(overruled.program().maximize);
  EXPECT_THAT(overruled.warnings, ElementsAre(HasSubstr("overruled by OBJSENSE")));
}

TEST(Mps, AColumnMayAppearOnlyInBounds) {
  for (const char* bound : {" UP s z 4", " UP z 4", " UP s z 4\n LO s z 0"}) {
    const Reading reading(mps_with(std::string("BOUNDS\n") + bound));
    EXPECT_THAT(reading.program().column_names, ElementsAre("x", "y", "z"));
    EXPECT_THAT(reading.program().column_upper, ElementsAre(infinity, infinity, 4));
    EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("line 8: the column \"z\" is not in")));
  }
  EXPECT_EQ(Reading(mps_with("BOUNDS\n FR s z")).program().column_lower[2], -infinity);
}

TEST(Mps, RelaxesMarkedColumnsAndDropsZeros) {
  const Reading reading(mps_with(" m 'MARKER' 'INTORG'\n z r 0\n m 'MARKER' 'INTEND'\n w r 1"));
  EXPECT_THAT(reading.program().column_names, ElementsAre("x", "y", "z", "w"));
  EXPECT_EQ(reading.program().matrix.nonzeros(), 3);
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("(1 here) are relaxed")));
  EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("gets the bounds [0, infinity)")));
}

TEST(Mps, ReadsAnySpacingAndKeywordsAsNames) {
  const std::string text =
      "NAME a b\nROWS\n N cost $ why\n G RHS\nCOLUMNS\n RANGES RHS 2 * why\n BOUNDS cost 1\n"
      " RANGES cost 5\nRHS\n RHS RHS 8\nENDATA";
  for (const std::string& spaced :
       {text, replaced(text, "\n ", "\n"), replaced(text, " ", "\t"),
        replaced(text, "\n", " \n\n  "), replaced(text, " ", "\u00A0")}) {
    const Program program = Reading(spaced).program();
    EXPECT_EQ(rows_of(program.matrix), (Rows{{2, 0}})) << spaced;
    EXPECT_THAT(program.objective, ElementsAre(5, 1));
    EXPECT_THAT(program.row_lower, ElementsAre(8));
  }
}

TEST(Mps, FixedColumnsAllowSpacesAndBlanksInNames) {
  const Program program = Reading(
                              "ROWS\n N  cost\n L  café 1\nCOLUMNS\n"
                              "    my x      café 1             2.0\n"
                              "              cost              -1.0\nRHS\n"
                              "              café 1             6.0\nBOUNDS\n"
                              " UP           my x               2.5\nENDATA\n")
                              .program();
  EXPECT_THAT(program.row_names, ElementsAre("café 1"));
  EXPECT_THAT(program.column_names, ElementsAre("my x"));
  EXPECT_THAT(program.objective, ElementsAre(-1));
  EXPECT_THAT(program.row_upper, ElementsAre(6));
  EXPECT_THAT(program.column_upper, ElementsAre(2.5));
}

TEST(Mps, AllQuadraticSectionsGiveOneMatrix) {
  for (const char* section : {"QUADOBJ\n x x 4\n x y 1", "QSECTION cost\n x x 4\n y x 1",
                              "QMATRIX\n x x 4 y 1\n y x 1"}) {
    EXPECT_EQ(rows_of(Reading(mps_with(section)).program().quadratic.lower),
              (Rows{{4, 0}, {1, 0}}));
  }
  EXPECT_EQ(Reading(mps_with("QUADOBJ\n x x 0")).program().quadratic.order(), 0);
}

TEST(Mps, RefusalsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" z q 1", "line 7: the row \"q\" is not declared"},
      {" z r 1 *q 2", "line 7: the row \"*q\" is not declared"},
      {" x r 1", "line 7: the coefficient of column \"x\" in row \"r\" is given twice"},
      {" z r nan", "line 7: \"nan\" is not a number"},
      {" z r", "line 7: expected a column"},
      {"RHS\n b r 1\n b r 2", "line 9: the row \"r\" is given two values"},
      {"RHS\n b r 1e30", "line 8: no value can meet"},
      {"BOUNDS\n UP s x", "line 8: a number is missing"},
      {"BOUNDS\n XX s x 1", "line 8: unknown bound type"},
      {"BOUND", "line 7: unknown section"},
      {"SOS", "line 7: the section \"SOS\" is not supported"},
      {"QSECTION r\n x x 1", "line 7: quadratic constraints are not supported"},
      {"QMATRIX\n x y 1", "line 8: QMATRIX must list"},
      {"QUADOBJ\n x y 1\n y x 1", "line 9: QUADOBJ and QSECTION list one triangle"},
      {"ENDATA\nNAME q\nQUADOBJ\n x x 1", "line 8: a section follows ENDATA"},
      {"OBJSENSE up", "line 7: OBJSENSE must be MAX or MIN"}};
  for (const auto& [sections, message] : cases) {
    EXPECT_THAT(refusal_of(mps_with(sections)), HasSubstr(message));
  }
  EXPECT_THAT(refusal_of(replaced(mps_with(""), "ENDATA", "")), HasSubstr("without ENDATA"));
  const TemporaryLimit entries("entries", 2);
  EXPECT_THAT(refusal_of(mps_with("")), HasSubstr("line 6: the entry count is 3, over the limit"));
}

Problem with_blocks(const std::string& decomposition) {
  const Scratch folder;
  folder.write("a.mps",
               "ROWS\n N c\n E link\n E a\n E b\nCOLUMNS\n x a 1 link 1\n y b 1 link 1\nENDATA\n");
  folder.write("a.dec", decomposition);
  return load_problem({"a.mps", {{"blocks", std::string("a.dec")}}}, {folder.path()}, 0);
}

TEST(Decomposition, PutsTheLinkingRowsInTheRootLast) {
  const Problem listed =
      with_blocks("\\ note\nPRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nb\nBLOCK 2\na\nMASTERCONSS\nlink\n");
  EXPECT_THAT(listed.program->blocks.parent, ElementsAre(2, 2, -1));
  EXPECT_THAT(listed.program->blocks.block_of_row, ElementsAre(2, 1, 0));
  EXPECT_THAT(listed.warnings, ElementsAre());
  const Problem unlisted = with_blocks("block 0 a\nblock 1 b\n");
  EXPECT_THAT(unlisted.program->blocks.block_of_row, ElementsAre(2, 0, 1));
  EXPECT_THAT(unlisted.warnings, ElementsAre(HasSubstr("taken as linking rows")));
}

TEST(Decomposition, RefusesBlocksThatDoNotFitTheProgram) {
  const auto refusal = [](const std::string& text) {
    return refusal_by([&] { with_blocks(text); });
  };
  EXPECT_THAT(refusal("BLOCK 1\na\nlink\nBLOCK 2\nb\n"),
              HasSubstr("a.dec, line 5: the column \"y\" spans block 1"));
  EXPECT_THAT(refusal("BLOCK 1\nq\n"), HasSubstr("line 2: the program has no constraint \"q\""));
  EXPECT_THAT(refusal("BLOCK 1\na\nBLOCK 2\na\n"), HasSubstr("also listed on line 2"));
  EXPECT_THAT(refusal("NBLOCKS 2\nBLOCK 1\na\n"), HasSubstr("2 blocks were promised and 1 found"));
}

}  // namespace
}  // namespace sparsecube::test
