#!/bin/bash
# Every seed, and every input that fuzzing has found a fault with, is read or cleanly refused.
set -euo pipefail
shopt -s nullglob
while read -r target program seeds; do
  # shellcheck disable=SC2086  # the seeds are patterns
  FUZZ_TARGET=$target "$1/tests/replay_$program" "tests/fuzz/corpus/$target"/* $seeds
done < <(grep -v '^#' tests/fuzz/targets.txt)
