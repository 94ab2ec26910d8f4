#include "tools/report/print/print.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "tools/common/characters.hpp"
#include "tools/results/text_table.hpp"

namespace sparsecube::report {
namespace {

TEST(PrintedTables, KeepDigitsInCsvAndTextAsText) {
  const Table table{
      .columns = {{"Name"}, {"Ours", Format::number, "Time"}, {"Off", Format::percent}},
      .rows = {{"=a_b, 5%", 1.23456789, -0.5}, {"<i>", missing, 0.25}},
      .marked = {{0, 1}}};
  EXPECT_EQ(table_csv(table),
            "Name,\"Time, Ours\",Off (%)\n\"'=a_b, 5%\",1.23456789,-50\n<i>,,25\n");
  EXPECT_THAT(table_latex(table), testing::HasSubstr(R"(=a\_b, 5\% & \textbf{1.235} & $-$50.0\%)"));
  EXPECT_THAT(table_html(table), testing::HasSubstr("<td>&lt;i&gt;</td>"));
}

TEST(TerminalTables, FitAndLoseNoFigureWhateverTheirShape) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const unsigned keys = random() % 12, parts = random() % 4, columns = 1 + random() % 14;
    const unsigned rows = 1 + random() % 4, longest = 1 + random() % 150;
    TextTable table;
    std::vector<std::string> figures;
    for (unsigned row = 0; row < rows; ++row) {
      table.start_row();
      table.put_figure("run", std::to_string(row));
      for (unsigned key = 0; key < keys; ++key) {
        std::string words;
        for (auto k = random() % longest; k > 0; --k) words += random() % 20 == 0 ? " " : "ç";
        table.put_text(fmt::format("key {}", key), words);
      }
      for (unsigned k = 0; k < parts * columns; ++k) {
        table.start_part(std::to_string(k / columns));
        figures.push_back(fmt::format("{}.5", 1000 + figures.size()));
        table.put_figure(fmt::format("a figure {:02}", k), figures.back());
      }
    }
    const std::string all = table.text();
    for (std::size_t from = 0, to = 0; from < all.size(); from = to + 1) {
      to = all.find('\n', from);
      ASSERT_LE(characters_of(all.substr(from, to - from)).size(), terminal_width) << all;
    }
    for (const std::string& figure : figures) ASSERT_THAT(all, testing::HasSubstr(figure));
  }
}

}  // namespace
}  // namespace sparsecube::report
