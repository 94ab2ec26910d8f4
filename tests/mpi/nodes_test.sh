#!/bin/bash
# What Node and Multicomputer promise, on four ranks, through shared memory and through TCP.
# shellcheck source=tests/mpi/common.sh
source tests/mpi/common.sh
on_ranks 4 "$build/tests/mpi_nodes" --gtest_brief=1
transport=self,tcp on_ranks 4 "$build/tests/mpi_nodes" --gtest_brief=1
