#pragma once

#include <map>
#include <memory>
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
  double speed_spread = 1;  ///< the speeds of a run's nodes fall geometrically to its inverse
  double noise = 0;         ///< see Machine::pace
};

/// A constant that calibration may set, and the range in which it is physically plausible.
struct FittedConstant {
  std::string name;
  Unit unit = Unit::seconds;
  double value = 0;
  double least = 0;
  double most = 0;
};

/// How far a constant may be from its value in the file, as the least and the greatest factor.
struct ConstantRange {
  std::string name;
  Unit unit = Unit::seconds;
  double least = 1;
  double most = 1;
};

struct SimGridPlatform {
  std::string xml;
  std::vector<std::string> hosts;  ///< of each node, and then of those that may route for them
  /// The clusters whose links are FATPIPE, which SimGrid would read as SHARED.
  std::vector<std::string> unshared_clusters;
  double precision = 1e-9;  ///< SimGrid takes events as simultaneous within these seconds
};

struct PlatformFile;

/// A SimGrid platform file, whose <prop> entries hold the machine's constants. Each core is a node,
/// in the natural order of the hosts' names.
class Platform {
 public:
  /// Throws InputError, naming `file` and the line, for a mistake or for what we don't model.
  /// Mistakes in the routes are left to SimGrid: see require_routes.
  Platform(std::string text, std::string file, const PlatformChanges& changes = {});

  /// The whole machine, without `speed_spread`, which depends on a run.
  const Machine& machine() const;
  /// Whether `dimension` applies.
  bool is_resizable() const;
  /// The machine as a run on its first `nodes` nodes finds it.
  Machine machine_for(int nodes, Count seed) const;
  /// The constants in force, by their names in the file, in seconds and bytes.
  std::map<std::string, double> constants() const;
  /// A property that is no constant: "summary", "fit.rows" or "fit.scenarios". Empty if absent.
  std::string note(const std::string& name) const;
  /// What the file says in vain, where its writer may have expected an effect.
  const std::vector<std::string>& warnings() const;

  const std::vector<FittedConstant>& fitted_constants() const;
  /// The file's text, with new values for some of the constants that it sets.
  std::string text_with(const std::map<std::string, double>& values) const;

  const std::vector<ConstantRange>& ranges() const;
  /// The same platform with some of the constants that have ranges multiplied by factors. Those
  /// that are written as multiples of them follow.
  Platform varied(const std::map<std::string, double>& factors) const;

  /// What SimGrid loads for a run on `nodes` nodes. Of a cube or a bus, only the part in use.
  SimGridPlatform for_simgrid(int nodes) const;

  /// For sim/ alone.
  const PlatformFile& file() const { return *file_; }

 private:
  std::shared_ptr<const PlatformFile> file_;
};

}  // namespace sparsecube::sim
