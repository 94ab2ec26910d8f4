#!/bin/bash
# Users' schedulers, the exports of the graph, and the schedulers' leaderboard, through the program.
set -euo pipefail
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec python3 -B tests/contest/schedulers.py
