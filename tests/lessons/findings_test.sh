#!/usr/bin/env bash
# Runs the commands of every lesson, and asserts the finding that it states.
set -euo pipefail
exec python3 tests/lessons/findings.py "$1/sparsecube"
