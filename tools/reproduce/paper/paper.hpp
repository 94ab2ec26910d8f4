#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tools/common/csv.hpp"
#include "tools/common/named.hpp"

/// What a paper's folder says about it, in paper.jsonc and findings.jsonc. docs/reproduce.md
/// describes the two files.
namespace sparsecube::reproduce {

/// For each key, the values of which a run must have one. A key is "scenario", or a setting such
/// as "nodes" or "mapping.balance".
using Selection = Named<std::vector<std::string>>;

/// Figures from the paper that belong to no one run, such as the sizes of its problems.
struct PrintedFigures {
  std::vector<CsvRow> rows;
  Named<std::string> by;  ///< the columns that tell the rows apart, each with its key
};

/// How to get one number from the runs, and the paper's that goes with it.
struct Measure {
  Selection with;
  std::string of;            ///< for `figure_of`; empty if only the paper has the number
  std::string as = "value";  ///< or "speedup", "efficiency" or "loss", which is 1 - efficiency
  std::string pick;          ///< "least" or "greatest", where several runs are selected
  std::string printed;       ///< a column of the printed figures
  double times = 1;
  std::shared_ptr<const Measure> over;
};

struct TableLayout {
  struct Line {
    std::string title;
    int decimals = -1;
    std::vector<Measure> cells;  ///< one for each column
  };
  struct Column {
    std::string title;
    int decimals = -1;
  };
  Named<std::string> rows;  ///< the keys that tell them apart, each with its heading
  std::vector<Line> lines;  ///< of each row
  std::vector<Column> columns;
  bool beneath = false;  ///< the paper's figures stand under ours, not beside them
};

struct ChartLayout {
  std::string x;  ///< a key; without one the series are stacked as bars
  std::vector<std::string> bars;
  std::string panels;  ///< a key, or empty
  std::string x_label, y_label;
  bool log = false;    ///< both axes
  bool ideal = false;  ///< draw the line y = x
  Named<Measure> series;
};

/// A table or figure of the paper. If it has no table, chart or trace, we cannot regenerate it.
struct Exhibit {
  std::string name, caption, note;
  Selection with;
  std::optional<TableLayout> table;
  std::optional<ChartLayout> chart;
  std::string trace;  ///< the phase to draw
};

/// Why our figures are far off in some runs. It is shown only where they are.
struct Cause {
  Selection with;
  std::string of;  ///< empty for any quantity
  std::string text;
};

/// A statistic of the runs, and the bounds within which a claim needs it.
struct Test {
  std::string says;
  Selection with;
  std::vector<std::string> each;  ///< the keys that tell its cases apart
  Measure measure;
  std::optional<Measure> against;  ///< makes the statistic a rank correlation
  std::string take = "median";     ///< or "mean", "least" or "greatest"
  std::optional<double> above, below;
};

struct Claim {
  std::string text, where;
  std::vector<Test> tests;  ///< all must pass
  int uncertainty = 0;      ///< the plausible machines that its runs get if the verdict is close
};

/// Published figures whose errors are summed up together.
struct Comparison {
  std::string title;
  Selection with;
  std::string of;  ///< empty for any quantity
};

struct PaperScenario {
  std::string name;
  double seconds = 0;            ///< a guess at its time on one core of the host
  std::vector<std::string> set;  ///< as after --set
  bool only_published = false;   ///< leave out the runs that no published row belongs to
};

struct Paper {
  std::string name;
  std::string given_as;  ///< on a command line
  std::filesystem::path folder;
  std::string cited_as, title, machine, summary;
  std::vector<PaperScenario> scenarios;
  std::vector<Comparison> comparisons;
  PrintedFigures printed;
  std::vector<Exhibit> exhibits;
  std::vector<Cause> causes;
  std::vector<Claim> claims;
  Named<std::string> checksums;  ///< of the files that all this was read from
};

std::vector<std::string> shipped_papers();

/// `name` is a shipped paper, the start of just one's name, or a folder. Throws InputError.
Paper read_paper(const std::string& name);

}  // namespace sparsecube::reproduce
