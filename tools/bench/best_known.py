#!/usr/bin/env python3
"""Prints how much faster scenarios/best-known.json is than the stages of Simitçi's thesis.

The times are simulated, and cover everything that the nodes do. The last column is the gain on a
copy of the platform on which dense work costs as much as indexed work.
"""

import argparse
import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
THESIS = {"ordering": "mmd", "mapping": "geist-ng", "factor": "fan-in", "forward": "fifs",
          "backward": "bfbs"}


def times(program: str, scenario: dict[str, Any], folder: Path) -> dict[str, float]:
    """Runs a scenario, and returns each problem's time. A failed check ends the script."""
    folder.mkdir()
    (folder / "scenario.json").write_text(json.dumps(scenario), encoding="utf-8")
    command = [program, "run", f"{folder}/scenario.json", "--out", f"{folder}/out", "--no-report",
               "--quiet"]
    done = subprocess.run(command, check=False, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}sparsecube ended with status {done.returncode}")
    runs = json.loads((folder / "out" / "results.json").read_text(encoding="utf-8"))["runs"]
    return {run["settings"]["problem"]: run["time"] for run in runs}


def with_dense_as_indexed(platform: Path, folder: Path) -> Path:
    text, count = re.subn(r'(id="dense_multiply_add" value=")[^"]*',
                          r"\g<1>1 * indexed_multiply_add", platform.read_text(encoding="utf-8"))
    if count != 1:
        sys.exit(f"{platform} does not set dense_multiply_add once")
    copy = folder / platform.name
    copy.write_text(text, encoding="utf-8")
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the sparsecube to run")
    parser.add_argument("--at-least", type=float, default=0, help="fail if the mean gain is less")
    parser.add_argument("--ordering", help="use this ordering with the other best stages")
    arguments = parser.parse_args()

    best = json.loads((ROOT / "scenarios" / "best-known.json").read_text(encoding="utf-8"))
    best["ordering"] = arguments.ordering or best["ordering"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        flat = {"platform": str(with_dense_as_indexed(ROOT / "platforms" / "ipsc2.xml", folder))}
        scenarios = [best, best | THESIS, best | flat, best | THESIS | flat]
        ours, thesis, ours_flat, thesis_flat = (
            times(arguments.program, scenario, folder / str(number))
            for number, scenario in enumerate(scenarios))

    gains = {problem: thesis[problem] / time for problem, time in ours.items()}
    flat_gains = {problem: thesis_flat[problem] / time for problem, time in ours_flat.items()}
    print(f"{'problem':<18}{'thesis, s':>10}{'best, s':>10}{'gain':>7}{'dense as indexed':>18}")
    for problem, gain in gains.items():
        print(f"{problem:<18}{thesis[problem]:>10.3f}{ours[problem]:>10.3f}{gain:>7.2f}"
              f"{flat_gains[problem]:>18.2f}")
    mean = statistics.geometric_mean(gains.values())
    flat_mean = statistics.geometric_mean(flat_gains.values())
    print(f"{'geometric mean':<38}{mean:>7.2f}{flat_mean:>18.2f}")
    if mean < arguments.at_least:
        sys.exit(f"the mean gain is less than {arguments.at_least}")


if __name__ == "__main__":
    main()
