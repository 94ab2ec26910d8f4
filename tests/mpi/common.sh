# shellcheck shell=bash
# Sourced by the tests here, with the build folder as $1.
set -euo pipefail
build=$1
if [ ! -x "$build/sparsecube-mpi" ] || ! command -v mpirun >/dev/null; then
  echo "sparsecube-mpi was not built, or there is no mpirun"
  [ -z "${CI:-}" ] || exit 1
  exit 77
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

# Starts ranks on this host alone, on shared memory and loopback. A hang fails the test.
on_ranks() {
  timeout 300 mpirun --oversubscribe --bind-to none --mca pml ob1 --mca btl "${transport:-self,vader}" \
    --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo -n "$@"
}
