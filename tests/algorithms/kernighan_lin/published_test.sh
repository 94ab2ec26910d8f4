#!/bin/bash
# Runs Zmijewski's Tables 2.3, 2.4, 2.5 and 5.1, and holds them to the published figures.
# shellcheck source=tests/support/needs_data.sh
source tests/support/needs_data.sh
"$1/sparsecube" run scenarios/papers/zmijewski-1987/table-{2.3,2.4,2.5,5.1}.json \
  --out "$out/study" --jobs 1 --no-report --quiet

# expect CLAIM FILTER: the filter gives a list of verdicts, of which none may be false.
expect() {
  jq -e '
    def table(t): [.runs[] | select(.scenario.name == "table-" + t)];
    def by_problem(t): table(t) | group_by(.settings.problem)[]
      | map({(.settings.published.algorithm): .phases}) | add;
    def errors(t): [table(t)[].published[]? | select(.quantity | endswith("hops") | not)]
      | group_by([.algorithm, .quantity])[] | {algorithm: .[0].algorithm, sizes: map(.error | fabs)};
    def median: sort | .[length / 2 | floor];
    ['"$2"'] | length > 0 and all' "$out/study/results.json" >/dev/null ||
    { echo "not so: $1" && exit 1; }
}

expect "seq-wrap's messages and operations are exact" \
  'errors("2.3"), errors("2.4") | select(.algorithm == "seq-wrap") | .sizes[] == 0'
expect "messages, operations and factorization times are within 15% at the median" \
  'errors("2.3"), errors("2.4"), errors("2.5") | .sizes | median <= 0.15'
expect "solve times are within 30% at the median" 'errors("5.1") | .sizes | median <= 0.3'
expect "wide sends fewer messages than narrow, and narrow fewer than seq-wrap" \
  'by_problem("2.3") | map_values(.factor.messages) | 0 < .wide, .wide < .narrow, .narrow < ."seq-wrap"'
expect "the separator backward solver is three times as fast as bcbs" \
  'by_problem("5.1") | .bcbs.backward.time >= 3 * .separator.backward.time'
