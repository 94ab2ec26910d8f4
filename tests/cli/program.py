"""Runs the built program as a user would, in a folder of its own."""

import json
import os
import pathlib
import resource
import subprocess
import tempfile
import unittest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = pathlib.Path(os.environ["SPARSECUBE_BUILD"]).resolve() / "sparsecube"
GRID = {"name": "grid2d", "size": 6}
MATRIX_HEADER = "%%MatrixMarket matrix coordinate real symmetric\n"


class ProgramTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="sparsecube é ")
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(contents, dict):
            contents = json.dumps(contents)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def call(self, *arguments, status=0, limits=()):
        def set_limits():
            for kind, value in limits:
                resource.setrlimit(kind, (value, value))

        done = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.folder, text=True,
                              capture_output=True, timeout=900, preexec_fn=set_limits)
        if status is not None:
            self.assertEqual(done.returncode, status, done.stderr)
        return done

    def results(self, out="out"):
        return json.loads((self.folder / out / "results.json").read_text())

    def study(self, scenario, *flags, out="out", status=0, report=False):
        """The results of a scenario, given as a file or as its contents."""
        if not isinstance(scenario, pathlib.Path):
            scenario = self.write("study.json", scenario)
        flags += () if report else ("--no-report",)
        done = self.call("run", scenario, "--out", out, *flags, status=status)
        self.printed = done.stdout
        return self.results(out)

    def require_data(self):
        if not os.environ.get("SPARSECUBE_DATA"):
            self.assertNotIn("CI", os.environ, "CI must set SPARSECUBE_DATA")
            self.skipTest("set SPARSECUBE_DATA to the folder of the problem sets")
