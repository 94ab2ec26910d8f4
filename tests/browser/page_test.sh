#!/usr/bin/env bash
# Opens real reports in headless Chromium.
set -euo pipefail
for program in chromium node npm; do
  command -v "$program" >/dev/null && continue
  echo "$program is missing"
  [[ -n ${CI:-} ]] && exit 1
  exit 77
done
tools/install-js
SPARSECUBE=$1/sparsecube exec node tests/browser/page.test.js
