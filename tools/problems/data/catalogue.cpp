#include "tools/problems/data/catalogue.hpp"

#include <vector>

#include "tools/problems/data_sets.hpp"
#include "tools/problems/text/lines.hpp"

namespace sparsecube {
namespace {

constexpr const char* catalogue_text =
#include "tools/problems/data/catalogue.inc"
    ;

std::vector<CatalogueEntry> parse_catalogue(const Source& source) {
  std::vector<CatalogueEntry> entries;
  Words group;
  for (Lines lines(source); lines.next_content("#");) {
    const Words words(lines.text());
    if (words[0] == "@") {
      group = words;
      continue;
    }
    const ProblemSize size{lines.whole(words[1], "rows"), lines.whole(words[2], "columns"),
                           lines.whole(words[3], "nonzeros")};
    entries.push_back({group[1], words[0], group[3], group[2], size, words[4]});
  }
  return entries;
}

}  // namespace

std::span<const CatalogueEntry> catalogue() {
  static const Source source{"the catalogue", catalogue_text};
  static const std::vector<CatalogueEntry> entries = parse_catalogue(source);
  return entries;
}

std::vector<DataSet> data_sets() {
  std::vector<DataSet> sets{{"netlib", "NETLIB's linear programs"},
                            {"infeas", "NETLIB's infeasible linear programs"},
                            {"kennington", "the ken, pds and cre programs of Kennington"},
                            {"qp", "convex quadratic programs from Maros and Meszaros"},
                            {"hard", "badly conditioned programs, most of them quadratic"},
                            {"hb", "the Harwell-Boeing patterns of Zmijewski's thesis"},
                            {"spd", "positive definite matrices up to order 50,000"},
                            {"patterns", "more symmetric patterns of structures and meshes"}};
  for (DataSet& set : sets) {
    for (const CatalogueEntry& entry : catalogue()) set.problems += entry.set == set.name ? 1 : 0;
  }
  return sets;
}

}  // namespace sparsecube
