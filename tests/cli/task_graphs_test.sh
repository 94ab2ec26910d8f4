#!/bin/bash
SPARSECUBE_BUILD=$1 exec /usr/bin/python3 -B tests/cli/task_graphs.py -v
