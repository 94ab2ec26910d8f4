#include "tools/problems/files.hpp"

#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>

#include "tests/support/paths.hpp"
#include "tests/tools/problems/packing.hpp"
#include "tests/tools/problems/reading.hpp"

namespace sparsecube::test {
namespace {

using testing::HasSubstr;

std::string text_of(const std::string& bytes) {
  const Scratch folder;
  return read_text(folder.write("mon été.txt", bytes));
}

std::string text_refusal(const std::string& bytes) {
  return refusal_by([&] { text_of(bytes); });
}

template <class Unit>
std::string as_bytes(const Unit* units, bool big_endian) {
  std::string bytes;
  for (; *units != 0; ++units) {
    for (std::size_t k = 0; k < sizeof(Unit); ++k) {
      bytes += static_cast<char>(*units >> 8 * (big_endian ? sizeof(Unit) - 1 - k : k));
    }
  }
  return bytes;
}

TEST(Text, EveryEncodingAndLineEndGivesTheSameText) {
  const std::string clean = "aé\n\n€\U0001D400\n";
  for (const bool big_endian : {false, true}) {
    EXPECT_EQ(text_of(as_bytes(u"\uFEFFaé\r\n\r\n€\U0001D400\r\n", big_endian)), clean);
    EXPECT_EQ(text_of(as_bytes(u"aé\n\n€\U0001D400\n", big_endian)), clean);
    EXPECT_EQ(text_of(as_bytes(U"\uFEFFaé\n\n€\U0001D400\n", big_endian)), clean);
  }
  EXPECT_EQ(text_of("\uFEFF" + clean + "\x1A"), clean);
  for (const char* end : {"\r", "\r\n", "\r\r\n"}) {
    EXPECT_EQ(text_of(replaced(clean, "\n", end)), clean);
  }
}

TEST(Text, ACodePageIsGuessedOnlyWhereItCannotChangeANumber) {
  EXPECT_THAT(text_refusal("a\ncaf\xE9\n"),
              HasSubstr("line 2: the text is in an unknown encoding"));
  EXPECT_EQ(problem_text({"in", "caf\xE9\xA0x"}).text, "café x");
  EXPECT_THAT(text_refusal(std::string("abc\n\0", 5)), HasSubstr("line 2: this is binary data"));
  EXPECT_THAT(text_refusal("\xFF\xFE\x61"), HasSubstr("damaged Unicode"));
}

TEST(Packing, EveryCompressionIsUndoneAndChecked) {
  for (const char* filter : {"gzip", "bzip2", "xz"}) {
    const std::string bytes = compressed(filter, "some text\n");
    EXPECT_EQ(text_of(bytes), "some text\n") << filter;
    EXPECT_EQ(text_of(bytes + bytes), "some text\nsome text\n") << filter;
    EXPECT_THAT(text_refusal(bytes.substr(0, bytes.size() - 5)), HasSubstr("damaged or cut short"));
  }
  std::string flipped = compressed("gzip", "some text\n");
  flipped[flipped.size() - 6] ^= 1;
  EXPECT_THAT(text_refusal(flipped), HasSubstr("incorrect data check"));
}

TEST(Packing, AnArchiveGivesItsOneProblem) {
  EXPECT_EQ(
      text_of(packed("ustar", "gzip", {{"m/m_b.mtx", "b"}, {"m/m.mtx", "A"}, {"m/m.txt", ""}})),
      "A");
  EXPECT_EQ(text_of(packed("ustar", "xz", {{"README", "r"}, {"._a.mps", ""}, {"a.mps", "A"}})),
            "A");
  EXPECT_THAT(text_refusal(packed("ustar", "gzip", {{"a.mtx", "A"}, {"b.mtx", "B"}})),
              HasSubstr("does not hold exactly one problem"));
}

TEST(Limits, BombsAreRefusedUnlessTheLimitIsRaised) {
  const std::string million = compressed("gzip", std::string(1'000'000, ' '));
  const std::string bomb = replaced(std::string(17, 'x'), "x", million);
  EXPECT_THAT(text_refusal(bomb), HasSubstr("--limit expansion="));
  const TemporaryLimit expansion("expansion", 2000);
  EXPECT_EQ(unpack({"in", bomb}).text.size(), 17'000'000);
  const TemporaryLimit expanded("expanded_bytes", 1000);
  EXPECT_THAT(text_refusal(million), HasSubstr("--limit expanded_bytes="));
  const TemporaryLimit stored("file_bytes", 3);
  EXPECT_THAT(text_refusal("four"), HasSubstr("is 4, over the limit of 3"));
}

TEST(Limits, OnlyKnownNamesAndSoundValuesAreSet) {
  EXPECT_THAT(refusal_by([] { set_limit("ordre=5"); }), HasSubstr("did you mean \"order\""));
  for (const char* assignment :
       {"order", "order=", "order=0", "order=1.5", "order=3e9", "runs=9x"}) {
    EXPECT_THROW(set_limit(assignment), InputError) << assignment;
  }
  const TemporaryLimit fill("fill", 1);
  set_limit("fill=2e10");
  EXPECT_EQ(limit("fill"), 20'000'000'000);
}

TEST(Files, OnlyOrdinaryFilesAreReadOrReplaced) {
  const Scratch folder;
  const auto pipe = folder.path() / "pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  EXPECT_THAT(refusal_by([&] { read_text(pipe); }), HasSubstr("a pipe or device"));
  EXPECT_THAT(refusal_by([&] { write_file(pipe, "x"); }), HasSubstr("a pipe or device"));
  EXPECT_THAT(refusal_by([&] { read_text(folder.path()); }), HasSubstr("Is a directory"));
  EXPECT_THAT(refusal_by([&] { read_text(folder.path() / "x"); }), HasSubstr("No such file"));
}

TEST(Files, AChecksumIsTakenOfAFileOfAnySize) {
  const Scratch folder;
  const TemporaryLimit stored("file_bytes", 3);
  EXPECT_EQ(file_sha256(folder.write("a", std::string(1'000'000, 'a'))),
            "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
}

TEST(Files, AFailedWriteLeavesTheOldFileAndNothingElse) {
  const Scratch folder;
  const auto path = folder.path() / "new" / "a.txt";
  write_file(path, "abc");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{4, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const std::string message = refusal_by([&] { write_file(path, "too long"); });
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_THAT(message, HasSubstr("a.txt: File too large"));
  EXPECT_EQ(file_sha256(path), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}), 1);
}

}  // namespace
}  // namespace sparsecube::test
