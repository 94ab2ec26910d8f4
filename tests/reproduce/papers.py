"""`sparsecube reproduce`, on an invented paper and on the small runs of the shipped ones."""

import csv
import functools
import hashlib
import http.server
import json
import os
import pathlib
import re
import shutil
import signal
import statistics
import subprocess
import threading
import time
import unittest
from unittest import mock

from program import PROGRAM, SOURCE, ProgramTest

AFIRO = {"problem": "netlib/afiro", "nodes": 2}


class PaperTest(ProgramTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SOURCE / "tests/reproduce/toy", self.folder / "toy")

    def reproduce(self, *flags, paper="toy", status=0):
        """Never downloads, but from a mirror."""
        flags += () if "--mirror" in flags else ("--offline",)
        return self.call("reproduce", paper, "--out", "out", "--jobs", 1, *flags, status=status)

    def text(self, name):
        return (self.folder / "out" / name).read_text()

    def json(self, name):
        return json.loads(self.text(name))

    def table(self, name):
        return list(csv.DictReader(self.text(name).splitlines()))

    def stored(self):
        return {file.name: file.stat().st_mtime_ns
                for file in (self.folder / "out/toy/.sparsecube/finished").iterdir()}

    def replace(self, name, old, new):
        text = (self.folder / name).read_text()
        self.assertIn(old, text)
        self.write(name, text.replace(old, new, 1))

    def factor_times(self):
        return {(run["settings"]["factor"], run["settings"]["nodes"]):
                run["phases"]["factor"]["time"] for run in self.results("out/toy")["runs"]
                if run["scenario"]["name"] == "table-1"}


class Pages(PaperTest):
    def test_tables_hold_the_runs_figures_beside_the_papers(self):
        self.reproduce()
        times = self.factor_times()
        rows = self.table("toy/print/tables/table-10.csv")
        self.assertEqual(len(rows), 6)
        for row in rows:
            method, nodes = row["Method"], int(row["Nodes"])
            speedup = times[method, 1] / times[method, nodes]
            published = {1: 0.03, 2: 0.025, 4: 9}[nodes]
            for column, expected in {"Time, Ours": times[method, nodes], "Time, Paper": published,
                                     "Speed-up, Ours": speedup, "Speed-up, Paper": 0.03 / published,
                                     "Loss, Ours": 1 - speedup / nodes}.items():
                self.assertAlmostEqual(float(row[column]), expected, 9, (row, column))

        page = self.text("toy/index.html")
        self.assertEqual(re.findall('<section id="([^"]+)"', page),
                         ["table-2", "table-10", "figure-1", "figure-2", "figure-3", "figure-4"])
        self.assertIn("The 9 is a misprint.", page)
        self.assertIn("Not regenerated. We have no model of it.", page)
        errors = [abs(figure["error"]) for run in self.results("out/toy")["runs"]
                  for figure in run.get("published", [])]
        [summary] = self.table("print/tables/errors.csv")
        self.assertEqual(int(summary["Figures"]), 8)
        self.assertAlmostEqual(float(summary["Median error, All (%)"]),
                               100 * statistics.median(errors))

    def test_the_record_repeats_it(self):
        shutil.move(self.folder / "toy", self.folder / "it's a toy")
        self.reproduce("--max-nodes", 2, paper="it's a toy")
        record = self.json("it's a toy/record.json")
        for name, file in {"times.csv": self.folder / "it's a toy/times.csv",
                           "ipsc2": SOURCE / "platforms/ipsc2.xml"}.items():
            self.assertEqual(record["inputs"][name], hashlib.sha256(file.read_bytes()).hexdigest())
        self.assertEqual(record["platforms"], self.results("out/it's a toy")["platforms"])
        command = record["command"].replace("sparsecube", '"$0"', 1) + " --offline -j1"
        subprocess.run(["bash", "-c", command, PROGRAM], cwd=self.folder, check=True,
                       capture_output=True)
        self.assertEqual(self.results("results/papers/it's a toy"), self.results("out/it's a toy"))

    def test_a_page_of_the_users_is_not_replaced(self):
        self.write("out/index.html", "mine")
        self.assertIn("will not be overwritten", self.reproduce(status=2).stderr)
        self.assertEqual(self.text("index.html"), "mine")


class Findings(PaperTest):
    def test_verdicts_follow_the_runs(self):
        self.reproduce("--max-nodes", 2)
        self.assertEqual([one["holds"] for one in self.json("toy/findings.json")], [None, False])
        self.reproduce()
        self.assertEqual([one["holds"] for one in self.json("toy/findings.json")], [True, False])
        self.assertIn("1 holds, 1 does not hold", self.text("index.html"))

    def test_a_close_verdict_is_tried_on_plausible_machines(self):
        self.reproduce()
        bound = 1.001 * self.factor_times()["fan-in", 2]
        test = {"says": "It", "of": "phases.factor.time",
                "with": {"scenario": "table-1", "nodes": 2, "factor": "fan-in"}}
        far = {**test, "with": {**test["with"], "nodes": 4}, "below": 100}
        self.write("toy/findings.jsonc", {"findings": [
            {"claim": "Close", "where": "1", "uncertainty": 6, "tests": [{**test, "below": bound}]},
            {"claim": "Clear", "where": "2", "uncertainty": 6, "tests": [far]}]})
        self.reproduce()
        close, clear = self.json("toy/findings.json")
        [run] = [run for run in self.results("out/toy")["runs"] if "plausible" in run]
        below = sum(time < bound for time in run["plausible"]["phases.factor.time"])
        self.assertIn(f"It holds on {below} of 6 plausible machines.", close["evidence"])
        self.assertEqual((close["holds"], close["close"], clear["close"]), (True, below < 6, False))


class Runs(PaperTest):
    def test_shared_runs_are_made_once_and_kept(self):
        self.reproduce("--max-nodes", 2)
        small = self.stored()
        self.reproduce()
        whole = self.stored()
        self.assertEqual((len(self.results("out/toy")["runs"]), len(small), len(whole)), (9, 5, 7))
        self.assertLess(small.items(), whole.items())
        self.reproduce("--max-nodes", 1)
        self.assertEqual(self.stored(), whole)

    def test_an_interruption_leaves_pages(self):
        self.write("toy/figure-2.json", {"problem": {"name": "grid2d", "size": 300}, "nodes": 128})
        with subprocess.Popen([PROGRAM, "reproduce", "toy", "--out", "out", "--offline", "-j1"],
                              cwd=self.folder, stdout=subprocess.PIPE, text=True) as program:
            store = self.folder / "out/toy/.sparsecube/finished"
            while program.poll() is None and len(list(store.glob("?" * 64))) < 6:
                time.sleep(0.02)
            program.send_signal(signal.SIGINT)
            self.assertIn("The same command goes on", program.stdout.read())
        self.assertEqual(program.returncode, 130)
        self.assertIn("1 run of grid2d: the command was stopped.", self.text("index.html"))

    def test_mistakes_are_named(self):
        for file, old, new, message in [
                ("paper", '"caption": "Solves"', '"captoin": "Solves"', 'did you mean "caption"'),
                ("paper", '{"scenario": "table-2"}', '{"scenario": "table-3"}', "the paper lacks"),
                ("paper", '"name": "Table 10"', '"name": "table 2"', "comes twice"),
                ("paper", '"name": "table-2"', '"name": "../table-2"', "paper's own folder"),
                ("paper", '"factor": "Method", ', "", "tell them apart"),
                ("paper", '"phases.forward.time"', '"phases.forwards.time"', "no run has"),
                ("findings", ', "above": 10', "", '"below" is missing'),
                ("findings", '"nodes": 2}, "each"', '"nodse": 2}, "each"', "no run is selected")]:
            with self.subTest(new):
                self.replace(f"toy/{file}.jsonc", old, new)
                self.assertIn(message, self.reproduce(status=2).stderr)
            shutil.copy(SOURCE / f"tests/reproduce/toy/{file}.jsonc", self.folder / "toy")
        self.assertIn("oh-1993", self.reproduce(paper="oh-1939", status=2).stderr)


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    asked = []

    def log_request(self, *_):
        self.asked.append(self.path)

    def log_error(self, *_):
        pass


class Data(PaperTest):
    def mirror(self, folder):
        """Serves the folder on loopback, and hides all other data."""
        handler = functools.partial(QuietHandler, directory=folder)
        server = http.server.HTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        QuietHandler.asked.clear()
        self.enterContext(mock.patch.dict(os.environ, SPARSECUBE_DATA="", no_proxy="*",
                                          XDG_CACHE_HOME=str(self.folder / "cache")))
        return f"http://127.0.0.1:{server.server_port}"

    def test_only_what_is_missing_is_fetched(self):
        self.require_data()
        url = self.mirror(pathlib.Path(os.environ["SPARSECUBE_DATA"]).resolve())
        self.write("toy/figure-2.json", AFIRO)
        for _ in range(2):
            self.reproduce("--mirror", url, "--data", "data")
            self.assertEqual(QuietHandler.asked, ["/netlib/afiro.mps.gz"])
        self.assertTrue((self.folder / "data/netlib/afiro.mps.gz").exists())

    def test_without_downloads_the_rest_is_done(self):
        url = self.mirror(self.folder / "toy")
        names = ["afiro", "blend", "kb2", "sc50a", "sc50b"]
        self.write("toy/figure-2.json", {**AFIRO, "problem": [f"netlib/{n}" for n in names]})
        printed = self.reproduce("--mirror", url, status=1).stdout
        self.assertEqual(len(QuietHandler.asked), 3)
        self.assertEqual(len(self.results("out/toy")["runs"]), 8)
        self.assertLessEqual(max(map(len, printed.splitlines())), 100)
        for text in " ".join(printed.split()), self.text("index.html"), self.text("toy/index.html"):
            self.assertRegex(text, "1 run of afiro: cannot download .*404")
            self.assertIn("2 runs of sc50a, sc50b: the problem is not here", text)


class Shipped(PaperTest):
    def test_a_printed_row_meets_its_run_however_a_number_is_spelled(self):
        shutil.copytree(SOURCE / "scenarios/papers/oh-1993", self.folder / "oh")
        self.replace("oh/printed.csv", "table-0,100,1,", "table-0,100.0,1.0,")
        self.reproduce("--max-nodes", 1, paper="./oh")
        self.assertIn("1.363", self.table("oh/print/tables/table-0.csv")[0].values())

    def test_every_published_figure_of_zmijewski_is_compared(self):
        self.require_data()
        self.reproduce(paper="zmijewski")
        with open(SOURCE / "scenarios/papers/zmijewski-1987/zmijewski-1987.csv") as file:
            published = sorted(float(row["value"]) for row in csv.DictReader(file))
        compared = [figure["value"] for run in self.results("out/zmijewski-1987")["runs"]
                    for figure in run["published"] if "simulated" in figure]
        self.assertEqual(sorted(compared), published)
        self.assertNotIn(None, [one["holds"] for one in self.json("zmijewski-1987/findings.json")])


unittest.main()
