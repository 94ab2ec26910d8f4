#pragma once

#include "tools/reproduce/paper/summary.hpp"
#include "tools/sweep/sweep.hpp"

/// Makes the runs of papers, and writes their pages. It neither prints nor handles signals.
namespace sparsecube::reproduce {

struct Request {
  std::filesystem::path out = "results/papers";
  std::filesystem::path data;  ///< is searched first and gets the downloads; may be empty
  std::string mirror;
  bool offline = false;
  int most_nodes = 0;  ///< the runs on more are left out; zero for no limit
  SweepOptions sweep;

  std::function<void(const std::string& line)> tell = [](const std::string&) {};
  /// Gets the share of all the work that is done, and a few words with the time left.
  std::function<void(double, const std::string&)> on_progress = [](double, const std::string&) {};
  /// Is called once a paper's page is written.
  std::function<void(const Summary&)> on_paper = [](const Summary&) {};
};

/// Takes the quickest paper first, and keeps the runs that are finished in the folder. Returns
/// false if it was asked to stop, and then the pages show what there is. Throws InputError.
bool reproduce_papers(std::vector<Paper> papers, const Request& request);

}  // namespace sparsecube::reproduce
