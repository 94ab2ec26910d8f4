#include <fmt/format.h>
#include <rapidcheck.h>

#include "algorithms/random.hpp"
#include "tests/tools/problems/reading.hpp"

namespace sparsecube::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

Rows path_of_three() { return {{1, 1, 0}, {1, 1, 1}, {0, 1, 1}}; }

TEST(EdgeList, ReadsEveryDialect) {
  for (const char* text :
       {"0 1\n1 2\n", "1 2\n2 3\n2 1\n", "# SNAP\n10\t20\n30\t20\n", "1\t2 7\n2 3\t8\n",
        "1 2 0.5 # note\n2 3 2\n", "% sym unweighted\n1 2 1 1999\n2 3 1 2001\n",
        "source,target,weight\na,b,1\nb,c,2\n", "A;B\n1;2\n2;3\n", ",source,target\n0,5,6\n1,6,7\n",
        "\tsource\ttarget\n0\t5\t6\n1\t6\t7\n", ",A,B\n0,5,6\n1,6,7\n",
        "weight,target,source\n9,2,1\n9,3,2\n", "i j\nj k\n", "Max Min\nMin Ann\n",
        "\"Doe, J\",\"Roe, R\"\n\"Roe, R\",Poe\n", "New York\tOslo\nOslo\tLos Angeles\n",
        "c DIMACS\np edge 3 2\ne 1 2\ne 2 3\n", "3 2\n1 2\n2 3\n"}) {
    EXPECT_EQ(Reading(text).rows(), path_of_three()) << text;
  }
  for (const char* file : {"networkx.txt", "networkx-weighted.txt", "networkx-tuples.txt"}) {
    EXPECT_EQ(written_by_another_program(file).rows(), path_of_three()) << file;
  }
}

TEST(EdgeList, WarnsOfWhatItLeavesOut) {
  EXPECT_THAT(Reading("0 1\n1 2\n").warnings, ElementsAre());
  EXPECT_THAT(Reading("0 1 5\n1 2 6\n").warnings, ElementsAre(HasSubstr("weights are left out")));
  EXPECT_THAT(Reading("1 2\n2 9\n").warnings, ElementsAre(HasSubstr("in no edge (6 here)")));
  EXPECT_THAT(Reading("from,to\n-,1\n1,2\n").warnings,
              ElementsAre(HasSubstr("line 2: \"-\" is taken as a vertex")));
}

TEST(EdgeList, ValuesOnTheWholeDiagonalMakeAMatrix) {
  EXPECT_EQ(Reading("1,1,4\n2,1,-1\n1,2,-1\n2,2,5\n").rows(), (Rows{{4, -1}, {-1, 5}}));
}

TEST(EdgeList, AFileNameSettlesADoubt) {
  const std::string star = "hub a\nhub b\n";
  EXPECT_THAT(refusal_of(star), AllOf(HasSubstr("unknown format"), HasSubstr(".edges")));
  EXPECT_EQ(Reading(star, "in.edges").rows(), (Rows{{1, 1, 1}, {1, 1, 0}, {1, 0, 1}}));
  EXPECT_THAT(refusal_of("3 2\n2 3\n1 3\n1 2\n", "in.graph"),
              HasSubstr("2 edges were promised and 3 found"));
  EXPECT_THAT(Reading("3 2\n2 3\n1 3\n1 2\n").warnings, ElementsAre(HasSubstr("as a METIS graph")));
}

TEST(EdgeList, RefusalsNameTheLineAndTheCause) {
  EXPECT_THAT(refusal_of("0 1\n1 2\n2 3\n3\n"), HasSubstr("line 4: a line of an edge list"));
  EXPECT_THAT(refusal_of("0 1\n1 2\n2 3\n3 x\n"), HasSubstr("line 4: \"x\" is not a vertex's"));
  EXPECT_THAT(refusal_of("% bip\n1 1\n"), HasSubstr("line 1: the two sides of a bipartite"));
  EXPECT_THAT(refusal_of("p edge 3 2\ne 1 2\n"), HasSubstr("line 1: these numbers of vertices"));
  EXPECT_THAT(refusal_of("from,to\n1,2\n#N/A,3\n"), HasSubstr("line 3: a vertex is a spreadsheet"));
  EXPECT_THAT(refusal_of("2 2 2\n1 1 3\n3 1 4\n"), HasSubstr("line 3: the row is 3"));
  const TemporaryLimit order("order", 2);
  EXPECT_THAT(refusal_of("a b\nb c\n"), HasSubstr("--limit order="));
}

TEST(EdgeList, ReadsBackAnyConnectedGraph) {
  EXPECT_TRUE(rc::check([](unsigned seed) {
    Random random(seed);
    const Index order = 3 + random.below(9);
    const Index base = random.below(2);
    const char separator = std::string_view(" \t,;")[random.below(4)];
    Rows rows(order, std::vector<double>(order));
    std::string text;
    rows[0][0] = 1;
    for (Index i = 1; i < order; ++i) {
      rows[i][i] = 1;
      for (const Index j : {random.below(i), random.below(i)}) {
        rows[i][j] = rows[j][i] = 1;
        text += fmt::format("{}{}{}\n", j + base, separator, i + base);
      }
    }
    RC_ASSERT(Reading(text).rows() == rows);
  }));
}

TEST(Formats, AnUnknownOneIsCalledSo) {
  using namespace std::string_literals;
  for (const std::string& bytes :
       {"Dear reader,\nthis is no model.\n"s, "{\"rows\": 3}"s, "<graphml>\n</graphml>\n"s,
        "\x89PNG\r\n\x1A\n\0\0"s, "Octave-1-L\0\1"s, "PK\3\4"s}) {
    EXPECT_THAT(refusal_of(bytes), HasSubstr("unknown format")) << bytes;
  }
}

}  // namespace
}  // namespace sparsecube::test
