#!/usr/bin/python3
"""Prints the processor time of five papers, by `reproduce` and by an older build's scenarios.

Both sides use one job and draw their pages. The older one gets each paper as a single study, so
that it too shares what it can. Set SPARSECUBE_DATA to the folder of the data sets.
"""

import argparse
import os
import pathlib
import subprocess
import sys
import tempfile

PAPERS = ["oh-1993", "zmijewski-1987", "simitci-1994", "lustig-li-1992", "smelyanskiy-2005"]


def processor_seconds(*command: str | pathlib.Path) -> float:
    program = subprocess.Popen([*command, "--jobs", "1"], stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(program.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    return float(used.ru_utime + used.ru_stime)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--old", type=pathlib.Path, help="a checkout, built in its build/")
    parser.add_argument("--new", type=pathlib.Path, help="a program that has `reproduce`")
    parser.add_argument("--out", type=pathlib.Path, help="a new folder, to keep the results in")
    given = parser.parse_args()
    if not (given.old or given.new):
        parser.error("give --old, --new or both")
    if given.out and given.out.exists():
        parser.error(f"{given.out} exists, and its runs would be resumed; name a new folder")

    totals: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as scratch:
        out = given.out or pathlib.Path(scratch)
        for paper in PAPERS:
            seconds = {}
            if given.old:
                seconds["old"] = processor_seconds(
                    given.old / "build/sparsecube", "run", given.old / "scenarios/papers" / paper,
                    "--quiet", "--out", out / "old" / paper)
            if given.new:
                seconds["new"] = processor_seconds(
                    given.new, "reproduce", paper, "--offline", "--out", out)
            for side, taken in seconds.items():
                totals[side] = totals.get(side, 0) + taken
                print(f"{paper:18}{side} {taken:7.1f} s", flush=True)
    for side, taken in totals.items():
        print(f"{'all five':18}{side} {taken:7.1f} s")
    if len(totals) == 2:
        print(f"new over old: {totals['new'] / totals['old']:.2f}")


if __name__ == "__main__":
    main()
