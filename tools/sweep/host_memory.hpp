#pragma once

#include <filesystem>

namespace sparsecube {

/// This process's cap on memory under cgroup v1 or v2, or infinity. `root` holds proc/ and sys/.
double control_group_bytes(const std::filesystem::path& root);

/// The bytes that new work may use: what the system has available, within its control group's cap.
double available_host_bytes();

/// The most that one process can ever hold, which also heeds its own limit on address space.
double most_process_bytes();

}  // namespace sparsecube
