#include <matio.h>
#include <rapidcheck.h>

#include "algorithms/random.hpp"
#include "tests/tools/problems/packing.hpp"
#include "tests/tools/problems/reading.hpp"

namespace sparsecube::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr std::array saved_samples{"scipy-csr.npz",     "scipy-csc.npz",   "scipy-coo.npz",
                                   "scipy-bsr.npz",     "scipy-dia.npz",   "numpy.npy",
                                   "scipy-problem.mat", "scipy-v4.mat",    "octave-v6.mat",
                                   "octave-sparse.txt", "octave-dense.txt"};

Rows saved_rows() { return {{4, -1, 0}, {-1, 5, 0.5}, {0, 0.5, 6}}; }

TEST(Saved, ReadsWhatEachProgramWrites) {
  for (const char* file : saved_samples) {
    const Reading reading = written_by_another_program(file);
    EXPECT_EQ(reading.rows(), saved_rows()) << file;
    EXPECT_THAT(reading.warnings, ElementsAre()) << file;
    EXPECT_EQ(Reading(compressed("gzip", sample_bytes(file))).rows(), saved_rows()) << file;
  }
  EXPECT_EQ(written_by_another_program("octave-logical.mat").rows(),
            (Rows{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}}));
}

TEST(Saved, AFileThatIsCutShortIsRefused) {
  for (const char* file : saved_samples) {
    const std::string bytes = sample_bytes(file);
    const std::size_t last = bytes.find_last_not_of('\n');
    // In text, what comes before the last variable may be a whole file.
    for (std::size_t size = bytes.rfind("# rows") + 1; size < last; size += 7) {
      EXPECT_THAT(refusal_of(bytes.substr(0, size)), testing::StartsWith("in")) << file << size;
    }
  }
}

std::string mat_file(SparseMatrix a, mat_ft version, matio_compression compression) {
  const Scratch folder;
  std::vector<mat_uint32_t> rows(a.pattern.indices.begin(), a.pattern.indices.end());
  std::vector<mat_uint32_t> starts(a.pattern.pointers.begin(), a.pattern.pointers.end());
  const auto count = static_cast<mat_uint32_t>(rows.size());
  mat_sparse_t sparse{
      count, rows.data(),    count, starts.data(), static_cast<mat_uint32_t>(starts.size()),
      count, a.values.data()};
  std::array<std::size_t, 2> sizes{static_cast<std::size_t>(a.rows), starts.size() - 1};
  mat_t* const file = Mat_CreateVer((folder.path() / "a.mat").c_str(), nullptr, version);
  matvar_t* const variable =
      Mat_VarCreate("K", MAT_C_SPARSE, MAT_T_DOUBLE, 2, sizes.data(), &sparse, 0);
  Mat_VarWrite(file, variable, compression);
  Mat_VarFree(variable);
  Mat_Close(file);
  return read_stored(folder.path() / "a.mat").text;
}

TEST(Saved, ReadsBackEveryVersionOfMatFile) {
  Random random(1);
  for (const mat_ft version : {MAT_FT_MAT4, MAT_FT_MAT5, MAT_FT_MAT73}) {
    for (const matio_compression compression : {MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB}) {
      std::vector<Entry> entries(30);
      for (Entry& entry : entries) entry = {random.below(7), random.below(11), random.uniform()};
      const SparseMatrix a = assemble(7, 11, entries);
      EXPECT_EQ(Reading(mat_file(a, version, compression)).rows(), rows_of(a)) << version;
    }
  }
}

template <class Number>
std::string numpy_array(const std::string& type, const std::string& shape,
                        const std::vector<Number>& values) {
  const std::string header =
      "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
  return std::string("\x93NUMPY\1") + '\0' + static_cast<char>(header.size()) + '\0' + header +
         std::string(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number));
}

std::string csc_archive(Index rows, const std::vector<Count>& starts,
                        const std::vector<Index>& indices, const std::vector<double>& values) {
  const auto shape = [](const auto& list) { return std::to_string(list.size()) + ","; };
  return packed("zip", "none",
                {{"indices.npy", numpy_array("=i4", shape(indices), indices)},
                 {"indptr.npy", numpy_array("=i8", shape(starts), starts)},
                 {"format.npy", numpy_array<char>("|S3", "", {'c', 's', 'c'})},
                 {"shape.npy", numpy_array<Index>("=i4", "2,", {rows, length(starts) - 1})},
                 {"data.npy", numpy_array("=f8", shape(values), values)}});
}

TEST(Saved, ReadsBackAnyArchiveOfSciPy) {
  EXPECT_TRUE(rc::check([](unsigned seed) {
    Random random(seed);
    const Index rows = 1 + random.below(9);
    const Index columns = 1 + random.below(9);
    std::vector<Entry> entries(random.below(20));
    for (Entry& entry : entries)
      entry = {random.below(rows), random.below(columns), random.uniform()};
    const SparseMatrix a = assemble(rows, columns, entries);
    RC_ASSERT(Reading(csc_archive(rows, a.pattern.pointers, a.pattern.indices, a.values)).rows() ==
              rows_of(a));
  }));
}

TEST(Saved, RefusesArraysThatMakeNoMatrix) {
  EXPECT_THAT(refusal_of(csc_archive(1, {0, 1}, {1}, {2})), HasSubstr("(2,1) is outside"));
  EXPECT_THAT(refusal_of(csc_archive(1, {0, 2}, {0}, {2})), HasSubstr("pointers do not fit"));
  EXPECT_THAT(refusal_of(csc_archive(1, {0, 1}, {0}, {infinity})), HasSubstr("not a finite"));
  EXPECT_THAT(refusal_of(csc_archive(2'000'000'000, {0, 0}, {}, {})), HasSubstr("--limit order="));
  EXPECT_THAT(refusal_of(numpy_array<double>("=c16", "1, 1", {1, 2})), HasSubstr("complex"));
  EXPECT_THAT(refusal_of(numpy_array<double>("|O", "1, 1", {1})),
              HasSubstr("not of plain numbers"));
  EXPECT_THAT(refusal_of(numpy_array<double>("=f8", "1,", {1})), HasSubstr("has 2 dimensions"));
}

TEST(Saved, ASquareTableIsADenseMatrix) {
  for (const char* text :
       {" 4.0e+00 -1.0e+00 0\n -1 5 .5\n 0 .5 6\n", "# A\n4,-1,0\n-1,5,0.5\n0,0.5,6"}) {
    const Reading table(text);
    EXPECT_EQ(table.rows(), saved_rows());
    EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("read as a dense matrix")));
  }
  EXPECT_THAT(Reading("1 2 7\n2 3 8\n1 3 9\n").warnings, ElementsAre(HasSubstr("edge list")));
}

std::string octave_matrix(const std::string& name, const std::string& values) {
  return "# name: " + name + "\n# type: matrix\n# rows: 2\n# columns: 2\n" + values + "\n\n";
}

TEST(Saved, OfSeveralMatricesTheOneCalledAIsRead) {
  const std::string k = octave_matrix("K", "1 2\n3 4");
  const Reading both(k + octave_matrix("A", "5 6\n7 8"));
  EXPECT_EQ(both.rows(), (Rows{{5, 6}, {7, 8}}));
  EXPECT_THAT(both.warnings, ElementsAre(HasSubstr("others such as \"K\" are ignored")));
  EXPECT_THAT(refusal_of(k + octave_matrix("M", "5 6\n7 8")),
              HasSubstr("either of \"K\" and \"M\""));
}

TEST(Saved, OctavesTextIsRefusedByTheLine) {
  EXPECT_THAT(refusal_of(octave_matrix("A", "1 2\n3 NaN")), HasSubstr("line 6: \"NaN\""));
  EXPECT_THAT(refusal_of(octave_matrix("A", "1 2\n3 4 5")), HasSubstr("line 6: there are more"));
}

}  // namespace
}  // namespace sparsecube::test
