"""sc.run, against the command line and against SciPy."""

import concurrent.futures
import functools
import gc
import html
import os
import pathlib
import shutil
import signal
import subprocess
import sys
import threading
import time
import unittest

import numpy
import scipy.sparse
import scipy.sparse.linalg
import sparsecube as sc
from package import PackageTest
from program import GRID, SOURCE


def deal(problem):
    return numpy.arange(len(problem.parent)) % problem.nodes


def positive_definite(order, seed):
    half = scipy.sparse.random(order, order, density=0.1, random_state=seed)
    return (half @ half.T + scipy.sparse.identity(order)).tocsr()


def files_in(folder):
    """A PDF file holds the time at which it was drawn."""
    return {path.relative_to(folder): path.suffix == ".pdf" or path.read_bytes()
            for path in folder.rglob("*") if path.is_file() and ".sparsecube" not in path.parts}


class Studies(PackageTest):
    def test_saves_the_files_of_the_command_line(self):
        scenario = self.write("s.json", {"problem": GRID, "mapping": ["wrap", "block"],
                                         "trace": True, "save": ["solution"]})
        self.call("run", scenario, "--set", "nodes=1,4", "--set", "factor=fan-out", "--out", "out")
        study = sc.run(scenario, nodes=numpy.array([1, 4]), factor="fan-out")
        study.save("saved")
        self.assertEqual(files_in(self.folder / "saved"), files_in(self.folder / "out"))
        self.assertEqual((study.runs, study.leaderboard),
                         (self.results()["runs"], self.results()["leaderboard"]))
        loaded = sc.load("out")
        self.assertEqual(loaded.runs, study.runs)
        for again in ("out", "copy"):
            loaded.save(again)
            self.assertEqual(files_in(self.folder / again), files_in(self.folder / "saved"))

    def test_overwrites_nothing_of_the_user(self):
        self.write("out/results.json", "mine")
        self.assertIn("not be overwritten", self.refusal(sc.run(problem=GRID).save, "out"))
        self.assertEqual((self.folder / "out/results.json").read_text(), "mine")

    def test_opens_results_of_format_1(self):
        shutil.copytree(SOURCE / "tests/cli/format-1/stored", "stored")
        study = sc.load(pathlib.Path("stored"))
        self.assertEqual(study.runs, self.results("stored")["runs"])
        self.assertCountEqual(study.arrays()["permutation"],
                              range(study.runs[0]["problem"]["rows"]))
        self.assertIn("no nowhere/results.json", self.refusal(sc.load, "nowhere"))

    def test_takes_every_key(self):
        scenario = {"title": "a, b", "description": "c", "format": 1, "problem": GRID, "nodes": 2,
                    "cases": [{"nodes": 4}, {"task": "interior-point", "problem": "random-lp"}]}
        self.call("run", self.write("study.json", scenario), "--no-report", "--out", "out")
        self.assertEqual(sc.run(**scenario).runs, self.results()["runs"])
        self.assertEqual(sc.run(scenario).runs, self.results()["runs"])
        [run] = sc.run(problem="grid2d", title="[x", **{"problem.size": numpy.int8(3)}).runs
        self.assertEqual((run["problem"]["rows"], run["scenario"]["title"]), (9, "[x"))

    def test_refuses_in_the_words_of_the_command_line(self):
        for key, value in [("nodes", 1.5), ("nodse", 4), ("mapping", "warp"), ("platform", "none"),
                           ("nodes", 4096), ("problem", "absent.mtx")]:
            said = self.call("run", "--set", "problem=grid2d", "--set", f"{key}={value}", status=2)
            self.assertEqual(self.refusal(sc.run, **{"problem": "grid2d", key: value}),
                             said.stderr.removeprefix("sparsecube: ").strip())
        self.assertTrue(issubclass(sc.InputError, ValueError))
        for keys in [{"nodes": float("nan")}, {"nodes": {1, 2}}, {"jobs": 0}, {"timeout": "1"},
                     {"data": 3}, {"forward": deal}, {"mapping": {"name": "external",
                                                                  "command": ["true"]}}]:
            self.assertIn(next(iter(keys)), self.refusal(sc.run, problem=GRID, **keys))

    def test_solves_what_scipy_solves(self):
        for seed, form in enumerate([scipy.sparse.csr_matrix, scipy.sparse.coo_array,
                                     scipy.sparse.lil_matrix, lambda a: a.toarray()]):
            a, b = positive_definite(30, seed), numpy.random.default_rng(seed).normal(size=30)
            arrays = sc.run(problem=form(a), rhs=b, nodes=3, save=[
                "solution", "factor", "permutation", "tree", "mapping"]).arrays()
            numpy.testing.assert_allclose(arrays["solution"], scipy.sparse.linalg.spsolve(a, b))
            order, factor = arrays["permutation"], arrays["factor"]
            reference = numpy.linalg.cholesky(a[order][:, order].toarray())
            numpy.testing.assert_allclose(factor.toarray(), reference, atol=1e-14)
            factor.sort_indices()
            below = [factor[:, j].indices[1:] for j in range(30)]
            self.assertEqual(list(arrays["tree"]), [min(rows, default=-1) for rows in below])
            self.assertEqual(set(arrays["mapping"]), {0, 1, 2})

    def test_matrices_are_named_alike_every_time(self):
        matrices = [positive_definite(9, 0), positive_definite(12, 1) != 0]
        first, second = (sc.run(problem=matrices, nodes=[1, 2]).runs for _ in range(2))
        self.assertEqual(first, second)
        self.assertEqual([(run["settings"]["problem"], run["problem"]["rows"]) for run in first],
                         [("<matrix>", 9)] * 2 + [("<matrix 2>", 12)] * 2)
        wide = {"name": numpy.ones((2, 5), dtype=int), "form": "aat", "label": "wide"}
        self.assertIn("wide", repr(sc.run(problem=wide, nodes=1)))

    def test_a_bad_array_is_named_by_its_entry(self):
        a = numpy.identity(3)
        holed = a.copy()
        holed[2, 1] = numpy.nan
        for keys, words in [
                ({"problem": holed}, "problem[2, 1] is nan"),
                ({"problem": scipy.sparse.csc_matrix(holed)}, "problem[2, 1] is nan"),
                ({"problem": scipy.sparse.csc_matrix(a * 1j)}, "complex"),
                ({"problem": a[0]}, "shape (3,)"), ({"problem": a[:2]}, "<matrix>"),
                ({"problem": numpy.triu(a + 1) + a[::-1]}, "symmetric"),
                ({"problem": a, "rhs": [1, numpy.inf, 1]}, "rhs[1] is inf"),
                ({"problem": a, "rhs": [1, "x", 1]}, "rhs[1] is 'x'"),
                ({"problem": a, "rhs": [1, 1]}, "<rhs> has 2 entries")]:
            message = self.refusal(sc.run, **keys)
            self.assertIn(words, message)
            self.assertNotIn("temporary", message)

    def test_functions_are_ranked_under_their_names(self):
        def shifted(problem, by):
            return (deal(problem) + by) % problem.nodes

        def wrap(problem):
            time.sleep(0.1)
            return list(deal(problem))

        study = sc.run(problem=GRID, nodes=4, mapping=[
            "wrap", wrap, functools.partial(shifted, by=1), lambda p: deal(p) * 0,
            lambda p: deal(p) // 2, {"name": deal, "label": "mine"}, numpy.arange(36) % 4])
        ratios = {entry["name"]: entry["time_ratio"] for entry in study.leaderboard["entries"]}
        self.assertCountEqual(ratios, ["wrap", "wrap (name=python)", "shifted", "<lambda>",
                                       "<lambda> 2", "mine", "array"])
        self.assertEqual({ratios[name] for name in ("wrap (name=python)", "mine", "array")}, {1})
        self.assertNotEqual(ratios["<lambda>"], ratios["<lambda> 2"])
        self.assertRegex(repr(study), r" [1-9]\d\d+\.\d  wrap \(name=python\)")
        self.assertIn("mine", list(study.to_pandas()["settings.mapping"]))

    def test_a_function_reads_what_a_program_reads(self):
        def record(problem):
            self.write(problem.stage, {key: getattr(value, "tolist", lambda: value)()
                                       for key, value in vars(problem).items()})
            columns = numpy.arange(len(problem.pointers) - 1)
            return columns if problem.stage == "ordering" else (columns % 3, -columns)

        program = {"name": "external", "command": [sys.executable, "-c", """if True:
            import json, sys
            problem = json.load(sys.stdin)
            assert problem == json.load(open(problem["stage"]))
            columns = range(len(problem["pointers"]) - 1)
            json.dump({"order": list(columns)} if problem["stage"] == "ordering" else
                      {"owner": [j % 3 for j in columns], "priority": [-j for j in columns]},
                      sys.stdout)"""]}
        ours, theirs = (sc.run(problem=GRID, nodes=3, seed=5, factor="fan-out", ordering=given,
                               mapping=given, allow_external=True).runs[0]
                        for given in (record, program))
        self.assertEqual(ours["phases"], theirs["phases"])

    def test_a_bad_function_fails_its_run_alone(self):
        def broken(problem):
            return 1 / 0

        error = self.failure(problem=GRID, mapping=broken)
        self.assertRegex(error, r"(?s)broken.*studies.py.*return 1 / 0.*ZeroDivisionError")
        for function, words in [
                (lambda p: deal(p) - 1, "owner[0] is -1"), (lambda p: deal(p)[1:], "35 entries"),
                (lambda p: deal(p) / 2, "owner[1] is 0.5"), (lambda p: None, "is None"),
                (lambda p: (deal(p), deal(p) * numpy.nan), "priority[0] is nan"),
                (lambda p: sys.exit(3), "SystemExit"), (lambda p: os.abort(), "crashed"),
                (lambda p: os._exit(0), "no result"), (lambda p: p.parent.fill(0), "read-only"),
                (lambda p: sc.run(problem=GRID), "inside a run")]:
            self.assertIn(words, self.failure(problem=GRID, mapping=function))
        self.assertIn("order[1] is 0", self.failure(problem=GRID, ordering=lambda p: [0] * 36))
        self.assertIn("longer", self.failure(problem=GRID, mapping=lambda p: time.sleep(60),
                                             timeout=0.3))
        self.assertEqual(sc.run(problem=GRID, mapping=deal).runs[0]["status"], "ok")

    def test_ctrl_c_stops_it_cleanly(self):
        interpreter = os.getpid()

        def interrupt(problem):
            os.kill(interpreter, signal.SIGINT)
            time.sleep(600)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            sc.run(problem=GRID, mapping=interrupt)
        self.assertEqual(list(self.temporary.iterdir()), [])
        self.assertEqual(sc.run(problem=GRID).runs[0]["status"], "ok")
        gc.collect()
        self.assertEqual(list(self.temporary.iterdir()), [])

    def test_threads_may_make_studies_at_once(self):
        def on(node):
            return sc.run(problem=GRID, nodes=4, save="mapping", seed=[0, 1],
                          mapping=lambda p: [node] * 36).arrays(1)["mapping"][0]

        stop = threading.Event()
        with concurrent.futures.ThreadPoolExecutor(5) as pool:
            pool.submit(lambda: [len(str(k)) for k in iter(lambda: stop.wait(0.001), True)])
            try:
                self.assertEqual(list(pool.map(on, range(4))), [0, 1, 2, 3])
            finally:
                stop.set()

    def test_what_a_function_prints_appears_once(self):
        printed = subprocess.check_output([sys.executable, "-c", """if True:
            import sparsecube as sc
            print("before")
            sc.run(problem="grid2d", mapping=lambda p: print("within") or p.work * 0)"""])
        self.assertEqual(printed, b"before\nwithin\n")

    def test_shows_itself(self):
        study = sc.run(problem=GRID | {"label": "<b>$x^$"}, nodes=[1, 2, 4], mapping=["wrap", deal])
        self.assertEqual(list(study.to_pandas()["time"]), [run["time"] for run in study.runs])
        figure = study.plot("speed-up: whole")
        figure.canvas.draw()
        self.assertEqual([round(y, 3) for y in figure.axes[0].lines[0].get_ydata()],
                         [round(run["speedup"], 3) for run in study.runs[:3]])
        study.plot().canvas.draw()
        self.assertIn("Efficiency", self.refusal(study.plot, "no such chart"))
        shown = study._repr_html_()
        self.assertNotIn("<b>", shown)
        self.assertIn("Performance profiles", html.unescape(shown))
        self.assertIn("save=", self.refusal(study.arrays))

    def test_carries_the_command(self):
        version = subprocess.check_output([sys.executable, "-m", "sparsecube", "--version"])
        self.assertEqual(version.decode(), f"sparsecube {sc.__version__}\n")


unittest.main()
