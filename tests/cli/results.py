"""The figures that a study reports."""

import csv
import hashlib
import os
import re
import resource
import shutil
import subprocess
import unittest

from program import GRID, MATRIX_HEADER, SOURCE, ProgramTest

ARRAY_HEADER = "%%MatrixMarket matrix array real general\n"
TWO_BY_TWO = MATRIX_HEADER + "2 2 3\n1 1 4\n2 1 2\n2 2 10\n"


class Results(ProgramTest):
    def test_quick_start_writes_everything(self):
        printed = self.call("run", "quickstart").stdout
        self.assertIn("results/quickstart/report.html", printed)
        out = self.folder / "results/quickstart"
        self.assertTrue(all(run["check"]["passed"] for run in self.results(out)["runs"]))
        self.assertTrue(list(out.glob("figures/*.svg")))
        page = (out / "report.html").read_bytes()
        (out / "report.html").unlink()
        self.call("report", out)
        self.assertEqual((out / "report.html").read_bytes(), page)

    def test_each_task_is_printed_with_its_own_columns(self):
        printed = self.call("run", "quickstart", "--no-report").stdout
        factors, programs = (table.splitlines() for table in printed.split("\n\n")[:2])
        self.assertRegex(factors[0], r": cholesky \(on ipsc2\)$")
        self.assertEqual(factors[1], "In all rows: problem grid2d size=40; check ok")
        self.assertEqual([line.split()[1:3] for line in factors[2:7]], [
            ["factor", "nodes"], ["fan-in", "1"], ["fan-out", "1"], ["fan-in", "2"],
            ["fan-out", "2"]])
        self.assertNotIn("objective", factors[2])
        self.assertRegex(programs[0], r": interior-point \(on ipsc2\)$")
        self.assertIn("objective", programs[2])
        self.assertEqual((len(factors), len(programs)), (3 + 10, 3 + 5))
        self.assertLessEqual(max(map(len, printed.splitlines())), 100)

    def test_numbered_scenarios_are_printed_in_their_order(self):
        names = ["z", "table-5.1", "table-5.10", "table-5.2", "a"]
        files = [self.write(f"{name}.json", {"title": name, "problem": GRID}) for name in names]
        printed = self.call("run", *files, "--no-report", "--out", "out").stdout
        self.assertEqual(re.findall(r"^(\S+) \(on", printed, re.MULTILINE),
                         ["z", "table-5.1", "table-5.2", "table-5.10", "a"])

    def test_a_figure_comes_with_its_data_and_the_tables_compile(self):
        label = r"é 中 \input{x} $^_&#%~ [*]"
        runs = self.study({"title": "Outside", "problem": GRID, "nodes": [1, 2], "mapping": [
            {"name": "wrap", "label": label}, "block"]}, report=True)["runs"]
        out = self.folder / "out"
        for figure in out.glob("figures/*.svg"):
            self.assertNotIn("Outside", figure.read_text())
            self.assertTrue(figure.with_suffix(".csv").exists())
        with open(out / "figures/study-speed-up-grid2d-size-6.csv", newline="") as file:
            row = list(csv.DictReader(file))[1]
        self.assertEqual((row["Series"], row["Nodes"]), (label, "2"))
        self.assertAlmostEqual(float(row["Speed-up"]), runs[1]["speedup"])
        if not shutil.which("pdflatex"):
            self.assertNotIn("CI", os.environ, "CI must have LaTeX")
            self.skipTest("pdflatex is missing")
        self.write("paper.tex", r"\documentclass{article}\begin{document}"
                   r"\input{out/tables/runs}\par\input{out/tables/leaderboard-standings}"
                   r"\end{document}")
        done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], cwd=self.folder,
                              capture_output=True, text=True, errors="replace")
        self.assertEqual(done.returncode, 0, done.stdout)

    def test_figures_of_a_dense_matrix(self):
        one, three = self.study({"problem": {"name": "dense", "size": 5}, "nodes": [1, 3],
                                 "mapping": "wrap"})["runs"]
        self.assertEqual(three["problem"], {"rows": 5, "columns": 5, "nonzeros": 25})
        self.assertEqual(three["factor"]["nonzeros"], 10)
        self.assertEqual(three["factor"]["operations"], 14 + 9 + 5 + 2)
        self.assertEqual(three["speedup"], one["time"] / three["time"])
        self.assertEqual(three["phases"]["factor"]["messages"], 1 + 2 + 2 + 2)
        self.assertAlmostEqual(sum(phase["time"] for phase in three["phases"].values()),
                               three["time"])
        for phase in three["phases"].values():
            self.assertAlmostEqual(phase["busy"] + phase["overhead"] + phase["idle"],
                                   3 * phase["time"])

    def test_solves_the_users_system_and_records_its_inputs(self):
        self.write("a.mtx", TWO_BY_TWO)
        self.write("b.mtx", ARRAY_HEADER + "2 1\n10\n14\n")
        results = self.study({"problem": "a.mtx", "rhs": "b.mtx", "nodes": 2, "save": ["solution"]})
        [run] = results["runs"]
        saved = (self.folder / "out" / run["files"]["solution"]).read_text().split()
        self.assertAlmostEqual(float(saved[-2]), 2)
        self.assertAlmostEqual(float(saved[-1]), 1)
        self.assertEqual(run["inputs"]["problem"], hashlib.sha256(TWO_BY_TWO.encode()).hexdigest())
        self.assertEqual(results["platforms"]["ipsc2"]["bw"], 2.8e6)

    def test_a_failed_run_leaves_the_others(self):
        self.write("bad.mtx", MATRIX_HEADER + "2 2 2\n1 1 4\n2 2 -1\n")
        bad, good = self.study({"problem": ["bad.mtx", GRID]}, status=1)["runs"]
        self.assertRegex(bad["error"], "not positive definite.*column 2")
        self.assertEqual((bad["status"], good["status"]), ("failed", "ok"))

    def test_too_little_node_memory_is_flagged(self):
        small = (SOURCE / "platforms/ipsc2.xml").read_text().replace("4MiB", "1KiB")
        self.write("small.xml", small)
        runs = self.study({"problem": GRID, "nodes": 1, "platform": ["small.xml", "ipsc2"]})["runs"]
        self.assertEqual([run["fits_memory"] for run in runs], [False, True])

    def test_too_large_a_factor_is_refused_with_its_size(self):
        self.write("s.json", {"problem": {"name": "grid2d", "size": 500}, "ordering": "natural"})
        done = self.call("run", "s.json", "--no-report", status=1,
                         limits=[(resource.RLIMIT_AS, 1 << 30)])
        self.assertRegex(done.stderr, r"the factor has 124\d{6} entries")

    def test_text_cannot_become_a_formula(self):
        self.write("=1+1.mtx", TWO_BY_TWO)
        self.study({"title": '@SUM(A1), "x"\n', "problem": "=1+1.mtx"})
        with open(self.folder / "out/results.csv", newline="") as file:
            [row] = csv.DictReader(file)
        self.assertEqual(row["settings.problem"], "'=1+1.mtx")
        self.assertEqual(row["scenario.title"], "'@SUM(A1), \"x\"\n")

    def test_compares_with_a_published_table(self):
        self.write("paper.csv", "My table\ntable;problem;nodes;seconds;note\n"
                   "1;grid2d;2;0.5;\n1;grid2d;4;0.25;\n2;grid2d;4;9;\n1;other;4;9;\n")
        results = self.study({"problem": GRID, "nodes": [1, 2, 4], "published": {
            "file": "paper.csv", "table": "1", "measure": "phases.factor.time"}})
        one, two, four = results["runs"]
        base, ours = (run["phases"]["factor"]["time"] for run in (two, four))
        [entry] = four["published"]
        self.assertNotIn("published", one)
        self.assertAlmostEqual(entry["error"], ours / 0.25 - 1)
        self.assertAlmostEqual(entry["speedup_error"], base / ours / 2 - 1)
        self.assertAlmostEqual(results["agreement"][0]["median_error"], abs(entry["error"]))

    def test_a_printed_error_follows_the_figures_that_it_compares(self):
        self.write("paper.csv", "nodes,seconds\n2,0.5\n4,0.25\n")
        _, two, four = self.study({"problem": GRID, "nodes": [1, 2, 4], "published": {
            "file": "paper.csv", "measure": "phases.factor.time"}})["runs"]
        ours = two["phases"]["factor"]["time"] / four["phases"]["factor"]["time"]
        heading, *_, row = self.printed.split("\n\n")[0].splitlines()[-4:]
        self.assertRegex(heading, "published +error +nodes +speed-up +speed-up +error$")
        self.assertEqual(row.split()[-4:], ["2", f"{ours:.2f}", "2.00", f"{ours / 2 - 1:+.1%}"])

    def test_no_speedup_without_a_run_on_one_node(self):
        self.write("owners.txt", "0\n" * 36)
        self.write("s.json", {"problem": GRID, "nodes": [8, 16],
                              "mapping": {"name": "file", "path": "owners.txt"}})
        self.assertNotIn("speed-up", self.call("run", "s.json", "--out", "out").stdout)
        self.assertNotIn("speedup", (self.folder / "out/results.csv").read_text())
        figures = " ".join(path.name for path in self.folder.glob("out/figures/*"))
        self.assertIn("time.svg", figures)
        self.assertNotRegex(figures, "speed|efficiency")

    def test_runs_are_drawn_against_the_option_that_is_swept(self):
        runs = self.study({"problem": {"name": "dense", "size": 20}, "nodes": 4,
                           "mapping": "ring-wrap", "backward": "li-coleman", "x_axis": "segments",
                           "forward": {"name": "li-coleman", "segments": [1, 2]}},
                          report=True)["runs"]
        self.assertEqual([run["curve"]["value"] for run in runs], [1, 2])
        drawn = [path.name for path in self.folder.glob("out/figures/*against*.pdf")]
        self.assertEqual([any(phase in name for name in drawn) for phase in ("forward", "factor")],
                         [True, False])

    def test_a_label_names_a_choice_and_changes_no_time(self):
        plain = {"problem": GRID, "nodes": [1, 4], "mapping": ["wrap", "geist-ng"]}
        self.write("s.json", plain | {
            "problem": GRID | {"label": "mesh"}, "platform": {"name": "ipsc2", "label": "cube"},
            "mapping": [{"name": "wrap", "label": "dealt"},
                        {"name": "geist-ng", "label": "usual"}]})
        printed = self.call("run", "s.json", "--out", "named").stdout
        named = self.results("named")
        self.assertEqual([run["time"] for run in named["runs"]],
                         [run["time"] for run in self.study(plain)["runs"]])
        board = named["leaderboard"]
        self.assertEqual(board["baseline"], "usual")
        self.assertCountEqual([entry["name"] for entry in board["entries"]], ["dealt", "usual"])
        for text in (printed, (self.folder / "named/figures/s-speed-up-mesh.svg").read_text()):
            for label in ("mesh", "cube", "dealt", "usual"):
                self.assertIn(label, text)
            self.assertNotRegex(text, "grid2d|ipsc2|wrap|geist-ng|label=")

    def test_choices_with_one_label_stay_apart(self):
        mappings = [{"name": "geist-ng", "label": "a", "balance": [0.5, 0.9]},
                    {"name": "geist-ng", "label": "wrap"}, "wrap"]
        board = self.study({"problem": GRID, "mapping": mappings})["leaderboard"]
        self.assertCountEqual([entry["name"] for entry in board["entries"]],
                              ["a (balance=0.5)", "a (balance=0.9)", "wrap (name=geist-ng)",
                               "wrap"])
        self.assertIn("a balance=0.9", self.printed)

    def test_a_label_is_one_text(self):
        [run] = self.study({"problem": GRID}, "--set", "factor.label=this, too")["runs"]
        self.assertEqual(run["settings"]["factor"], {"name": "fan-in", "label": "this, too"})
        for label in (["a", "b"], " ", None):
            self.write("s.json", {"problem": GRID | {"label": label}})
            self.assertIn('"label" must be', self.call("check", "s.json", status=2).stderr)

    def test_files_of_format_1_still_open(self):
        shutil.copytree(SOURCE / "tests/cli/format-1", self.folder, dirs_exist_ok=True)
        self.assertEqual(self.call("report", "stored").stderr, "")
        self.assertTrue((self.folder / "stored/figures/run-0001-factor.svg").exists())
        self.call("merge", "stored", "--out", "merged")
        [stored] = self.results("merged")["runs"]
        [again] = self.study(self.folder / "scenario.json",
                             "--set", "ordering=file", "--set", "mapping=file",
                             "--set", "ordering.path=stored/" + stored["files"]["permutation"],
                             "--set", "mapping.path=stored/" + stored["files"]["mapping"])["runs"]
        self.assertEqual(again["factor"], stored["factor"])
        self.assertAlmostEqual(again["time"], stored["time"])

    def test_calibration_finds_a_constant_from_the_allowed_rows_alone(self):
        ideal = (SOURCE / "platforms/ideal.xml").read_text()
        price = r'(id="indexed_multiply_add" value=")([^"]*)us'
        self.write("true.xml", re.sub(price, r"\g<1>7us", ideal))
        [run] = self.study({"problem": GRID, "platform": "true.xml", "nodes": 1})["runs"]
        self.write("times.csv", f"nodes,seconds\n1,{run['time']}\n2,1000\n")
        self.write("fit.json", {"problem": GRID, "nodes": [1, 2], "published": "times.csv"})
        self.write("guess.xml", ideal.replace("</cluster>", """
            <prop id="fit.scenarios" value="fit.json"/><prop id="fit.rows" value="nodes=1"/>
            <prop id="fit.indexed_multiply_add" value="2us, 30us"/></cluster>"""))
        fitted = self.call("calibrate", "guess.xml").stdout
        self.assertAlmostEqual(float(re.search(price, fitted)[2]), 7, delta=0.05)


unittest.main()
