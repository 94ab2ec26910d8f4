#!/bin/bash
# Input over a limit is refused, with the way to raise the limit, under a 1 GB cap on memory.
# Prints the processor time that each refusal took.
set -euo pipefail
sparsecube=$(realpath "$1/sparsecube")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
status=0

banner='%%MatrixMarket matrix coordinate real symmetric'
printf '%s\n2000000000 2000000000 1\n1 1 1\n' "$banner" >order.mtx
printf '%s\n9 9 900000000000\n1 1 1\n' "$banner" >entries.mtx
printf '%%%%MatrixMarket matrix array real general\n1000000 1000000\n1\n' >array.mtx
printf 'title\n3 1 1 1\nRSA 2000000000 2000000000 1\n(8I10) (8I10) (4E20.12)\n' >order.rsa
printf '2000000000 1\n2\n1\n' >order.graph
truncate --size 5G huge.mtx
{
  echo ROWS
  seq -f ' E r%.0f' 100000
  echo COLUMNS
  seq -f ' x r%.0f 1' 100000
  echo ENDATA
} >dense-column.mps
head -c 20000000 /dev/zero | gzip >bomb.gz
for _ in {1..8}; do cat bomb.gz bomb.gz >twice.gz && mv twice.gz bomb.gz; done

refused() {
  local limit=$1 code=0 TIMEFORMAT="%U s + %S s for $1: ${*:2}"
  shift
  rm -rf out
  time (
    ulimit -v 1000000
    timeout 120 "$sparsecube" run "${@/#/--set=}" --no-report --out out >said 2>&1
  ) || code=$?
  if ((code != 2)) || ! grep -q -e "--limit $limit=" said; then
    echo "FAILED with status $code: $(cat said)"
    status=1
  fi
}

refused order problem=order.mtx
refused entries problem=entries.mtx
refused entries problem=array.mtx
refused order problem=order.rsa
refused order problem=order.graph
refused file_bytes problem=huge.mtx
refused expansion problem=bomb.gz
refused entries problem=dense-column.mps
refused order problem=grid2d problem.size=1000000
refused order problem=grid3d problem.size=1000000
refused order problem=lshape problem.size=1000000
refused entries problem=dense problem.size=1000000
refused nodes problem=grid2d nodes=1000000
exit $status
