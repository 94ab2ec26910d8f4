#include "tools/sweep/host_memory.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "tests/support/paths.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube::test {
namespace {

double cap_of(const std::string& groups, const std::map<std::string, std::string>& files) {
  const Scratch root;
  write_file(root.path() / "proc/self/cgroup", groups);
  for (const auto& [path, text] : files) write_file(root.path() / "sys/fs/cgroup" / path, text);
  return control_group_bytes(root.path());
}

TEST(ControlGroups, TheLeastCapAboveAGroupCountsInVersionTwo) {
  EXPECT_EQ(cap_of("0::/a/b/c\n", {{"a/b/c/memory.max", "max\n"},
                                   {"a/b/memory.max", "4096\n"},
                                   {"a/memory.max", "8192\n"},
                                   {"other/memory.max", "1\n"}}),
            4096);
}

TEST(ControlGroups, OnlyTheMemoryControllerCountsInVersionOne) {
  EXPECT_EQ(cap_of("5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/\n",
                   {{"memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712\n"},
                    {"memory/slurm/job_7/memory.limit_in_bytes", "2048\n"},
                    {"memory/other/memory.limit_in_bytes", "1\n"}}),
            2048);
  EXPECT_EQ(cap_of("3:cpu,memory:/a\n", {{"cpu,memory/a/memory.limit_in_bytes", "512\n"}}), 512);
}

TEST(ControlGroups, AContainerSeesItsOwnGroupAtTheTop) {
  EXPECT_EQ(cap_of("9:memory:/docker/1f\n", {{"memory/memory.limit_in_bytes", "1024\n"}}), 1024);
}

TEST(ControlGroups, ThereMayBeNoCap) {
  EXPECT_TRUE(std::isinf(cap_of("0::/a\nodd\n", {{"a/memory.max", "max\n"}})));
}

}  // namespace
}  // namespace sparsecube::test
