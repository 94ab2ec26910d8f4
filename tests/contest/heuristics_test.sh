#!/bin/bash
# Users' heuristics and the leaderboard, through the program.
set -euo pipefail
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec python3 -B tests/contest/heuristics.py
