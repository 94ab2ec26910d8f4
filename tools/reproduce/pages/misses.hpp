#pragma once

#include <set>
#include <tuple>

#include "tools/reproduce/paper/readings.hpp"

namespace sparsecube::reproduce {

/// Collects the figures of one table or chart, to say how far off they are and why.
class Misses {
 public:
  /// `place` is for the reader, as in "bnl2, time, 16".
  void add(const Reading& reading, const Measure& measure, std::string place);

  std::string sentences(const std::vector<Cause>& causes) const;

 private:
  struct Miss {
    Reading reading;
    std::string quantity, place;
  };
  std::set<std::tuple<const RunResult*, std::string, bool>> seen_;
  std::vector<double> ratios_;
  std::vector<Miss> misses_;
  Named<int> cautions_;  ///< how many of the paper's figures each applies to
};

}  // namespace sparsecube::reproduce
