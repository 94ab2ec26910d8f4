#include "tools/scenario/platform_key.hpp"

#include <algorithm>

#include "tools/common/resources.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube {
namespace {

std::vector<OptionSpec> platform_options() {
  constexpr double least = 1e-9;
  constexpr double most = 1e9;
  constexpr double most_noise = 10;
  return {
      {"speed_scale", OptionType::number, "Makes the processors this many times as fast", 1.0,
       least, most},
      {"latency_scale", OptionType::number,
       "Multiplies the costs of a message that don't grow with its size", 1.0, 0, most},
      {"bandwidth_scale", OptionType::number, "Divides the costs of a message that do", 1.0, least,
       most},
      {"dimension", OptionType::integer, "Gives the machine 2 to this power nodes", {}, 0, 24},
      {"speed_spread", OptionType::number, "The fastest node's speed over the slowest's", 1.0, 1,
       most},
      {"noise", OptionType::number,
       "The standard deviation of a random factor on each stretch of work", 0.0, 0, most_noise},
  };
}

std::vector<Alternative> shipped_platforms() {
  std::vector<Alternative> all;
  for (const std::string& name : shipped_names("platforms", ".xml")) {
    const std::filesystem::path file = platform_file(name, {});
    all.push_back({name, sim::Platform(read_text(file), file).note("summary"), platform_options()});
  }
  return all;
}

}  // namespace

Key platform_key() {
  return {.spec = {"platform", OptionType::text, "The machine: a shipped one, or an XML file",
                   std::string("ipsc2")},
          .alternatives =
              [] {
                static const std::vector<Alternative> shipped = shipped_platforms();
                return shipped;
              },
          .file_options = platform_options};
}

std::filesystem::path platform_file(const std::string& name, const std::filesystem::path& base) {
  const std::vector<std::string> shipped = shipped_names("platforms", ".xml");
  if (std::ranges::count(shipped, name) > 0) {
    return resource_folder() / "platforms" / (name + ".xml");
  }
  std::error_code absent;
  if (std::filesystem::exists(base / name, absent)) return base / name;
  throw InputError("unknown platform \"" + name + "\", and there is no file " +
                   (base / name).string() + "; " + suggest(name, shipped));
}

sim::PlatformChanges platform_changes(const Options& options) {
  sim::PlatformChanges changes{options.number("speed_scale"), options.number("latency_scale"),
                               options.number("bandwidth_scale")};
  if (options.has("dimension")) changes.dimension = static_cast<int>(options.integer("dimension"));
  changes.speed_spread = options.number("speed_spread");
  changes.noise = options.number("noise");
  return changes;
}

}  // namespace sparsecube
