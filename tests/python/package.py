"""What the tests of the Python package have in common."""

import contextlib
import io
import os
import tempfile

import matplotlib
import sparsecube as sc
from program import ProgramTest

matplotlib.use("agg")


class PackageTest(ProgramTest):
    """Works in the test's own folder, and checks that no process is left behind."""

    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        self.temporary = self.folder / "temporary"
        self.temporary.mkdir()
        self.addCleanup(setattr, tempfile, "tempdir", tempfile.tempdir)
        tempfile.tempdir = str(self.temporary)

    def tearDown(self):
        with self.assertRaises(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)

    def refusal(self, call, *arguments, **keys):
        with self.assertRaises(sc.InputError) as caught:
            call(*arguments, **keys)
        return str(caught.exception)

    def failure(self, **keys):
        """The error of a study's only run, which the user must have been shown."""
        with contextlib.redirect_stderr(io.StringIO()) as shown:
            [run] = sc.run(**keys).runs
        self.assertEqual(run["status"], "failed")
        self.assertIn(run["error"], shown.getvalue())
        return run["error"]
