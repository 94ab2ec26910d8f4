#include <rapidcheck.h>

#include "algorithms/random.hpp"
#include "tests/support/paths.hpp"
#include "tests/tools/problems/reading.hpp"
#include "tools/problems/problem.hpp"

namespace sparsecube::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

std::string market(const std::string& kind, const std::string& body) {
  return "%%MatrixMarket matrix " + kind + "\n" + body;
}

std::string boeing(const std::string& type, const std::string& formats, const std::string& body) {
  return "A title\n 3 1 1 1\n" + type + "\n" + formats + "\n" + body;
}

TEST(MatrixMarket, ReadsEveryKind) {
  const Rows symmetric{{4, -1}, {-1, 5}};
  for (const std::string& text :
       {market("coordinate real symmetric", "2 2 3\n1 1 4\n2 1 -1\n2 2 5\n"),
        market("coordinate integer symmetric", "2 2 3\n2 2 5\n1 2 -1 % above\n1 1 +4"),
        market("COORDINATE Real General", "2 2 4\n1 1 .4D1\n2 1 -0.1+001\n1 2 -1.\n2.0 2 5e0\n"),
        market("coordinate complex hermitian", "2 2 3\n1 1 4 0\n2 1 -1 0\n2 2 5 0\n"),
        market("coordinate real symmetric 0-base", "2 2 3\n0 0 4\n1 0 -1\n1 1 5\n"),
        market("array real symmetric", "2 2\n4\n-1\n5\n"),
        std::string("% CHOLMOD\n2 2 3 -1\n1 1 4\n2 1 -1\n2 2 5\n")}) {
    EXPECT_EQ(Reading(text).rows(), symmetric) << text;
  }
  EXPECT_EQ(Reading(market("coordinate unsigned-integer general", "1 1 1\n1 1 7\n")).rows(),
            Rows{{7}});
  EXPECT_EQ(Reading(market("array real general", "2 3\n1\n2\n3\n4\n5\n6\n")).rows(),
            (Rows{{1, 3, 5}, {2, 4, 6}}));
  EXPECT_EQ(Reading(market("array real skew-symmetric", "2 2\n7\n")).rows(),
            (Rows{{0, -7}, {7, 0}}));
  EXPECT_EQ(Reading(market("coordinate real skew-symmetric", "2 2 1\n1 2 7\n")).rows(),
            (Rows{{0, 7}, {-7, 0}}));
}

TEST(MatrixMarket, WarnsOfWhatItAssumes) {
  const Reading repeated(market("coordinate real general", "1 1 2\n1 1 2\n1 1 3\n"));
  EXPECT_EQ(repeated.rows(), Rows{{5}});
  EXPECT_THAT(repeated.warnings, ElementsAre(HasSubstr("line 4: entry (1,1) is repeated")));
  const Reading bare("2 2 2\n1 1 3\n2 1 4\n");
  EXPECT_EQ(bare.rows(), (Rows{{3, 4}, {4, 0}}));
  EXPECT_THAT(bare.warnings, ElementsAre(HasSubstr("taken as symmetric")));
}

TEST(MatrixMarket, RefusalsNameTheLineAndTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"2 2 1\n3 1 1\n", "line 3: the row is 3, but must be from 1 to 2"},
      {"2 2 1\n1 0 1\n", "line 3: the column is 0"},
      {"2 2 1\n1 1\n", "line 3: a number is missing"},
      {"2 2 1\n1 1 2,5\n", "write a decimal point"},
      {"2 2 1\n1 1 1e999\n", "not a finite number"},
      {"2 2 1\n1 1 1 234.5\n", "line 3: the entry is followed by \"234.5\""},
      {"2 2 1\n1 1 1\n2 2 1\n", "line 4: there are more than the 1 entries"},
      {"2 2 2\n2 1 1\n1 2 1\n", "line 4: a symmetric file lists both (1,2) and (2,1)"},
      {"1 1 2\n1 1 1e308\n1 1 1e308\n", "the sum of repeated entries is not a finite"},
      {"2 3 0\n", "line 2: a symmetric matrix must have as many rows as columns"},
      {"-2 -2 0\n", "line 2: the number of rows is negative"},
      {"2000000000 2000000000 1\n", "--limit order="},
      {"2 2 9000000000000\n", "--limit entries="}};
  for (const auto& [body, message] : cases) {
    EXPECT_THAT(refusal_of(market("coordinate real symmetric", body)), HasSubstr(message));
  }
  EXPECT_THAT(refusal_of(market("coordinate complex general", "1 1 1\n1 1 1 2\n")),
              HasSubstr("complex values are not supported"));
  EXPECT_THAT(refusal_of(market("array real general", "100000 100000\n")), HasSubstr("entries="));
  EXPECT_THAT(refusal_of("%%MatrixMarket tensor coordinate real general\n1 1 1\n1 1 1\n"),
              HasSubstr("line 1: the banner"));
}

TEST(MatrixMarket, ReadsBackExactlyWhatItWrote) {
  EXPECT_TRUE(rc::check([](const std::vector<double>& values, unsigned seed) {
    Random random(seed);
    const Index rows = 1 + random.below(9);
    const Index columns = 1 + random.below(9);
    std::vector<Entry> entries;
    entries.reserve(values.size());
    for (const double value : values) {
      entries.push_back({random.below(rows), random.below(columns), value * random.uniform()});
    }
    const SparseMatrix a = assemble(rows, columns, entries);
    RC_ASSERT(std::get<StoredMatrix>(Reading(coordinate_text(a, "two\nlines")).contents).matrix ==
              a);
  }));
}

TEST(HarwellBoeing, ReadsNumbersAsFortranDoes) {
  const Reading packed(boeing("RUA 2 2 3", "(3I1) (3I1) (2F4.1)", "134\n122\n 101-2.5\n12.5\n"));
  EXPECT_EQ(packed.rows(), (Rows{{10.1, 0}, {-2.5, 12.5}}));
  EXPECT_THAT(packed.warnings, ElementsAre(HasSubstr("line 7: values with no decimal point")));
  // The scale factor applies only where there is no exponent.
  EXPECT_EQ(Reading(boeing("rsa 2 2 3", "(3i2) (3i2) (1P,3D9.2)",
                           " 1 3 4\n 1 2 2\n 4.00D+00     25.0 5.00D 01\n"))
                .rows(),
            (Rows{{4, 2.5}, {2.5, 50}}));
  EXPECT_EQ(Reading(boeing("IZA 2 2 1", "(3I5) (3I5) (3I5)", "1\t2\t2\n2\n7\n")).rows(),
            (Rows{{0, -7}, {7, 0}}));
}

TEST(HarwellBoeing, FollowsGapsAndGroupsInFormats) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(1X,3I1) (1X,3I1) (1X,3F3.1)", " 134\n 122\n 4.02.55.0\n"},
      {"3(1X,I1) 3(1X,I1) 3(1X,F3.1)", " 1 3 4\n 1 2 2\n 4.0 2.5 5.0\n"},
      {"(T3,3I1) (3(I1.1,:)) (3(1P,ES7.1E2))", "  134\n122\n4.0E+002.5E+005.0E+00\n"},
      // A later line starts at the last group.
      {"(2X,2(I1)) (I1,1X,I1) (1X,2(F3.1))", "  13\n4\n1 2\n2\n 4.02.5\n5.0\n"}};
  for (const auto& [formats, body] : cases) {
    EXPECT_EQ(Reading(boeing("RSA 2 2 3", formats, body)).rows(), (Rows{{4, 2.5}, {2.5, 5}}))
        << formats;
  }
}

TEST(HarwellBoeing, SumsElements) {
  const Reading elements(boeing("RSE 3 2 4 6", "(3I2) (4I2) (6F5.1)",
                                " 1 3 5\n 1 2 3 2\n  2.0 -1.0  2.0  3.0 -0.5  2.0\n"));
  EXPECT_EQ(elements.rows(), (Rows{{2, -1, 0}, {-1, 4, -0.5}, {0, -0.5, 3}}));
  EXPECT_THAT(elements.warnings, ElementsAre());
}

TEST(HarwellBoeing, RefusesWhatContradictsTheHeader) {
  const auto refusal = [](const std::string& body) {
    return refusal_of(boeing("PSA 2 2 3", "(3I2) (3I2)", body));
  };
  EXPECT_THAT(refusal(" 1 5 4\n 1 2 2\n"), HasSubstr("line 5: pointer 3 is 4"));
  EXPECT_THAT(refusal(" 1 3 4\n 1 3 2\n"), HasSubstr("line 6: a row index is 3"));
  EXPECT_THAT(refusal(" 1 3 4\n 1 2\n"), HasSubstr("line 6: expected 3 row indices"));
  EXPECT_THAT(refusal(" 1 3 4\n"), HasSubstr("3 row indices were promised and 0 found"));
  EXPECT_THAT(refusal_of(boeing("PSA 2 2 3", "(3A2) (3I2)", "")), HasSubstr("line 4: the Fortran"));
  EXPECT_THAT(refusal_of(boeing("PSA 99999999 99999999 3", "(3I2) (3I2)", "")),
              HasSubstr("order="));
}

TEST(MetisGraph, ReadsEveryWeightingAndVerticesAlone) {
  const Rows path{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}};
  for (const char* text :
       {"3 2\n2\n1 3\n2\n", "3 2\n\n2\n\n1 3\n% note\n2\n\n", "3 2 001\n2 9\n1 9 3 8\n2 8",
        "3 2 110 2\n1 4 5 2\n1 1 1 1 3\n2 0 3 2"}) {
    EXPECT_EQ(Reading(text).rows(), path) << text;
  }
  EXPECT_EQ(Reading("3 1\n3\n\n1\n").rows(), (Rows{{1, 0, 1}, {0, 1, 0}, {1, 0, 1}}));
}

TEST(MetisGraph, RefusesAnInconsistentGraph) {
  const auto refusal = [](const std::string& text) { return refusal_of(text, "in.graph"); };
  EXPECT_THAT(refusal("3 2\n2 3\n1\n2\n"), HasSubstr("line 2: vertex 1 lists 3, but 3 does not"));
  EXPECT_THAT(refusal("2 2\n2\n1\n"), HasSubstr("line 1: 2 edges were promised and 1 found"));
  EXPECT_THAT(refusal("2 1\n1 2\n1\n"), HasSubstr("line 2: vertex 1 lists itself"));
  EXPECT_THAT(refusal("2 2\n2 2\n1 1\n"), HasSubstr("lists 2 twice"));
  EXPECT_THAT(refusal("9 1\n2\n1\n"), HasSubstr("9 vertices were promised and 2 found"));
}

Problem load_market(const std::string& kind, const std::string& body,
                    const std::string& form = "") {
  const Scratch folder;
  folder.write("a.mtx", market(kind, body));
  const Options options = form.empty() ? Options() : Options{{"form", form}};
  return load_problem({"a.mtx", options}, {folder.path()}, 0);
}

Rows factored_rows(const Problem& problem) { return rows_of(cholesky_matrix(problem).lower, true); }

TEST(Forms, APatternGetsDominantValues) {
  EXPECT_EQ(factored_rows(load_market("coordinate pattern symmetric", "3 3 3\n2 1\n1 2\n3 1\n")),
            (Rows{{3, -1, -1}, {-1, 2, 0}, {-1, 0, 2}}));
}

TEST(Forms, ARefusalTellsOfTheOptionThatCuresIt) {
  const std::string wide = "2 3\n1\n2\n0\n1\n3\n0\n";
  EXPECT_THAT(
      refusal_by([&] { load_market("array real general", wide); }),
      AllOf(HasSubstr("rectangular (2 by 3)"), HasSubstr(R"({"name": "a.mtx", "form": "aat"})")));
  EXPECT_EQ(factored_rows(load_market("array real general", wide, "aat")), (Rows{{11, 2}, {2, 6}}));

  const std::string square = "2 2\n5\n1\n2\n1\n";
  EXPECT_THAT(refusal_by([&] { load_market("array real general", square); }),
              AllOf(HasSubstr("entry (1,2) is 2, but (2,1) is 1"), HasSubstr("\"a-plus-at\"")));
  const Problem sum = load_market("array real general", square, "a-plus-at");
  EXPECT_EQ(factored_rows(sum), (Rows{{10, 3}, {3, 4}}));
  EXPECT_THAT(sum.warnings, ElementsAre(HasSubstr("(1 of 2) were raised")));
}

TEST(Forms, TheLimitOnAProductCountsItsEntriesExactly) {
  // Three full columns of four rows each give the same ten entries.
  const std::string ones = "4 3\n" + replaced(std::string(12, 'x'), "x", "1\n");
  const TemporaryLimit entries("entries", 12);
  EXPECT_EQ(size_of(load_market("array real general", ones, "aat")).nonzeros, 16);
  EXPECT_THAT(refusal_by([] { load_market("array real general", "5 1\n1\n1\n1\n1\n1\n", "aat"); }),
              HasSubstr("A·Aᵀ is 15, over the limit of 12"));
}

Problem generated(const std::string& name, double size, Count seed = 0) {
  return load_problem({name, {{"size", size}}}, {}, seed);
}

TEST(Generators, HaveTheSizesOfTheirMeshes) {
  for (const Count k : {1, 2, 5, 8}) {
    const auto size = static_cast<double>(k);
    EXPECT_EQ(size_of(generated("grid2d", size)).nonzeros, k * k + 4 * k * (k - 1));
    EXPECT_EQ(size_of(generated("grid3d", size)).nonzeros, k * k * k + 6 * k * k * (k - 1));
    EXPECT_EQ(size_of(generated("dense", size)).nonzeros, k * k);
    EXPECT_EQ(size_of(generated("lshape", size)).rows, k * k - (k / 2) * (k / 2));
  }
  // Three squares, each cut in two, have 8 points and 13 edges.
  EXPECT_EQ(size_of(generated("lshape", 3)).nonzeros, 8 + 2 * 13);
  EXPECT_EQ(factored_rows(generated("grid2d", 2)),
            (Rows{{4, -1, -1, 0}, {-1, 4, 0, -1}, {-1, 0, 4, -1}, {0, -1, -1, 4}}));
}

TEST(Generators, FollowTheSeedAndTheLimits) {
  EXPECT_EQ(generated("dense", 5, 1).matrix, generated("dense", 5, 1).matrix);
  EXPECT_NE(generated("dense", 5, 1).matrix, generated("dense", 5, 2).matrix);
  for (const char* name : {"grid2d", "grid3d", "lshape", "dense"}) {
    EXPECT_THAT(refusal_by([&] { generated(name, 1e5); }), HasSubstr("over the limit")) << name;
  }
}

TEST(Arrays, VectorsAreReadInEveryShape) {
  const Scratch folder;
  const std::vector<double> values{0.1, 0, -3e300};
  for (const std::string& text :
       {real_array_text({values}, "x"), std::string("# x\n0.1\n0\n-3D300\n"),
        std::string("0.1 0 -3e300"), market("coordinate real general", "3 1 2\n3 1 -3e300\n1 1 .1"),
        std::string("%%MatrixMarket vector coordinate real general\n3 2\n1 .1\n3 -3e300\n")}) {
    EXPECT_EQ(read_vector(folder.write("v", text)), values) << text;
  }
  EXPECT_THAT(refusal_by([&] { read_vector(folder.write("v", "1 2\n3 4\n")); }),
              HasSubstr("2 by 2"));
  EXPECT_THAT(refusal_by([&] { read_vector(folder.write("v", "1\n3 4\n")); }), HasSubstr("line 2"));
  const std::vector<Index> owners{3, 0};
  const NumberTable table = read_number_table(folder.write("v", integer_array_text(owners, "x")));
  EXPECT_EQ(table.columns, (Rows{{3, 0}}));
  EXPECT_THAT(table.line_of_row, ElementsAre(4, 5));
}

}  // namespace
}  // namespace sparsecube::test
