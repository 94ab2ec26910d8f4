"""Compares the Paje and Perfetto traces of real runs with results.json."""

import collections
import json
import pathlib
import subprocess
import unittest
from typing import Any

from program import ProgramTest

GRID = {"name": "grid2d", "size": 9}
CASES = [
    {"problem": GRID, "platform": ["ipsc2", "ipsc1", "ideal"], "factor": ["fan-in", "fan-out"]},
    {"task": "interior-point", "problem": {"name": "random-lp", "rows": 12, "columns": 24}},
    {"task": "network", "message_bytes": 200},
]
STATES = ("busy", "overhead", "idle")


def total(run: dict[str, Any], figure: str) -> float:
    return float(sum(phase[figure] for phase in run["phases"].values()))


class Exports(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.runs = self.study({"nodes": 6, "trace": True, "cases": CASES}, report=True)["runs"]

    def file_of(self, run: dict[str, Any], key: str) -> pathlib.Path:
        return self.folder / "out" / str(run["files"][key])

    def test_tracing_changes_no_figure(self) -> None:
        plain = self.study({"nodes": 6, "cases": CASES})["runs"]
        self.assertEqual(len(plain), 8)
        for with_trace, without in zip(self.runs, plain, strict=True):
            for key in without.keys() - {"settings", "files"}:
                self.assertEqual(with_trace[key], without[key], key)

    def test_pj_dump_finds_the_totals_of_the_results(self) -> None:
        for run in self.runs:
            dump = subprocess.check_output(
                ["pj_dump", "--float-precision=12", self.file_of(run, "paje")], text=True
            )
            rows = [line.split(", ") for line in dump.splitlines()]
            seconds: dict[tuple[str, str], float] = collections.defaultdict(float)
            for row in rows:
                if row[0] == "State":
                    seconds[row[2], row[7]] += float(row[5])
            for state in STATES:
                self.assertAlmostEqual(seconds["State", state], total(run, state), delta=1e-8)
            for name, phase in run["phases"].items():
                self.assertAlmostEqual(seconds["Phase", name], 6 * phase["time"], delta=1e-8)
            sizes = [int(row[6]) for row in rows if row[0] == "Link"]
            self.assertEqual(len(sizes), total(run, "messages"))
            self.assertEqual(sum(sizes), total(run, "bytes"))

    def test_perfetto_gets_the_work_and_an_arrow_for_each_message(self) -> None:
        for run in self.runs:
            events = json.loads(self.file_of(run, "perfetto").read_text())["traceEvents"]
            busy = sum(event["dur"] for event in events if event["name"] == "busy")
            self.assertAlmostEqual(busy / 1e6, total(run, "busy"), delta=1e-5)
            starts, ends = ({e["id"]: e for e in events if e["ph"] == kind} for kind in "sf")
            self.assertEqual(len(starts), total(run, "messages"))
            self.assertEqual(starts.keys(), ends.keys())
            for number, start in starts.items():
                self.assertLessEqual(start["ts"], ends[number]["ts"])
                self.assertNotEqual(start["tid"], ends[number]["tid"])


if __name__ == "__main__":
    unittest.main()
