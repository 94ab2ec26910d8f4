#!/bin/bash
SPARSECUBE_BUILD=$1 PYTHONPATH=tests/cli exec /usr/bin/python3 -B tests/reproduce/papers.py -v
