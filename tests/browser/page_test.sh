#!/usr/bin/env bash
# Opens real pages in headless Chromium. A second argument names other tests than the reports'.
set -euo pipefail
for program in chromium node npm; do
  command -v "$program" >/dev/null && continue
  echo "$program is missing"
  [[ -n ${CI:-} ]] && exit 1
  exit 77
done
tools/install-js
SPARSECUBE=$1/sparsecube exec node "tests/browser/${2:-page}.test.js"
