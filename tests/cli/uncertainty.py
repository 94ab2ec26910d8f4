"""Error bars, and verdicts that are too close to call."""

import json
import re
import statistics
import unittest
from typing import Any

from program import GRID, SOURCE, ProgramTest

Run = dict[str, Any]
IPSC2 = (SOURCE / "platforms/ipsc2.xml").read_text()
SURE = re.sub(r'<prop id="range\.[^>]*>', "", IPSC2)
DENSE = {"problem": {"name": "dense", "size": 12}, "ordering": "natural", "mapping": "wrap"}


def with_ranges(**ranges: str) -> str:
    """The iPSC/2, with no other ranges than these."""
    lines = [f'<prop id="range.{name}" value="{ends}"/>' for name, ends in ranges.items()]
    return SURE.replace("</cluster>", "\n".join(lines) + "</cluster>")


def deciles(values: list[float]) -> list[float]:
    cuts = statistics.quantiles(values, n=10, method="inclusive")
    return [cuts[0], cuts[-1]]


class Uncertainty(ProgramTest):
    def assert_close(self, ours: list[float], expected: list[float]) -> None:
        for one, other in zip(ours, expected, strict=True):
            self.assertAlmostEqual(one / other, 1, delta=1e-3)

    def test_ranges_are_those_of_separate_runs_on_the_drawn_machines(self) -> None:
        self.write("m.xml", with_ranges(send_overhead="0.25, 4", index_step="0.5, 3"))
        results = self.study(DENSE | {"platform": "m.xml", "nodes": [1, 4], "uncertainty": 6})
        drawn = results["plausible_machines"]["m.xml"]
        self.assert_close(sorted(drawn["send_overhead"]), [4 ** (k / 6) for k in range(-5, 6, 2)])
        start_up = results["platforms"]["m.xml"]["send_overhead"]
        for k, (send, step) in enumerate(zip(drawn["send_overhead"], drawn["index_step"])):
            text = re.sub(r'(id="send_overhead" value=")[^"]*', rf"\g<1>{start_up * send}s", SURE)
            text = re.sub(r'(id="index_step" value=")0.15', rf"\g<1>{0.15 * step}", text)
            self.write(f"{k}.xml", text)
        apart = self.study(DENSE | {"platform": [f"{k}.xml" for k in range(6)], "nodes": [1, 4]},
                           out="apart")["runs"]
        run = results["runs"][1]
        for part_of in (lambda r: r, lambda r: r["phases"]["factor"]):
            for key in ("time", "speedup"):
                self.assert_close(part_of(run)[key + "_range"],
                                  deciles([part_of(other)[key] for other in apart[1::2]]))

    def test_it_changes_no_figure_and_saves_nothing_more(self) -> None:
        scenario = {"problem": GRID, "nodes": 4, "save": ["solution"], "trace": True}
        [plain] = self.study(scenario, out="plain")["runs"]
        [run] = self.study(scenario | {"uncertainty": 4})["runs"]
        self.assertEqual([run[key] for key in ("time", "check", "files")],
                         [plain[key] for key in ("time", "check", "files")])
        for name in run["files"].values():
            self.assertEqual((self.folder / "out" / name).read_bytes(),
                             (self.folder / "plain" / name).read_bytes())
        self.assertNotIn("speedup_range", run)
        self.assertIn("time range", self.printed)

    def test_ties_are_drawn_unless_a_mapping_comes_from_a_file(self) -> None:
        self.write("sure.xml", SURE)
        scenario = {"problem": GRID, "platform": "sure.xml", "nodes": 2, "uncertainty": 8}
        [run] = self.study(scenario | {"save": ["mapping"]})["runs"]
        self.assertLess(*run["time_range"])
        saved = {"name": "file", "path": "out/" + run["files"]["mapping"]}
        for run in self.study(scenario | {"mapping": [saved, "wrap"]}, out="file")["runs"]:
            self.assertEqual(run["time_range"], [run["time"]] * 2)

    def test_a_close_call_names_the_constant_that_decides_it(self) -> None:
        # Wrapping shares the work better, and sends more.
        self.write("m.xml", with_ranges(send_overhead="0.01, 100", divide="0.9, 1.1",
                                        square_root="0.5, 2"))
        results = self.study(DENSE | {"problem": {"name": "dense", "size": 30}, "nodes": 4,
                                      "platform": "m.xml", "mapping": ["wrap", "block"],
                                      "uncertainty": 16})
        first, last = results["leaderboard"]["entries"]
        times = {run["settings"]["mapping"]: run["plausible"]["phases.factor.time"]
                 for run in results["runs"]}
        wins = sum(a < b for a, b in zip(times[first["name"]], times[last["name"]]))
        self.assertEqual(first["ahead_of_next"], wins / 16)
        self.assertEqual(first["matters_most"], "send_overhead")
        self.assertNotIn("ahead_of_next", last)
        self.assertRegex(" ".join(self.printed.split()),
                         "too close to call.*matters most is send_overhead")
        self.call("report", "out")
        page = (self.folder / "out/report.html").read_text()
        self.assertIn("too close to call", page)

    def test_a_clear_lead_is_called(self) -> None:
        results = self.study({"problem": {"name": "grid2d", "size": 20}, "nodes": 4,
                              "ordering": ["natural", "mmd"], "uncertainty": 8})
        self.assertEqual(results["leaderboard"]["entries"][0]["ahead_of_next"], 1)
        self.assertNotIn("too close", self.printed)

    def test_each_platform_has_its_own_leaderboard(self) -> None:
        scenario = {"problem": GRID, "nodes": 4, "mapping": ["wrap", "geist-ng"]}
        both = self.study(scenario | {"platform": ["ipsc2", "ideal"]})
        for board in (both["leaderboard"], *both["further_leaderboards"]):
            alone = self.study(scenario | {"platform": board.pop("platform")}, out="alone")
            self.assertEqual(board, alone["leaderboard"])

    def test_shards_and_jobs_give_the_same_results(self) -> None:
        scenario = {"problem": GRID, "nodes": [1, 2], "mapping": ["wrap", "block"],
                    "uncertainty": 3}
        whole = self.study(scenario, "--jobs", "3")
        for k in (1, 2):
            self.study(scenario, "--shard", f"{k}/2", "--jobs", "1", out=f"part{k}")
        self.call("merge", "part1", "part2", "--out", "merged")
        self.assertEqual(self.results("merged"), whole)

    def test_counts_the_published_figures_within_the_ranges(self) -> None:
        scenario = {"problem": GRID, "nodes": [1, 2, 4], "uncertainty": 8}
        _, two, four = (run["time_range"] for run in self.study(scenario)["runs"])
        self.write("t.csv", f"nodes,seconds\n1,1\n2,{sum(two) / 2}\n4,{1.01 * four[1]}\n")
        results = self.study(scenario | {"published": "t.csv"})
        self.assertEqual(results["agreement"][0]["within_range"], 0.5)

    def test_an_optimization_has_ranges_too(self) -> None:
        runs = self.study({"task": "interior-point", "problem": "random-lp", "nodes": [1, 2],
                           "max_iterations": 2, "uncertainty": 4})["runs"]
        self.assertLess(*runs[1]["phases"]["factor"]["speedup_range"])

    def test_every_shipped_platform_can_be_drawn(self) -> None:
        names = [path.stem for path in (SOURCE / "platforms").glob("*.xml")]
        runs = self.study(DENSE | {"platform": names, "nodes": 2, "uncertainty": 16})["runs"]
        for run in runs:
            self.assertLess(*run["time_range"])

    def test_a_bad_range_is_refused_with_its_line(self) -> None:
        self.write("s.json", json.dumps(DENSE | {"platform": "m.xml", "uncertainty": 8}))
        for ranges in ({"send_overhead": "2, 3"}, {"send_overhead": "0, 1"}, {"lat": "1us, 2us"},
                       {"send_overhead": "1"}, {"forward_overhead": "0.5, 2"}, {"sned": "1, 1"},
                       {"receive_early_share": "1, 9"}):
            self.write("m.xml", with_ranges(**ranges))
            self.assertRegex(self.call("run", "s.json", status=2).stderr, r"m\.xml, line \d+")


unittest.main()
