#!/bin/bash
# Holds the two scenarios of docs/supernodes.md to their claims, in simulated time.
# shellcheck source=tests/support/needs_data.sh
source tests/support/needs_data.sh

tools/bench/best_known.py "$1/sparsecube" --at-least 1.4

jq '.nodes = 256 | .cases[0].factor = "fan-in" | .cases[1].factor = "multifrontal"' \
  scenarios/factorizations.json >"$out/two.json"
"$1/sparsecube" run "$out/two.json" --out "$out/study" --jobs 1 --no-report --quiet
jq -e '.runs | map({(.settings.factor | .name? // .): (.phases | .factor.time + .redistribute.time)})
  | add | ."fan-in" >= 2 * .multifrontal' "$out/study/results.json" ||
  { echo "multifrontal is not twice as fast as fan-in on 256 nodes" && exit 1; }
