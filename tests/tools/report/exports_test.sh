#!/usr/bin/env bash
# The exported traces agree with results.json, and tracing changes no result.
set -euo pipefail
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec /usr/bin/python3 -B tests/tools/report/check_exports.py
