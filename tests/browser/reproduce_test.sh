#!/usr/bin/env bash
exec bash tests/browser/page_test.sh "$1" reproduce
