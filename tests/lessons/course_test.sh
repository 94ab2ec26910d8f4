#!/usr/bin/env bash
# Writes the course, which checks every claim of its lessons, and small courses with mistakes.
set -euo pipefail
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec python3 -B tests/lessons/course.py
