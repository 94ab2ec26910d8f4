#!/usr/bin/python3
"""The schedulers' factor times over the best of multifrontal, supernodal and fan-both.

Usage: tools/bench/task_schedulers.py PROGRAM

It needs the data sets netlib, kennington, spd and hb, in SPARSECUBE_DATA.
"""

import json
import pathlib
import statistics
import subprocess
import sys
import tempfile

TUNED_ON = [f"netlib/{name}" for name in (
    "bnl2 pilotnov pilot.ja cycle woodw 80bau3b 25fv47 maros nesm pilot4 sctap3 ship12l".split())]
OTHERS = ("spd/bcsstk08 spd/bcsstk10 spd/bcsstk11 spd/bcsstk13 spd/bcsstk14 spd/bcsstk15 "
          "spd/nasa2146 spd/1138_bus hb/dwt_1242 hb/lshp1882 netlib/degen3 netlib/greenbea "
          "netlib/stocfor2 netlib/israel kennington/ken-07").split()
RIVALS = ["multifrontal", "supernodal", "fan-both"]
SCHEDULERS = ["search", "heft", "cyclic", "work-stealing", "central"]


def factor_times(program: str, problems: list[str], spread: float) -> dict[str, list[float]]:
    """For each rival and scheduler, its time on each problem."""
    scenario = {"problem": problems, "platform": {"name": "ipsc2", "speed_spread": spread},
                "nodes": 16, "ordering": "metis", "mapping": "proportional", "timing_only": True,
                "factor": [*RIVALS, "tasks"], "scheduler": SCHEDULERS,
                "forward": "supernodal", "backward": "supernodal"}
    with tempfile.TemporaryDirectory() as scratch:
        file = pathlib.Path(scratch, "study.json")
        file.write_text(json.dumps(scenario))
        subprocess.run([program, "run", file, "--out", f"{scratch}/out", "--jobs", "1",
                        "--no-report", "--quiet"], check=True)
        runs = json.loads(pathlib.Path(scratch, "out/results.json").read_text())["runs"]
    times: dict[str, list[float]] = {}
    for run in runs:
        method = run["settings"].get("scheduler", run["settings"]["factor"])
        times.setdefault(method, []).append(run["phases"]["factor"]["time"])
    return times


def main(program: str) -> None:
    for title, problems in (("Simitçi's twelve", TUNED_ON), ("others", OTHERS)):
        for spread in (1, 3):
            times = factor_times(program, problems, spread)
            best = [min(three) for three in zip(*(times[rival] for rival in RIVALS))]
            print(f"{title}, speed_spread {spread}: {statistics.geometric_mean(best):.3f} s")
            for scheduler in SCHEDULERS:
                ratios = [time / least for time, least in zip(times[scheduler], best)]
                worst, problem = max(zip(ratios, problems))
                print(f"  {scheduler:14} {statistics.geometric_mean(ratios):.3f}, at worst "
                      f"{worst:.2f} on {problem}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
