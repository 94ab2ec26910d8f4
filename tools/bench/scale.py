#!/usr/bin/python3
"""How the host's time and memory grow: scale.py [growth] [largest] [jobs] [sweep]."""

import json
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from typing import Any, NamedTuple

SOURCE = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("SPARSECUBE", str(SOURCE / "build/sparsecube"))


class Usage(NamedTuple):
    wall_seconds: float
    processor_seconds: float
    gigabytes: float
    runs: list[dict[str, Any]]


def run(*arguments: str, report: bool = False) -> Usage:
    with tempfile.TemporaryDirectory() as out:
        start = time.monotonic()
        program = subprocess.Popen([PROGRAM, "run", "--quiet", "--out", out, *arguments,
                                    *([] if report else ["--no-report"])])
        _, status, used = os.wait4(program.pid, 0)
        if status != 0:
            sys.exit("the run failed")
        runs = json.loads(pathlib.Path(out, "results.json").read_text())["runs"]
        return Usage(time.monotonic() - start, used.ru_utime + used.ru_stime,
                     used.ru_maxrss * 1024 / 1e9, runs)


def grid(size: int, nodes: int, mapping: str = "geist-ng") -> float:
    """Prints what a checked run took, and returns its host time for each simulated operation."""
    settings = ["problem=grid2d", f"problem.size={size}", f"nodes={nodes}", "ordering=metis",
                f"mapping={mapping}", "platform=ncube2", "platform.dimension=13"]
    used = run(*(word for setting in settings for word in ("--set", setting)))
    messages = sum(phase["messages"] for phase in used.runs[0]["phases"].values())
    operations = used.runs[0]["factor"]["operations"]
    print(f"grid2d {size} on {nodes} nodes, {mapping}: {used.processor_seconds:.1f} s, "
          f"{used.gigabytes:.2f} GB, {messages} messages, {operations:.3g} operations, "
          f"{1e6 * used.processor_seconds / messages:.1f} us a message, "
          f"{1e9 * used.processor_seconds / operations:.2f} ns an operation", flush=True)
    return float(used.processor_seconds / (messages + operations))


def growth() -> None:
    small, large = grid(100, 64), grid(316, 64)
    print(f"tenfold unknowns: {large / small:.2f} times the time for each message and operation")


def largest() -> None:
    grid(127, 8192, "subtree-subcube")
    grid(1000, 64)


def jobs() -> None:
    papers = [str(SOURCE / "scenarios/papers" / name)
              for name in ("simitci-1994", "zmijewski-1987", "oh-1993")]
    one, two = (run(*papers, "--jobs", count).wall_seconds for count in ("1", "2"))
    print(f"one job {one:.1f} s, two jobs {two:.1f} s: {one / two:.2f} times as fast")


def sweep() -> None:
    """Sixty mappings in one study, against each as a command. They take turns, three times."""
    common = ["--jobs", "1", "--set", "problem=netlib/25fv47", "--set", "nodes=16",
              "--set", "timing_only=true", "--set", "mapping=geist-ng", "--set"]
    balances = [f"{0.35 + k / 100:.2f}" for k in range(60)]
    for report in (False, True) * 3:
        together = run(*common, "mapping.balance=" + ",".join(balances), report=report)
        apart = sum(run(*common, f"mapping.balance={one}", report=report).processor_seconds
                    for one in balances)
        print(f"{'with' if report else 'without'} reports: a run in a sweep "
              f"{together.processor_seconds / 60:.4f} s, as a command {apart / 60:.4f} s: "
              f"{together.processor_seconds / apart:.2f}", flush=True)


if __name__ == "__main__":
    BENCHMARKS = {"growth": growth, "largest": largest, "jobs": jobs, "sweep": sweep}
    for chosen in sys.argv[1:] or BENCHMARKS:
        if chosen not in BENCHMARKS:
            sys.exit(__doc__)
        BENCHMARKS[chosen]()
