#!/bin/bash
# Every task on four ranks over loopback passes its check and sends the simulation's messages.
# shellcheck source=tests/mpi/common.sh
source tests/mpi/common.sh
"$build/sparsecube" run tests/mpi/tasks.json --jobs 1 --no-report --out "$scratch/simulated"
transport=self,tcp on_ranks 4 "$build/sparsecube-mpi" run tests/mpi/tasks.json --no-report --out "$scratch/measured"
python3 tests/mpi/compare.py "$scratch/simulated/results.json" "$scratch/measured/results.json"
