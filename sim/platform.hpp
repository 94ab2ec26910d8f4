#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/machine.hpp"
#include "sim/units.hpp"

namespace sparsecube::sim {

/// A scenario's changes to a platform.
struct PlatformChanges {
  double speed_scale = 1;      ///< divides the prices of work
  double latency_scale = 1;    ///< multiplies all costs of a message that don't grow with its size
  double bandwidth_scale = 1;  ///< divides all that do
  std::optional<int> dimension;
};

/// A constant that calibration may set, and the range in which it is physically plausible.
struct FittedConstant {
  std::string name;
  Unit unit = Unit::seconds;
  double value = 0;
  double least = 0;
  double most = 0;
};

struct SimGridPlatform {
  std::string xml;
  std::vector<std::string> hosts;
};

/// A SimGrid platform file with one <cluster>, whose <prop> entries hold the machine's constants.
class Platform {
 public:
  /// Throws InputError, naming `file` and the line, for all that SimGrid or we could not use.
  Platform(std::string text, std::string file, const PlatformChanges& changes = {});

  const Machine& machine() const { return machine_; }
  /// The constants in force, by their names in the file, in seconds and bytes.
  std::map<std::string, double> constants() const;
  /// A property that is no constant: "summary", "fit.rows" or "fit.scenarios". Empty if absent.
  std::string note(const std::string& name) const;

  const std::vector<FittedConstant>& fitted_constants() const { return fitted_; }
  /// The file's text, with new values for some of the constants that it sets.
  std::string text_with(const std::map<std::string, double>& values) const;

  /// The smallest part of the machine that holds `nodes` nodes and their routes.
  SimGridPlatform for_simgrid(int nodes) const;

 private:
  friend class PlatformReader;
  void apply(const PlatformChanges& changes);

  std::string text_;
  std::string file_;
  Machine machine_;
  std::map<std::string, std::string> notes_;
  std::vector<FittedConstant> fitted_;
  /// Where each constant's value stands in the text: its offset and length.
  std::map<std::string, std::pair<std::size_t, std::size_t>> places_;
  std::vector<int> torus_;  ///< its sides; empty for a flat cluster
  std::string sharing_;
  std::optional<double> bus_bandwidth_;
  double bus_latency_ = 0;
  std::string bus_sharing_;
  double link_latency_ = 0;
};

}  // namespace sparsecube::sim
