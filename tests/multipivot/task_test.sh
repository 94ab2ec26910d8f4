#!/bin/bash
exec python3 tests/multipivot/task.py "$1/sparsecube"
