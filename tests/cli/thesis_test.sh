#!/bin/bash
[[ -n ${SPARSECUBE_DATA:-}${CI:-} ]] || exit 77
SPARSECUBE_BUILD=$1 exec /usr/bin/python3 -B tests/cli/thesis.py -v
