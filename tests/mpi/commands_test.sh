#!/bin/bash
# Failures end on all ranks with the usual status, and a measured platform can be simulated.
# shellcheck source=tests/mpi/common.sh
source tests/mpi/common.sh

# Takes the status and a text that must be printed just once, then the ranks and their command.
expect() {
  local wanted=$1 text=$2 status=0
  shift 2
  on_ranks "$@" >"$scratch/printed" 2>&1 || status=$?
  cat "$scratch/printed"
  [ "$status" = "$wanted" ]
  [ "$(grep -c -- "$text" "$scratch/printed")" = 1 ]
}
program=$build/sparsecube-mpi

printf '%%%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1\n2 1 2\n2 2 1\n' >"$scratch/indefinite.mtx"
expect 1 'positive definite' 3 "$program" run --set "problem=$scratch/indefinite.mtx,grid2d" \
  --set nodes=2 --no-report --out "$scratch/failed"
[ "$(grep -c '"status": "ok"' "$scratch/failed/results.json")" = 1 ]

expect 2 'there are 2 processes' 2 "$program" run --set problem=grid2d --set nodes=4 --no-report --out "$scratch/refused"
expect 2 'cannot write' 2 "$program" run --set problem=grid2d --set nodes=2 --no-report --out "$scratch/indefinite.mtx/out"
expect 2 'two ranks' 1 "$program" calibrate --out "$scratch/here.xml"

expect 0 Wrote 2 "$program" calibrate --out "$scratch/here.xml" --nodes 64
"$build/sparsecube" run --set problem=grid2d --set "platform=$scratch/here.xml" --set nodes=64 \
  --no-report --out "$scratch/predicted"
