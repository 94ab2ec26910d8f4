#pragma once

#include "tools/reproduce/paper/readings.hpp"

namespace sparsecube::reproduce {

/// A paper's claim, as the runs judge it.
struct Finding {
  std::string claim, where;
  std::optional<bool> holds;  ///< empty if a run that it needs is lacking
  std::string evidence;
  bool close = false;  ///< a slightly different machine might give the other verdict

  static void fields(auto& self, auto&& field) {
    field("claim", self.claim);
    field("where", self.where);
    field("holds", self.holds);
    field("evidence", self.evidence);
    field("close", self.close);
  }
};

Finding judge(const Claim& claim, const Readings& readings);

/// Whether the claim is judged by a run with these facts.
bool reads(const Claim& claim, const Facts& facts);

/// With three significant digits, or more if it takes more to tell it from one of the bounds.
std::string figure_text(double value, const std::vector<double>& bounds = {});

}  // namespace sparsecube::reproduce
