"""Nothing is lost when a sweep is split, stopped or starved."""

import fcntl
import json
import os
import pathlib
import random
import resource
import signal
import subprocess
import time
import unittest

from program import GRID, MATRIX_HEADER, PROGRAM, ProgramTest

SWEEP = {"problem": [GRID, {"name": "lshape", "size": 5}], "nodes": [1, 2, 3, 8],
         "factor": ["fan-in", "fan-out"], "save": ["solution"]}

# Wraps the columns, but on 4 nodes first waits for the file "go". It notes every start.
GATED_MAPPING = """
import json, os, sys, time
problem = json.load(sys.stdin)
with open("starts", "a") as starts:
    print(problem["nodes"], file=starts)
while problem["nodes"] == 4 and not os.path.exists("go"):
    time.sleep(0.02)
print(json.dumps({"owner": [j % problem["nodes"] for j in range(len(problem["parent"]))]}))
"""


class Sweeps(ProgramTest):
    def stored(self, out):
        return (self.folder / out / "results.json").read_bytes()

    def starts(self):
        file = self.folder / "starts"
        return file.read_text().split() if file.exists() else []

    def start_gated_sweep(self):
        """Returns once two of its four runs are done, and the third is waiting."""
        self.write("gated.py", GATED_MAPPING)
        self.write("a.mtx", MATRIX_HEADER + "2 2 3\n1 1 4\n2 1 2\n2 2 10\n")
        self.scenario = self.write("study.json", {
            "problem": "a.mtx", "nodes": [1, 2, 4, 8], "save": ["solution"],
            "mapping": {"name": "external", "command": ["/usr/bin/python3", "gated.py"]}})
        sweep = subprocess.Popen([PROGRAM, "run", self.scenario, "--out", "out", "--jobs", "1",
                                  "--allow-external", "--no-report", "--quiet"],
                                 cwd=self.folder, stderr=subprocess.DEVNULL)
        self.addCleanup(sweep.wait)
        self.addCleanup(sweep.kill)
        self.addCleanup(self.write, "go", "")
        while "4" not in self.starts():
            self.assertIsNone(sweep.poll())
            time.sleep(0.02)
        return sweep

    def resume(self):
        self.write("go", "")
        self.write("starts", "")
        self.study(self.scenario, "--allow-external", "--resume", "--jobs", "1")
        return self.starts()

    def test_results_do_not_depend_on_jobs(self):
        self.study(SWEEP, "--jobs", "1", out="one")
        self.study(SWEEP, "--jobs", "5", out="five")
        self.assertEqual(self.stored("one"), self.stored("five"))

    def test_a_run_alone_gives_what_it_gives_in_a_sweep(self):
        keys = {"problem": [GRID, {"name": "lshape", "size": 5}], "seed": [0, 3], "nodes": [3, 4],
                "platform": ["ipsc2", "ideal"], "mapping": ["list-schedule", "wrap"],
                "factor": ["fan-in", "fan-out"],
                "cases": [{"ordering": "mmd"}, {"ordering": "kl-narrow", "nodes": 4}]}
        runs = self.study(keys, "--jobs", "1")["runs"]
        for run in random.Random(1).sample(runs, 12):
            [alone] = self.study(run["settings"], out="alone")["runs"]
            self.assertEqual(alone | {"number": run["number"]}, run)

    def test_runs_share_a_mapping_unless_it_could_differ(self):
        self.write("gated.py", GATED_MAPPING)
        self.study({"problem": GRID, "nodes": [2, 3], "factor": ["fan-in", "fan-out"],
                    "platform": ["ipsc2", "ideal"],
                    "mapping": {"name": "external", "command": ["/usr/bin/python3", "gated.py"]}},
                   "--allow-external", "--jobs", "1")
        self.assertEqual(self.starts(), ["2", "3", "2", "3"])

    def test_resumes_after_being_killed(self):
        sweep = self.start_gated_sweep()
        sweep.kill()
        sweep.wait()
        self.assertEqual(self.resume(), ["4", "8"])
        self.study(self.scenario, "--allow-external", out="unbroken")
        self.assertEqual(self.stored("out"), self.stored("unbroken"))

    def test_an_interrupt_keeps_what_is_done(self):
        sweep = self.start_gated_sweep()
        sweep.send_signal(signal.SIGINT)
        self.assertEqual(sweep.wait(), 130)
        self.assertEqual([run["settings"]["nodes"] for run in self.results()["runs"]], [1, 2])
        self.assertEqual(self.resume(), ["4", "8"])

    def test_changed_inputs_are_run_again(self):
        sweep = self.start_gated_sweep()
        sweep.terminate()
        sweep.wait()
        self.write("a.mtx", MATRIX_HEADER + "2 2 3\n1 1 5\n2 1 2\n2 2 10\n")
        self.assertEqual(self.resume(), ["1", "2", "4", "8"])

    def test_a_crash_fails_one_run(self):
        sweep = self.start_gated_sweep()
        [worker] = (stat.parent.name for stat in pathlib.Path("/proc").glob("[0-9]*/stat")
                    if parent_in(stat) == sweep.pid)
        os.kill(int(worker), signal.SIGSEGV)
        self.assertEqual(sweep.wait(), 1)
        runs = self.results()["runs"]
        self.assertEqual([run["status"] for run in runs], ["ok", "ok", "failed", "ok"])
        self.assertRegex(runs[2]["error"], "the worker (crashed|exited)")

    def test_a_timeout_fails_one_run(self):
        self.write("gated.py", GATED_MAPPING)
        gated = {"name": "external", "command": ["/usr/bin/python3", "gated.py"]}
        late, quick = self.study({"problem": GRID, "nodes": 4, "mapping": [gated, "wrap"]},
                                 "--allow-external", "--timeout", "4", status=1)["runs"]
        self.assertIn("--timeout", late["error"])
        self.assertEqual(quick["status"], "ok")

    def test_shards_run_by_gnu_parallel_merge_into_the_whole(self):
        self.study(SWEEP, out="whole")
        subprocess.run(["parallel", "--quote", PROGRAM, "run", "study.json", "--quiet", "--shard",
                        "{}/3", "--out", "part{}", ":::", "1", "2", "3"],
                       cwd=self.folder, check=True, env={**os.environ, "PARALLEL_HOME": "."})
        self.assertIn("not run 2", self.call("merge", "part1", "part3", status=2).stderr)
        self.call("merge", "part3", "part1", "part2", "--out", "merged")
        self.assertEqual(self.stored("merged"), self.stored("whole"))
        self.assertTrue((self.folder / "merged/runs/0016/solution.mtx").exists())
        self.study(SWEEP, "--shard", "2/3", "--set", "ordering=amd", out="other")
        self.assertIn("another study",
                      self.call("merge", "part1", "other", "part3", status=2).stderr)

    def test_never_overwrites_the_users_files(self):
        for name in ("results.csv", "runs/0001/solution.mtx"):
            mine = self.write("out/" + name, "mine")
            done = self.call("run", self.write("s.json", SWEEP), "--out", "out", status=2)
            self.assertIn(name, done.stderr)
            self.assertEqual(mine.read_text(), "mine")
            mine.unlink()

    def test_a_rerun_removes_only_its_own_leftovers(self):
        self.study(SWEEP)
        mine = self.write("out/runs/0002/notes.txt", "mine")
        self.study({"problem": GRID})
        self.assertEqual([path for path in self.folder.glob("out/runs/*/*")], [mine])

    def test_two_studies_cannot_share_a_folder(self):
        with open(self.write("out/.sparsecube/lock", ""), "w") as lock:
            fcntl.lockf(lock, fcntl.LOCK_EX)
            done = self.call("run", "--set", "problem=grid2d", "--out", "out", status=2)
        self.assertIn("another study", done.stderr)

    def test_a_failed_write_is_named_and_leaves_whole_files(self):
        done = self.call("run", self.write("s.json", SWEEP), "--out", "out", status=2,
                         limits=[(resource.RLIMIT_FSIZE, 8000)])
        self.assertRegex(done.stderr, "results.json.*File too large")
        self.assertEqual(json.loads(self.stored("out"))["partial"]["runs_in_all"], 16)


def parent_in(stat):
    try:
        return int(stat.read_text().rsplit(")", 1)[1].split()[1])
    except OSError:
        return None


unittest.main()
