#include "tools/sweep/host_memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

namespace sparsecube {
namespace {

/// A batch system sets its cap on a group or on one above it. A container sees only the top.
double least_cap(const std::filesystem::path& top, std::filesystem::path group, const char* file) {
  double bytes = std::numeric_limits<double>::infinity();
  for (group = group.relative_path();; group = group.parent_path()) {
    if (double cap = 0; std::ifstream(top / group / file) >> cap) bytes = std::min(bytes, cap);
    if (group.empty()) return bytes;
  }
}

double installed_bytes() {
  const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  return std::min(bytes, control_group_bytes("/"));
}

}  // namespace

double control_group_bytes(const std::filesystem::path& root) {
  const std::filesystem::path mounts = root / "sys/fs/cgroup";
  double bytes = std::numeric_limits<double>::infinity();
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is NUMBER:CONTROLLERS:GROUP. Version 2 lists no controllers.
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    if (controllers.empty()) {
      bytes = std::min(bytes, least_cap(mounts, group, "memory.max"));
    } else if (("," + controllers + ",").find(",memory,") != std::string::npos) {
      bytes = std::min(bytes, least_cap(mounts / controllers, group, "memory.limit_in_bytes"));
    }
  }
  return bytes;
}

double available_host_bytes() {
  std::ifstream table("/proc/meminfo");
  double kilobytes = 0;
  for (std::string word; table >> word;) {
    if (word == "MemAvailable:" && table >> kilobytes) {
      return std::min(1024 * kilobytes, installed_bytes());
    }
  }
  return installed_bytes();
}

double most_process_bytes() {
  rlimit cap{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &cap);
  return std::min(installed_bytes(), static_cast<double>(cap.rlim_cur));
}

}  // namespace sparsecube
