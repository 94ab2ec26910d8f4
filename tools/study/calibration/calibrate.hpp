#pragma once

#include <filesystem>
#include <string>

namespace sparsecube {

struct CalibrationRequest {
  std::string platform;
  std::filesystem::path out;  ///< empty for standard output
  std::filesystem::path data;
  int steps = 8;
  int jobs = 0;
};

/// Fits a platform's constants to the published rows that the platform itself names, and writes the
/// platform with the new values. Returns the exit status.
int calibrate(const CalibrationRequest& request);

}  // namespace sparsecube
