# shellcheck shell=bash
# Sourced by a test of the problem sets, which skips without them, except in CI. $out is its scratch.
set -euo pipefail
if [[ -z ${SPARSECUBE_DATA:-} ]]; then
  echo "set SPARSECUBE_DATA to the folder of the problem sets"
  [[ -z ${CI:-} ]] && exit 77
  exit 1
fi
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
