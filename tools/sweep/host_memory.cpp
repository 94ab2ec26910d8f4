#include "tools/sweep/host_memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

namespace sparsecube {
namespace {

double installed_bytes() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::")) continue;
    // A batch system sets its cap on this group or on one above it.
    for (std::filesystem::path group = line.substr(3);; group = group.parent_path()) {
      double cap = 0;
      if (std::ifstream("/sys/fs/cgroup" + group.string() + "/memory.max") >> cap) {
        bytes = std::min(bytes, cap);
      }
      if (!group.has_relative_path()) break;
    }
  }
  return bytes;
}

}  // namespace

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
