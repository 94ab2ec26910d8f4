#include <sstream>

#include "tests/support/paths.hpp"
#include "tests/tools/problems/loopback_server.hpp"
#include "tests/tools/problems/packing.hpp"
#include "tests/tools/problems/reading.hpp"
#include "tools/problems/data/catalogue.hpp"
#include "tools/problems/data/fingerprint.hpp"
#include "tools/problems/data/lookup.hpp"
#include "tools/problems/data_sets.hpp"
#include "tools/problems/files.hpp"
#include "tools/problems/text/extensions.hpp"

namespace sparsecube::test {
namespace {

using testing::HasSubstr;

struct ManifestRow {
  std::string path, repository, commit, upstream_path, checksum, rows, columns, nonzeros, note;
};

std::vector<ManifestRow> manifest_rows() {
  std::istringstream text(read_text(data_folder() / "MANIFEST.tsv") +
                          read_text(data_folder() / "ADDED.tsv"));
  std::vector<ManifestRow> rows;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("path\t")) continue;
    std::istringstream fields(line);
    ManifestRow& row = rows.emplace_back();
    for (std::string* field : {&row.path, &row.repository, &row.commit, &row.upstream_path,
                               &row.checksum, &row.rows, &row.columns, &row.nonzeros, &row.note}) {
      std::getline(fields, *field, '\t');
    }
  }
  return rows;
}

#define REQUIRE_MANIFEST()                                              \
  REQUIRE_DATA();                                                       \
  if (!std::filesystem::exists(data_folder() / "MANIFEST.tsv")) {       \
    GTEST_SKIP() << "fetched problem sets come without a MANIFEST.tsv"; \
  }

TEST(Manifest, EveryFileHasItsSize) {
  REQUIRE_MANIFEST();
  const std::vector<ManifestRow> rows = manifest_rows();
  EXPECT_GE(rows.size(), 298);
  for (const ManifestRow& row : rows) {
    const ProblemSize size = measure_problem({row.path}, {data_folder()}, 0);
    if (row.rows.empty()) continue;
    EXPECT_EQ(size.rows, std::stol(row.rows)) << row.path;
    EXPECT_EQ(size.columns, std::stol(row.columns)) << row.path;
    EXPECT_EQ(size.nonzeros, std::stol(row.nonzeros)) << row.path;
  }
}

TEST(Manifest, TheCatalogueAgreesWithIt) {
  REQUIRE_MANIFEST();
  std::map<std::string, ManifestRow> rows;
  for (const ManifestRow& row : manifest_rows()) {
    if (row.path.starts_with("formats/") || row.path.starts_with("mps-corners/")) continue;
    rows[std::string(without_extensions(row.path))] = row;
  }
  EXPECT_EQ(catalogue().size(), rows.size());
  for (const CatalogueEntry& entry : catalogue()) {
    const ManifestRow& row = rows.at(entry.full_name());
    const auto mention = row.note.find("count includes ");
    const Count zeros = mention == std::string::npos ? 0 : std::stol(row.note.substr(mention + 15));
    EXPECT_EQ(entry.size.rows, std::stol(row.rows));
    EXPECT_EQ(entry.size.nonzeros, std::stol(row.nonzeros) - zeros) << row.path;
    if (entry.is_archive()) continue;
    EXPECT_EQ(entry.checksum, row.checksum);
    EXPECT_EQ(entry.url(), "https://raw.githubusercontent.com/" + row.repository + "/" +
                               row.commit + "/" + row.upstream_path);
  }
}

Fingerprint fingerprint_of_bytes(const std::string& bytes) {
  return fingerprint_of(std::get<StoredMatrix>(Reading(bytes).contents));
}

TEST(Manifest, EveryArchivedMatrixHasItsDigest) {
  REQUIRE_DATA();
  int archives = 0;
  for (const CatalogueEntry& entry : catalogue()) {
    if (!entry.is_archive()) continue;
    ++archives;
    const auto file = find_problem_file(entry.full_name(), {.data = data_folder()});
    EXPECT_EQ(fingerprint_of_bytes(read_stored(file).text).digest, entry.checksum) << file;
  }
  EXPECT_EQ(archives, 55);
}

TEST(Fingerprint, IsOfTheMatrixAndNotOfItsSpelling) {
  const std::string banner = "%%MatrixMarket matrix coordinate real ";
  const std::string digest =
      sha256("2 2\n1 1 4.00000000000000e+00\n2 1 5.00000000000000e-01\n1 2 5.00000000000000e-01\n");
  EXPECT_EQ(fingerprint_of_bytes(banner + "symmetric\n2 2 2\n1 1 4\n2 1 .5\n").digest, digest);
  EXPECT_EQ(
      fingerprint_of_bytes(banner + "general\n2 2 4\n1 2 5e-1\n2 2 0\n2 1 .5\n1 1 4.\n").digest,
      digest);
}

TEST(Manifest, OneMatrixIsTheSameInEveryFormat) {
  REQUIRE_MANIFEST();
  const auto matrix = [](const std::string& name) {
    return load_problem({name}, {.data = data_folder()}, 0).matrix.value();
  };
  EXPECT_EQ(matrix("formats/bcsstk01.rb"), matrix("formats/bcsstk01.rsa"));
  EXPECT_EQ(matrix("formats/bcsstk01.tri"), matrix("spd/bcsstk01"));
  EXPECT_EQ(matrix("formats/lund_a.rsa"), matrix("formats/lund_a.mtx"));
  EXPECT_EQ(matrix("formats/lap_25.pse"), matrix("formats/lap_25.rb"));
  EXPECT_EQ(matrix("formats/can_24"), matrix("formats/can___24"));
  EXPECT_EQ(matrix("formats/1138_bus"), matrix("spd/1138_bus"));
  EXPECT_EQ(matrix("formats/fig8d"), matrix("formats/fig8a"));
}

std::string grid_text(double size) {
  const SymmetricMatrix a = load_problem({"grid2d", {{"size", size}}}, {}, 0).matrix.value();
  return replaced(coordinate_text(a.lower, ""), "general", "symmetric");
}

/// Hides the user's own problem sets.
class Lookup : public testing::Test {
 protected:
  Lookup() {
    for (const char* name : {"SPARSECUBE_DATA", "XDG_CACHE_HOME"}) {
      saved_[name] = std::getenv(name) != nullptr ? std::getenv(name) : "";
      setenv(name, (folder_.path() / name).c_str(), 1);
    }
  }
  ~Lookup() override {
    for (const auto& [name, value] : saved_) setenv(name.c_str(), value.c_str(), 1);
  }

  void place(const std::string& path, double size) {
    write_file(folder_.path() / path, grid_text(size));
  }
  Count order_of(const std::string& name) const {
    return measure_problem({name}, {folder_.path() / "base", folder_.path() / "data"}, 0).rows;
  }

 private:
  Scratch folder_;
  std::map<std::string, std::string> saved_;
};

TEST_F(Lookup, NearerPlacesWin) {
  place("XDG_CACHE_HOME/sparsecube/data/set/a.tar.gz", 1);
  place("data/set/a.b.mtx", 9);
  EXPECT_EQ(order_of("set/a"), 1);
  place("SPARSECUBE_DATA/set/A.QPS.gz", 2);
  EXPECT_EQ(order_of("set/a"), 4);
  place("data/set/a.mtx", 3);
  EXPECT_EQ(order_of("set/a"), 9);
  place("base/set/a", 4);
  EXPECT_EQ(order_of("set/a"), 16);
}

TEST_F(Lookup, AMissingProblemNamesTheCure) {
  place("base/wing.mtx", 1);
  const auto refusal = [&](const std::string& name) { return refusal_by([&] { order_of(name); }); };
  EXPECT_THAT(refusal("netlib/25fv47"), HasSubstr("sparsecube data fetch netlib"));
  EXPECT_THAT(refusal("netlib/25fv74"), HasSubstr("did you mean \"netlib/25fv47\""));
  EXPECT_THAT(refusal("afiro"), HasSubstr("did you mean \"netlib/afiro\""));
  EXPECT_THAT(refusal("gird2d"), HasSubstr("did you mean \"grid2d\""));
  EXPECT_THAT(refusal("wnig.mtx"), HasSubstr("did you mean \"wing.mtx\""));
}

/// An archive like the collection's, of order 14. With 16 links, it has LFAT5's 46 nonzeros.
std::string small_archive(int links) {
  std::string text = "%%MatrixMarket matrix coordinate pattern symmetric\n14 14 " +
                     std::to_string(14 + links) + "\n";
  for (int k = 0; k < 14 + links; ++k) {
    const int column = k % 14 + 1;
    text += std::to_string((column - 1 + k / 14) % 14 + 1) + " " + std::to_string(column) + "\n";
  }
  return packed("ustar", "gzip", {{"LFAT5/LFAT5.mtx", text}});
}

std::string fetch_failure(const std::string& what, const LoopbackServer& server,
                          const Scratch& to) {
  return refusal_by<RunError>([&] { fetch_data({what, to.path(), server.url()}); });
}

/// The true LFAT5, with its first value times `factor`.
std::string true_archive(double factor = 1) {
  SparseMatrix a = load_problem({"spd/LFAT5"}, {.data = data_folder()}, 0).matrix.value().lower;
  a.values[0] *= factor;
  return packed("ustar", "gzip",
                {{"LFAT5/LFAT5.mtx", replaced(coordinate_text(a, ""), "general", "symmetric")}});
}

TEST(Fetch, RefusesAMatrixWithOneValueChanged) {
  REQUIRE_DATA();
  const LoopbackServer server(
      {{"/spd/LFAT5.tar.gz", http_answer("200 OK", true_archive(1 + 1e-12))}});
  const Scratch cache;
  EXPECT_THAT(fetch_failure("spd/LFAT5", server, cache), HasSubstr("holds another matrix"));
  EXPECT_TRUE(std::filesystem::is_empty(cache.path()));
}

TEST(Fetch, DownloadsWhatIsMissingOrDamaged) {
  REQUIRE_DATA();
  const LoopbackServer server(
      {{"/spd/LFAT5.tar.gz", http_answer("302 Found\r\nLocation: /moved", "")},
       {"/moved", http_answer("200 OK", true_archive())}});
  const Scratch cache;
  std::string report;
  const FetchRequest request{"spd/LFAT5", cache.path(), server.url(),
                             [&](const std::string& line) { report = line; }};
  fetch_data(request);
  fetch_data(request);
  EXPECT_THAT(report, HasSubstr("already in"));
  EXPECT_EQ(server.requests(), 2);
  write_file(cache.path() / "spd/LFAT5.tar.gz", "damaged");
  fetch_data(request);
  EXPECT_THAT(report, HasSubstr("replaced the damaged"));
  EXPECT_EQ(load_problem({"spd/LFAT5"}, {.data = cache.path()}, 0).file,
            cache.path() / "spd/LFAT5.tar.gz");
}

TEST(Fetch, KeepsNothingOfAWrongOrPartialDownload) {
  const std::string whole = http_answer("200 OK", small_archive(16));
  const std::vector<std::pair<std::string, std::string>> cases{
      {whole.substr(0, whole.size() - 20), "with 20 bytes"},
      {whole, "holds another matrix than spd/LFAT5"},
      {http_answer("200 OK", small_archive(15)),
       "with 44 nonzeros, but should be 14 by 14 with 46"},
      {http_answer("200 OK", "<html>Log in</html>"), "line 1"},
      {http_answer("503 Busy", ""), "503"}};
  for (const auto& [answer, message] : cases) {
    const LoopbackServer server({{"/spd/LFAT5.tar.gz", answer}, {"/netlib/afiro.mps.gz", whole}});
    const Scratch cache;
    EXPECT_THAT(fetch_failure("spd/LFAT5", server, cache), HasSubstr(message));
    EXPECT_THAT(fetch_failure("netlib/afiro", server, cache), HasSubstr("wrong checksum"));
    EXPECT_TRUE(std::filesystem::is_empty(cache.path()));
  }
}

TEST(Fetch, AcceptsAProgramByItsChecksum) {
  REQUIRE_DATA();
  const std::string bytes = read_stored(data_folder() / "netlib/afiro.mps.gz").text;
  const LoopbackServer server({{"/netlib/afiro.mps.gz", http_answer("200 OK", bytes)}});
  const Scratch cache;
  fetch_data({"netlib/afiro", cache.path(), server.url()});
  EXPECT_EQ(read_stored(cache.path() / "netlib/afiro.mps.gz").text, bytes);
}

TEST(Fetch, GivesUpOnAServerThatHasNothing) {
  const LoopbackServer server({});
  const Scratch cache;
  EXPECT_THAT(fetch_failure("hb", server, cache),
              HasSubstr("10 of 10 files of hb were not fetched"));
  EXPECT_EQ(server.requests(), 3);
  EXPECT_THAT(refusal_by([&] {
                fetch_data({"netlb", cache.path(), server.url()});
              }),
              HasSubstr("did you mean \"netlib\""));
}

}  // namespace
}  // namespace sparsecube::test
