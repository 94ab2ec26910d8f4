#!/usr/bin/python3
"""What the mappings gain on the contest from being told the nodes' speeds.

Usage: tools/bench/speed_spread.py PROGRAM [SPREAD]

A mapping that is not told is made for equal nodes, saved, and then timed on the unequal ones.
"""

import json
import pathlib
import statistics
import subprocess
import sys
import tempfile
from typing import Any

MAPPINGS = ["proportional", "list-schedule", "local-search"]


def runs_of(program: str, scenario: str, out: pathlib.Path,
            **settings: object) -> list[dict[str, Any]]:
    overrides = [f"--set={key}={json.dumps(value)}" for key, value in settings.items()]
    subprocess.run([program, "run", scenario, "--out", out, "--no-report", "--quiet", *overrides],
                   check=True)
    return list(json.loads((out / "results.json").read_text())["runs"])


def main(program: str, spread: str = "3") -> None:
    unequal = {"name": "ipsc2", "speed_spread": float(spread)}
    with tempfile.TemporaryDirectory() as scratch:
        folder = pathlib.Path(scratch)
        told = runs_of(program, "contest", folder / "told", mapping=MAPPINGS, platform=unequal)
        equal = runs_of(program, "contest", folder / "equal", mapping=MAPPINGS, save=["mapping"])
        cases = [{**run["settings"],
                  "mapping": {"name": "file", "path": f"equal/{run['files']['mapping']}"}}
                 for run in equal]
        scenario = folder / "untold.json"
        scenario.write_text(json.dumps({"cases": cases}))
        untold = runs_of(program, str(scenario), folder / "untold", platform=unequal)
    for mapping in MAPPINGS:
        ratios = [one["phases"]["factor"]["time"] / other["phases"]["factor"]["time"]
                  for one, other in zip(told, untold) if one["settings"]["mapping"] == mapping]
        print(f"{mapping:14} {statistics.geometric_mean(ratios):.3f}, from {min(ratios):.3f} to "
              f"{max(ratios):.3f} on {len(ratios)} instances")


if __name__ == "__main__":
    main(*sys.argv[1:])
