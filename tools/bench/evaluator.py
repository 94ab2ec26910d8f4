#!/usr/bin/python3
"""The Evaluator on 25fv47 with 16 nodes: evaluator.py [speed] [error] [memory].

Needs the package, as with PYTHONPATH=build/python. Times are processor times.
"""

import json
import os
import pathlib
import resource
import subprocess
import sys
import tempfile
from typing import Any, Callable

import numpy
import sparsecube as sc

SOURCE = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("SPARSECUBE_PROGRAM", SOURCE / "build/sparsecube")
INSTANCE: dict[str, Any] = {"problem": "netlib/25fv47", "nodes": 16}
FACTORS = {"fan-in": "fan-in", "compute_ahead": {"name": "fan-in", "compute_ahead": True},
           "fan-out": "fan-out", "fan-both": "fan-both"}
CONTEST = json.loads((SOURCE / "scenarios/contest.json").read_text())["mapping"]


def seconds_of(call: Callable[[], object], times: int) -> float:
    def used() -> float:
        return sum(sum(resource.getrusage(who)[:2])
                   for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))

    start = used()
    for _ in range(times):
        call()
    return (used() - start) / times


def command(factor: object) -> None:
    keys = {**INSTANCE, "factor": factor, "timing_only": True}
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([PROGRAM, "run", "--quiet", "--no-report", "--out", out,
                        *(f"--set={key}={json.dumps([value])}" for key, value in keys.items())],
                       check=True)


def speed() -> None:
    """The three take turns, and each time is the median of nine."""
    for name, factor in FACTORS.items():
        with sc.Evaluator(factor=factor, **INSTANCE) as judge:
            owner = judge.mapping("geist-ng")
            whole, exact, guess = numpy.median(
                [(seconds_of(lambda: command(factor), 2),
                  seconds_of(lambda: judge.simulate(owner), 5),
                  seconds_of(lambda: judge.estimate(owner), 200)) for _ in range(9)], axis=0)
        print(f"{name}: command {1e3 * whole:.0f} ms, simulate {1e3 * exact:.1f} ms "
              f"({whole / exact:.1f} times as fast), estimate {1e6 * guess:.0f} us "
              f"({exact / guess:.0f} times as fast again)", flush=True)


def error() -> None:
    """The contest's mappings, and each with a few to many columns on random nodes."""
    random = numpy.random.default_rng(0)
    for name, factor in FACTORS.items():
        errors = []
        with sc.Evaluator(factor=factor, **INSTANCE) as judge:
            for heuristic in CONTEST:
                owner, priority = judge.mapping(heuristic, with_priority=True)
                owners = [numpy.where(random.random(len(owner)) < share,
                                      random.integers(16, size=len(owner)), owner)
                          for share in (0, 0.003, 0.01, 0.03, 0.1, 0.3)]
                errors.extend(abs(judge.estimate(owners, priority) /
                                  judge.simulate(owners, priority) - 1))
        print(f"{name}: of {len(errors)} mappings, the median error is "
              f"{numpy.median(errors):.2%} and the worst {max(errors):.2%}", flush=True)


def memory() -> None:
    def megabytes() -> float:
        pages = int(pathlib.Path("/proc/self/statm").read_text().split()[1])
        return pages * resource.getpagesize() / 1e6

    with sc.Evaluator(**INSTANCE) as judge:
        owner = judge.mapping("geist-ng")
        for method in (judge.estimate, judge.simulate):
            before = megabytes()
            seconds_of(lambda: method(owner), 10_000)
            print(f"10,000 calls of {method.__name__}: {megabytes() - before:+.1f} MB", flush=True)


if __name__ == "__main__":
    BENCHMARKS = {"speed": speed, "error": error, "memory": memory}
    for chosen in sys.argv[1:] or BENCHMARKS:
        if chosen not in BENCHMARKS:
            sys.exit(__doc__)
        BENCHMARKS[chosen]()
