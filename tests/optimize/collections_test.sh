#!/bin/bash
# A quick part of each collection of programs, against the known answers.
# shellcheck source=tests/support/needs_data.sh
source tests/support/needs_data.sh
program=$1/sparsecube

# solve SCENARIO TOLERANCE NODES PROBLEM...
solve() {
  local IFS=,
  "$program" run "scenarios/$1.json" --quiet --no-report --out "$out/$1-$3" \
    --set "nodes=$3" --set "problem=${*:4}"
  python3 -B tests/optimize/optima.py "$out/$1-$3/results.json" "$2"
}

solve papers/simitci-1994/table-5.1 1e-8 1 netlib/{bnl2,pilotnov,pilot.ja,cycle,woodw,80bau3b} \
  netlib/{25fv47,maros,nesm,pilot4,sctap3,ship12l}
solve netlib 1e-8 1 netlib/{boeing1,brandy,capri,degen2,e226,etamacro,fffff800,finnis,fit1p} \
  netlib/{forplan,greenbeb,grow7,israel,modszk1,perold,pilot.we,scfxm3,seba,sierra,stair,tuff}
solve netlib 1e-8 16 netlib/{afiro,boeing2,ship12l}
solve infeasible 0 1 infeas/{bgetam,box1,cplex1,cplex2,ex72a,forest6,galenet,gran,itest6,klein1,vol1}
solve quadratic 1e-6 1 qp/{CVXQP3_S,DUALC1,GENHS28,HS268,HS35MOD,PRIMALC1,QBRANDY,QPCBOEI2,QSCFXM1}
solve hard 1e-6 1 hard/{DTOC3,KSIP,LISWET1,LISWET7,STADAT1,UBH1,dsbmip}
solve hard 1e-6 4 hard/{KSIP,YAO}
solve quadratic 1e-6 4 qp/{QAFIRO,HS118,QRECIPE}

"$program" run scenarios/netlib.json --quiet --no-report --out "$out/published" \
  --set method.as_published=true --set problem=netlib/maros,netlib/scfxm1,netlib/stair
python3 -B tests/optimize/optima.py "$out/published/results.json" 1e-7
