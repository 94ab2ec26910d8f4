#!/bin/bash
# The manual's recipe for Slurm waits for the job array, whether or not sbatch names a cluster.
set -euo pipefail
recipe=$(sed -n '/^array=.*sbatch/,/^```/p' docs/large-studies.md | sed '$d')
sbatch() { if [[ $1 == --parsable ]]; then echo "$answer"; else echo "$1"; fi; }
for answer in 4711 '4711;cluster'; do
  [[ $(eval "$recipe") == --dependency=afterany:4711 ]] || { echo "wrong after $answer" && exit 1; }
done
