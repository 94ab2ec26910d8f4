"""Holds a study's answers against the known optima: optima.py RESULTS.json [TOLERANCE].

optima.csv has NETLIB's exact values where they are known, and otherwise those of each collection.
Prints the runs that miss, and exits with 1 if there is one.
"""

import csv
import json
import sys
from pathlib import Path
from typing import Any

Run = dict[str, Any]


def known_answers() -> dict[str, str]:
    with Path(__file__).with_name("optima.csv").open(encoding="utf-8") as table:
        return {row["problem"]: row["optimum"] for row in csv.DictReader(table)}


def error_of(run: Run, expected: str) -> float:
    """Relative to 1 + |optimum|, and infinite for a wrong status."""
    status = run["solution"]["status"] if run["status"] == "ok" else "failed"
    if expected in ("infeasible", "unbounded"):
        return 0 if status == expected else float("inf")
    if status != "optimal":
        return float("inf")
    return abs(float(run["solution"]["objective"]) - float(expected)) / (1 + abs(float(expected)))


def main(results: str, tolerance: str = "1e-6") -> int:
    runs: list[Run] = json.loads(Path(results).read_text(encoding="utf-8"))["runs"]
    answers = known_answers()
    met = []
    for run in runs:
        name = run["settings"]["problem"]
        error = error_of(run, answers[name])
        if error <= float(tolerance):
            met.append(error)
        else:
            print(f"{name}: error {error:.1e}, {run.get('error') or run['solution']['status']}")
    iterations = sum(run.get("solution", {}).get("iterations", 0) for run in runs)
    print(f"{len(met)} of {len(runs)} within {tolerance}, the worst of them by "
          f"{max(met, default=0):.1e}; {iterations} iterations")
    return 0 if len(met) == len(runs) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
