#!/bin/bash
exec bash tests/python/run.sh "$1" schedulers.py
