#!/bin/bash
# run.sh BUILD FILE: runs one of these tests with the package of that build.
[[ -d $1/python/sparsecube ]] || exit 77
SPARSECUBE_BUILD=$1 PYTHONPATH=$(realpath "$1/python"):$PWD/tests/cli \
  PYTHONDONTWRITEBYTECODE=1 exec /usr/bin/python3 "tests/python/$2" -v "${@:3}"
