#pragma once

#include <filesystem>
#include <string>

#include "tools/sweep/sweep.hpp"

namespace sparsecube {

struct CalibrationRequest {
  std::string platform;
  std::filesystem::path out;  ///< empty to write nothing
  std::filesystem::path data;
  int steps = 8;
  SweepOptions sweep;
  /// Gets lines that say how the fit goes.
  std::function<void(const std::string&)> tell = [](const std::string&) {};
};

/// Fits a platform's constants to the published rows that the platform itself names, and returns
/// the text of the platform with the new values.
std::string fit_platform(const CalibrationRequest& request);

}  // namespace sparsecube
