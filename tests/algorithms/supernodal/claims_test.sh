#!/bin/bash
# Holds docs/supernodes.md to the gains that it states, in simulated time.
# shellcheck source=tests/support/needs_data.sh
source tests/support/needs_data.sh

# Fails unless the figure measured, $3, is the one stated, $2, to within 1%.
expect() {
  jq -en --argjson stated "$2" --argjson measured "$3" '$measured / $stated - 1 | fabs < 0.01' ||
    { echo "docs/supernodes.md gives $2 for $1, but it is $3" && exit 1; }
}
means() { grep -i 'geometric mean[* |]*[0-9]' | grep -oE '[0-9]+\.[0-9]+'; }

mapfile -t stated < <(means <docs/supernodes.md)
mapfile -t measured < <(tools/bench/best_known.py "$1/sparsecube" | means)
expect "the best stages' gain" "${stated[0]}" "${measured[0]}"
expect "that gain with dense priced as indexed" "${stated[1]}" "${measured[1]}"
expect "that gain with no block method" "${stated[2]}" "${measured[2]}"

jq '.nodes = 256 | .cases[0].factor = "fan-in" | .cases[1].factor = "multifrontal"' \
  scenarios/factorizations.json >"$out/two.json"
"$1/sparsecube" run "$out/two.json" --out "$out/study" --jobs 1 --no-report --quiet
expect "multifrontal's gain over fan-in on 256 nodes" \
  "$(grep -oP 'multifrontal. is \K[0-9.]+(?= times as fast)' docs/supernodes.md)" \
  "$(jq '.runs | map(.phases | .factor.time + .redistribute.time) | .[0] / .[1]' \
    "$out/study/results.json")"
