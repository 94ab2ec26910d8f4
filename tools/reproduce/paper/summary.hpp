#pragma once

#include "tools/records/study_result.hpp"
#include "tools/reproduce/paper/findings.hpp"

namespace sparsecube::reproduce {

/// All that is known of a paper once its runs are made.
struct Reproduction {
  const Paper& paper;
  const StudyResult& study;
  const std::vector<RunResult>& runs;  ///< with those that could not be made
  const std::vector<Finding>& findings;
  std::string command;  ///< that repeats it
};

/// Our figures against some of the published ones. A figure with a note is left out.
struct Errors {
  std::string title;
  std::vector<double> ratios;     ///< ours over the paper's
  std::vector<double> predicted;  ///< those of the rows to which no constant was fitted
  std::vector<double> of_speedups;
  std::string lowest, highest;  ///< the problems with the least and the greatest of `ratios`

  static void fields(auto& self, auto&& field) {
    field("title", self.title);
    field("ratios", self.ratios);
    field("predicted", self.predicted);
    field("of_speedups", self.of_speedups);
    field("lowest", self.lowest);
    field("highest", self.highest);
  }
};

/// What the front page and the terminal say of a paper.
struct Summary {
  std::string name, cited_as, title, machine, version;
  int runs = 0;
  int lacking = 0;                ///< the runs that failed or could not be made
  int left_out = 0;               ///< those of them that the user did not ask for
  std::vector<std::string> gaps;  ///< a sentence for each reason
  std::vector<Errors> errors;
  std::vector<Finding> findings;

  static void fields(auto& self, auto&& field) {
    field("name", self.name);
    field("cited_as", self.cited_as);
    field("title", self.title);
    field("machine", self.machine);
    field("version", self.version);
    field("runs", self.runs);
    field("lacking", self.lacking);
    field("left_out", self.left_out);
    field("gaps", self.gaps);
    field("errors", self.errors);
    field("findings", self.findings);
  }
};

Summary summary_of(const Reproduction& made);

/// The `error` of a run that has more nodes than the user asked for.
std::string left_out_reason(int most_nodes);

/// Its name in the paper, or else without its data set.
std::string problem_name(const RunResult& run);

/// A quantile of the sizes of the ratios' errors, or NaN if there are none.
double error_size(const std::vector<double>& ratios, double share = 0.5);
int large_misses(const std::vector<double>& ratios);

/// Such as "4 hold, 1 does not".
std::string tally(const std::vector<Finding>& findings);

/// The texts of findings.json and summary.json. A text that is no summary gives nothing.
std::string findings_json(const std::vector<Finding>& findings);
std::string summary_json(const Summary& summary);
std::optional<Summary> summary_from(std::string_view text);

}  // namespace sparsecube::reproduce
