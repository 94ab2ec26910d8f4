#!/bin/bash
# The interior-point task, through the program.
set -euo pipefail
SPARSECUBE=$(realpath "$1/sparsecube") exec python3 -B tests/optimize/task.py
