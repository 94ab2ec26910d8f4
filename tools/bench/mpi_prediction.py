#!/usr/bin/env python3
"""Calibrates this machine, predicts factorizations on it, and then runs them for real."""

import argparse
import json
import os
import pathlib
import statistics
import subprocess
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
MATRICES = ["spd/bcsstk16", "spd/bcsstk18", "spd/bodyy4"]
# The ranks stay on this host, and talk through shared memory.
MPIRUN = "mpirun --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}

Times = dict[str, list[float]]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", default=MATRICES, help="as in a scenario")
    parser.add_argument("--build", type=pathlib.Path, default=ROOT / "build")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=9, help="real runs of each problem")
    parser.add_argument("--factor", default="fan-in")
    return parser.parse_args()


def call(*command: object) -> None:
    ended = subprocess.run(
        list(map(str, command)), env=os.environ | AS_ROOT, capture_output=True, text=True
    )
    if ended.returncode != 0:
        raise SystemExit(ended.stdout + ended.stderr)


def factor_times(program: list[object], scenario: object, folder: pathlib.Path) -> Times:
    """The time of each run's factorization, by problem."""
    folder.mkdir()
    (folder / "scenario.json").write_text(json.dumps(scenario))
    call(*program, "run", folder / "scenario.json", "--no-report", "--out", folder / "out")
    times: Times = {}
    for run in json.loads((folder / "out/results.json").read_text())["runs"]:
        problem = str(run["settings"]["problem"])
        times.setdefault(problem, []).append(run["phases"]["factor"]["time"])
    return times


def print_table(predicted: Times, measured: Times) -> None:
    """Each seed orders the matrix differently, so each run is compared with its own prediction."""
    print(f"{'medians, in ms':<20}{'predicted':>10}{'measured':>10}{'error':>8}")
    for problem, times in measured.items():
        errors = [ours / real - 1 for ours, real in zip(predicted[problem], times)]
        print(
            f"{problem:<20}{1e3 * statistics.median(predicted[problem]):10.1f}"
            f"{1e3 * statistics.median(times):10.1f}{statistics.median(errors):+8.0%}"
        )


def main() -> None:
    arguments = parse_arguments()
    print(f"{os.cpu_count()} cores, load average {os.getloadavg()[0]:.1f} at the start")
    real = [*MPIRUN.split(), "-n", arguments.ranks, arguments.build / "sparsecube-mpi"]
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        scenario = {
            "problem": [os.path.abspath(p) if os.path.isfile(p) else p for p in arguments.problems],
            "platform": str(folder / "here.xml"),
            "nodes": arguments.ranks,
            "factor": arguments.factor,
            "seed": list(range(arguments.repeats)),
        }
        call(*real, "calibrate", "--out", scenario["platform"])
        predicted = factor_times([arguments.build / "sparsecube"], scenario, folder / "predicted")
        print_table(predicted, factor_times(real, scenario, folder / "measured"))


if __name__ == "__main__":
    main()
