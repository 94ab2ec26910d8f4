#!/usr/bin/env bash
# The exported traces agree with results.json, and tracing changes no result.
set -euo pipefail
exec python3 tests/tools/report/check_exports.py "$1/sparsecube"
