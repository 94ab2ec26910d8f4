#!/bin/bash
# Each file in cases/ gives the result in cases/expected.csv, from the command line to results.json.
# So does each file in the data's mps-corners/, where that folder is present.
set -euo pipefail
sparsecube=$1/sparsecube
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0
nodes=2

# What must be said, for each case that has a message in expected.csv.
declare -A says=(
  [negative-upper-bound.mps]='lower bound became minus infinity'
  [two-rhs-sets.mps]='first set.*winter.*summer'
  [repeated-coefficient.mps]='line 7: .*hours.*need'
  [not-a-model.mps]='not-a-model.mps, line 1:'
  [nan-entry.mtx]='nan-entry.mtx, line 4:'
  [unsymmetric.mtx]='not symmetric: entry \(1,2\)'
  [indefinite.mtx]='not positive definite.*column [12]'
  [cut-short.mtx]='5 entries were promised and 2 found'
  [rank-one-q-8-digits.qps]='not convex, but by no more than the rounding'
  [column-only-in-bounds.mps]='line 11: the column "spare" is not in COLUMNS'
  [pulp-maximize.mps]='line 1: the objective is maximized'
  [one-sided-roundoff.mtx]='symmetric only to within the rounding'
  [glpk.lp]="constant 5 in GLPK's comment"
  [coin-exmip1.mps]='relaxed'
  [cuopt-var-bounds.mps]='first set.*bounds1'
)

holds() { jq -e ".runs[0] | $1" "$scratch/out/results.json" >/dev/null; }

gives() {
  local file=$1 expected=$2 task=interior-point code=0
  [[ $expected != order* && $file != *.mtx ]] || task=cholesky
  rm -rf "$scratch/out"
  "$sparsecube" run --set "problem=$file" --set "task=$task" --set "nodes=$nodes" --no-report --quiet \
    --out "$scratch/out" >"$scratch/said" 2>&1 </dev/null || code=$?
  case $expected in
    refused) ((code == 2)) ;;
    singular) ((code == 1)) && holds '.error | contains("singular")' ;;
    "failed run") ((code == 1)) && holds '.status == "failed"' ;;
    solved) ((code == 0)) && holds '.check.passed and .problem.rows == 2 and .problem.nonzeros == 4' ;;
    order*) ((code == 0)) && holds ".check.passed and .problem.rows == ${expected#order }" ;;
    infeasible | unbounded) ((code == 0)) && holds ".solution.status == \"$expected\"" ;;
    optimum*) ((code == 0)) && holds "(${expected#optimum }) as \$best | .solution |
      .status == \"optimal\" and (.objective - \$best | fabs) < 1e-6 * (1 + (\$best | fabs))" ;;
    *) false ;;
  esac
}

check() {
  local file=$1 expected=$2 pattern=${says[${1##*/}]:-}
  if gives "$file" "$expected" && { [[ -z $pattern ]] || grep -qE "$pattern" "$scratch/said"; }; then
    echo "ok: ${file##*/}: $expected"
  else
    echo "FAILED: $file should give \"$expected\" and say \"$pattern\". It said:"
    cat "$scratch/said"
    status=1
  fi
}

while IFS=, read -r file expected _; do
  check "tests/inputs/cases/$file" "$expected"
done < <(tail -n +2 tests/inputs/cases/expected.csv)

declare -A orders=([nested-format.rsa]=4 [one-sided-roundoff.mtx]=3 [scipy-unsigned.mtx]=5)
for nodes in 1 4 7; do
  while IFS=, read -r file expected; do
    [[ $expected != solved ]] || expected="order ${orders[$file]}"
    check "tests/inputs/scaling-cases/$file" "$expected"
  done < <(tail -n +2 tests/inputs/scaling-cases/expected.csv)
done
nodes=2

while read -r file expected; do check "tests/inputs/$file" "$expected"; done <<'END'
written/glpk.lp optimum 15
written/pulp.lp optimum 10
written/pyomo.lp optimum 11
written/highs.lp optimum 11
written/scipy-problem.mat order 3
written/scipy-csr.npz order 3
written/octave-sparse.txt order 3
written/networkx.txt order 3
END

corners=${SPARSECUBE_DATA:-}/mps-corners
if [[ -d $corners ]]; then
  while read -r name expected; do check "$corners/$name.mps" "$expected"; done <<'END'
coin-exmip1 optimum 3.2368421052631575
cuopt-fixed-ranges infeasible
cuopt-good-max optimum 17
cuopt-max_offset optimum 0
cuopt-names-with-spaces optimum 0
cuopt-var-bounds optimum -3
highs-comment optimum -4
highs-dD2e optimum -3000
highs-silly-names optimum -1
highs-test optimum -4.75
qpsreader-milp unbounded
scip-oc5 optimum 2.5
scip-shortlines optimum 0
tulip-freevars optimum 0
END
fi
exit $status
