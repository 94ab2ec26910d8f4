#!/usr/bin/env bash
# Runs the commands of every lesson, and asserts the finding that it states.
set -euo pipefail
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec python3 -B tests/lessons/findings.py
