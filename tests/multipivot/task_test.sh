#!/bin/bash
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec python3 -B tests/multipivot/task.py
