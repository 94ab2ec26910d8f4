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

# From version 5, Open MPI's launcher shuns loopback unless there is nothing else. So it gets a network
# namespace that has nothing else.
apart=()
if [[ $(mpirun --version) =~ Open\ MPI\)\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= 5)); then
  apart=(unshare --net)
  (($(id -u) == 0)) || apart+=(--map-root-user)
  apart+=(sh -c 'ip link set lo up && exec "$@"' sh)
  if ! "${apart[@]}" true; then
    echo "Open MPI 5 is tested only in a network namespace, and none can be made"
    [ -z "${CI:-}" ] || exit 1
    exit 77
  fi
fi

# Starts ranks on this host alone, on shared memory and loopback. A hang fails the test.
on_ranks() {
  timeout 300 "${apart[@]}" mpirun --oversubscribe --bind-to none --mca pml ob1 \
    --mca btl "${transport:-self,vader}" --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo -n "$@"
}
