#!/usr/bin/env python3
"""Prints how much faster scenarios/best-known.json is than the stages of Simitçi's thesis.

The times are simulated, and cover everything that the nodes do. Further columns give the gain on a
copy of the platform on which dense work costs as much as indexed work, and with no block method.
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
NO_BLOCKS = {"mapping": "proportional", "factor": {"name": "fan-in", "compute_ahead": True},
             "forward": "fifs", "backward": "bfbs"}


def times(program: str, scenario: dict[str, Any], folder: Path) -> dict[str, list[float]]:
    """Runs a scenario, and returns each problem's time, followed by those on any plausible
    machines. A failed check ends the script."""
    folder.mkdir()
    (folder / "scenario.json").write_text(json.dumps(scenario), encoding="utf-8")
    command = [program, "run", f"{folder}/scenario.json", "--out", f"{folder}/out", "--no-report",
               "--quiet"]
    done = subprocess.run(command, check=False, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}sparsecube ended with status {done.returncode}")
    runs = json.loads((folder / "out" / "results.json").read_text(encoding="utf-8"))["runs"]
    return {run["settings"]["problem"]: [run["time"], *run.get("plausible", {}).get("time", [])]
            for run in runs}


def with_dense_as_indexed(platform: Path, folder: Path) -> Path:
    text, count = re.subn(r'(id="dense_multiply_add" value=")[^"]*',
                          r"\g<1>1 * indexed_multiply_add", platform.read_text(encoding="utf-8"))
    if count != 1:
        sys.exit(f"{platform} does not set dense_multiply_add once")
    copy = folder / platform.name
    copy.write_text(text, encoding="utf-8")
    return copy


def mean_gains(slow: dict[str, list[float]], fast: dict[str, list[float]]) -> list[float]:
    """The geometric mean over the problems, on each machine."""
    ratios = ([one / other for one, other in zip(slow[name], fast[name])] for name in slow)
    return [statistics.geometric_mean(machine) for machine in zip(*ratios)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the sparsecube to run")
    parser.add_argument("--uncertainty", type=int, default=0, help="how many plausible machines")
    parser.add_argument("--ordering", help="use this ordering with the other best stages")
    arguments = parser.parse_args()

    best = json.loads((ROOT / "scenarios" / "best-known.json").read_text(encoding="utf-8"))
    best["ordering"] = arguments.ordering or best["ordering"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        flat = {"platform": str(with_dense_as_indexed(ROOT / "platforms" / "ipsc2.xml", folder))}
        drawn = best | {"uncertainty": arguments.uncertainty}
        scenarios = [drawn, drawn | THESIS, best | flat, best | THESIS | flat, drawn | NO_BLOCKS]
        ours, thesis, ours_flat, thesis_flat, no_blocks = (
            times(arguments.program, scenario, folder / str(number))
            for number, scenario in enumerate(scenarios))

    pairs = [(thesis, ours), (thesis_flat, ours_flat), (thesis, no_blocks)]
    print(f"{'problem':<18}{'thesis, s':>10}{'best, s':>10}"
          + "".join(f"{title:>18}" for title in ("gain", "dense as indexed", "no blocks")))
    for problem in ours:
        print(f"{problem:<18}{thesis[problem][0]:>10.3f}{ours[problem][0]:>10.3f}"
              + "".join(f"{slow[problem][0] / fast[problem][0]:>18.2f}" for slow, fast in pairs))
    print(f"{'geometric mean':<38}" + "".join(f"{mean_gains(*pair)[0]:>18.2f}" for pair in pairs))
    if arguments.uncertainty < 2:
        return
    for title, pair in [("gain", pairs[0]), ("no blocks", pairs[2]), ("blocks", (no_blocks, ours))]:
        deciles = statistics.quantiles(mean_gains(*pair)[1:], n=10, method="inclusive")
        print(f"{title}: {deciles[0]:.2f} to {deciles[-1]:.2f} on the plausible machines")


if __name__ == "__main__":
    main()
