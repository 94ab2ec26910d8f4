#!/bin/bash
# Users' heuristics and the leaderboard, through the program.
set -euo pipefail
SPARSECUBE=$(realpath "$1/sparsecube") exec python3 -B tests/contest/heuristics.py
