"""The marks that `sparsecube grade` gives, and its reasons."""

import json
import math
import pathlib
import statistics
import unittest

from program import SOURCE
from teacher import ONE_RUN, READ, TeacherTest, mapping_by, shipped

LABS = ("ordering", "mapping", "fan-in")
WRAP = mapping_by("j % p")
FAN_IN = shipped("fan-in", "model.py")

FAILING = {
    "syntax.py": ("def f(:\n", "SyntaxError"),
    "raises.py": ("1 / 0\n", "ZeroDivisionError"),
    "exits.py": ("raise SystemExit(3)\n", "status 3"),
    "crashes.py": ("import ctypes\nctypes.string_at(0)\n", "signal 11"),
    "sleeps.py": (READ + "time.sleep(600)\n", "time limit"),
    "spins.py": ("while True: pass\n", "time limit"),
    "floods.py": ("while True: print('x' * 9999)\n", "after writing more than"),
    "floods-errors.py": (READ + "while True: print('x' * 9999, file=sys.stderr)\n",
                         "to standard error"),
    "eats.py": (READ + "kept = b'x' * 150_000_000\ntime.sleep(600)\n", "100 MB"),
    "gulps.py": ("kept = b'x' * 900_000_000\n", "100 MB"),
    "spawns": ("#!/bin/sh\nfor k in $(seq 40); do sleep 20 & done\nwait\n", "32 processes"),
    "silent.py": ("pass\n", "wrote nothing"),
    "chatty.py": ("print('thinking')\n" + WRAP, "not JSON"),
    "short.py": ("print('{\"owner\": [0]}')\n", "1 entries"),
    "beyond.py": (mapping_by("p"), "owner[0] is 6"),
    "powers-only.py": (mapping_by("j % p if p == 6 else None"), "must be a number"),
    "no-program": (pathlib.Path("/bin/true").read_bytes(), "wrote nothing"),
    "empty.py": ("", "is empty"),
    "essay.pdf": ("%PDF-1.4\n", "is no program"),
    "folder/answer.py": (WRAP, "is a folder"),
    "twice.py": (WRAP, "the same name"),
}
WORKING = {
    "model.py": shipped("mapping", "model.py"),
    "skeleton.py": shipped("mapping", "skeleton.py"),
    "wrap.py": WRAP,
    "json.py": WRAP,
    "Zoë O'Neil, 2.PY": "\ufeff" + WRAP.replace("\n", "\r\n"),
    "=1+1.py": WRAP,
    "<b>bold.py": WRAP,
    "script": "#!/usr/bin/env python3\n" + WRAP,
}


class MarkingTest(TeacherTest):
    def test_a_class_of_30_with_each_kind_of_failure(self):
        self.hand_in({name: text for name, (text, _) in FAILING.items()} | WORKING)
        self.hand_in({"twice.sh": "#!/bin/sh\n", ".DS_Store": "clutter"})
        (self.folder / "class/link.py").symlink_to("model.py")
        rows = self.grade("labs/mapping", "--set", "lab.time_limit=6",
                          "--set", "lab.memory_limit=100")
        self.assertEqual(len(rows), 30)
        self.assertEqual(len(list((self.folder / "marks").glob("*.html"))), 30)
        for name, (_, reason) in FAILING.items():
            with self.subTest(name):
                self.assert_failed(rows[name.split("/")[0].split(".")[0]], reason)
        self.assert_failed(rows["link"], "is a link")
        self.assertEqual((rows["model"]["mark"], rows["skeleton"]["mark"]), ("100", "0"))
        for name in ("json", "Zoë O'Neil, 2", "'=1+1", "<b>bold", "script"):
            self.assertEqual(rows[name], rows["wrap"] | {"name": name})
        page = (self.folder / "marks/<b>bold.html").read_text()
        self.assertIn("&lt;b&gt;bold", page)
        self.assertNotIn("<b>bold", page)
        self.assertIn("on 16 nodes, seed 0:", (self.folder / "marks/powers-only.html").read_text())

    def test_the_ratio_is_that_of_ordinary_runs_and_the_mark_follows(self):
        self.hand_in({"wrap.py": WRAP})
        row = self.grade("labs/mapping", "--set", "seed=5")["wrap"]
        runs = self.study(SOURCE / "labs/mapping/lab.json", "--set", "mapping=wrap,geist-ng",
                          "--set", "seed=5", "--jobs", "1")["runs"]
        wrap, reference = (statistics.geometric_mean(
            run["phases"]["factor"]["time"] for run in runs if run["settings"]["mapping"] == name)
            for name in ("wrap", "geist-ng"))
        self.assertAlmostEqual(float(row["time_ratio"]), wrap / reference, places=5)
        self.assertEqual(int(row["mark"]), math.floor(100 * (1.6 - wrap / reference) / 0.6))
        self.assertTrue(0 < int(row["mark"]) < 100)

    def test_models_get_full_marks_and_skeletons_none_on_other_machines_too(self):
        for lab in LABS:
            self.hand_in({name: shipped(lab, name) for name in ("model.py", "skeleton.py")}, lab)
            for seed, speed in ((0, 1), (1, 0.5), (2, 2)):
                with self.subTest(lab=lab, seed=seed):
                    rows = self.grade(f"labs/{lab}", "--set", f"seed={seed}",
                                      "--set", f"platform.speed_scale={speed}", folder=lab)
                    self.assertEqual([row["mark"] for row in rows.values()], ["100", "0"], rows)

    def test_handouts_and_the_manual_give_the_thresholds(self):
        for lab in LABS:
            given = json.loads(shipped(lab, "lab.json"))["lab"]
            full, none = (f"{given[key]:g}" for key in ("full_marks_at", "no_marks_at"))
            self.assertIn(f"of {full} or less earns 100, and one of {none} or more",
                          " ".join(shipped(lab, "handout.md").split()))
            self.assertRegex((SOURCE / "docs/labs.md").read_text(),
                             rf"labs/{lab}.*\| {full} \| {none} \|")

    def test_a_student_gets_the_page_that_the_teacher_gets(self):
        self.hand_in({"one.py": WRAP, "other.py": mapping_by("0")})
        self.grade("labs/mapping", *ONE_RUN)
        self.grade("labs/mapping", *ONE_RUN, folder="class/one.py", out="own")
        self.assertEqual((self.folder / "own/one.html").read_text(),
                         (self.folder / "marks/one.html").read_text())

    def test_marking_again_removes_only_the_pages_of_those_who_left(self):
        self.study({"problem": "grid2d", "nodes": 1}, out="marks")
        self.hand_in({"stays.py": WRAP, "leaves.py": WRAP})
        self.grade("labs/mapping", *ONE_RUN)
        (self.folder / "class/leaves.py").unlink()
        self.grade("labs/mapping", *ONE_RUN)
        self.assertEqual([page.name for page in self.folder.glob("marks/*.html")], ["stays.html"])
        self.assertTrue((self.folder / "marks/results.json").exists())

    def test_mistakes_in_fan_in_are_named(self):
        receive = "factor.subtract(j, (await node.receive(tag=j)).reals)"
        mistakes = {
            "deadlock": (receive, receive.replace("tag=j", "tag=j + 999"), "deadlock"),
            "ignores": (receive, "await node.receive(tag=j)", "factor is wrong"),
            "unawaited": (receive, "factor.subtract(j, node.receive(tag=j))", "awaited"),
            "undivided": ("factor.divide(j)", "pass", "never calls divide"),
            "descending": ("factor.rows", "factor.rows[::-1]", "line 12, on node"),
            "endless": ("factor.divide(j)", "while True: factor.divide(j)", "endless loop"),
            "refund": ("factor.divide(j)", "node.charge(divides=-1)", "has no charge"),
            "misnamed": ("def fan_in", "def fanin", "async def fan_in"),
            "leaves": ("factor.divide(j)", "raise SystemExit", "let it return"),
        }
        self.hand_in({f"{name}.py": FAN_IN.replace(old, new)
                      for name, (old, new, _) in mistakes.items()})
        self.hand_in({"skeleton.py": shipped("fan-in", "skeleton.py"),
                      "prints.py": FAN_IN + "print('end')\n",
                      "adds.py": FAN_IN.replace("factor.subtract(j, update)", "").replace(
                          receive, "update += (await node.receive(tag=j)).reals").replace(
                          "factor.divide(j)", "factor.subtract(j, update); factor.divide(j)")})
        rows = self.grade("labs/fan-in", *ONE_RUN)
        for name, (_, _, reason) in mistakes.items():
            with self.subTest(name):
                self.assert_failed(rows[name], reason)
        self.assert_failed(rows["skeleton"], "never calls update_to")
        self.assertEqual((rows["prints"]["mark"], rows["adds"]["status"]), ("100", "ok"))

    def test_bad_labs_and_folders_are_refused(self):
        self.hand_in({"wrap.py": WRAP})
        self.write("plain.json", {"problem": "grid2d"})
        (self.folder / "nobody").mkdir()
        for arguments, reason in (
                (("mapping", "class"), "labs/mapping"),
                (("plain.json", "class"), 'add "lab"'),
                (("labs/mapping", "absent"), "there is no absent"),
                (("labs/mapping", "nobody"), "holds no submission"),
                (("labs/mapping", "class", "--out", "class"), "another --out"),
                (("labs/mapping", "class", "--set", "lab.no_marks_at=0.5"), "above 1"),
                (("labs/mapping", "class", "--set", "lab.timelimit=5"), "time_limit"),
                (("labs/mapping", "class", "--set", "lab.stage=forward"), '"ordering"'),
                (("labs/mapping", "class", "--set", "timing_only=true"), "skips the check")):
            with self.subTest(arguments):
                self.assertIn(reason, self.call("grade", *arguments, status=2).stderr)
        self.assertFalse((self.folder / "results").exists())


if __name__ == "__main__":
    unittest.main()
