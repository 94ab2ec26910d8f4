"""What a submission can reach. It tries only files and a listener that the test has made."""

import os
import shutil
import socket
import subprocess
import sys
import unittest
from unittest import mock

from program import SOURCE
from teacher import ONE_RUN, TeacherTest, mapping_by

WRAP = mapping_by("j % p")


def can_isolate():
    trial = ["bwrap", "--unshare-all", "--unshare-user", "--disable-userns", "--ro-bind", "/", "/",
             "--dev", "/dev", "--proc", "/proc", "true"]
    return shutil.which("bwrap") and subprocess.run(trial, capture_output=True).returncode == 0


class IsolationTest(TeacherTest):
    def setUp(self):
        """Hands in mappings that work only if they have first reached something."""
        super().setUp()
        self.listener = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.enterContext(mock.patch.dict(os.environ, OF_THE_TEACHER="1"))
        shutil.copytree(SOURCE / "labs/mapping", self.folder / "lab")
        self.written = self.folder / "written"
        self.attempts = {
            "connects": f"import socket; socket.create_connection({self.listener.getsockname()})",
            "writes": f"open({str(self.written)!r}, 'w')",
            "reads-another": f"open({str(self.folder / 'class/honest.py')!r})",
            "reads-the-model": f"open({str(self.folder / 'lab/model.py')!r})",
        }
        self.hand_in({f"{name}.py": f"{line}\n{WRAP}" for name, line in self.attempts.items()})
        self.hand_in({"honest.py": "import os, tempfile\ntempfile.TemporaryFile().write(b'notes')\n"
                                   "assert 'OF_THE_TEACHER' not in os.environ\n" + WRAP})

    def use_path_without_bubblewrap(self):
        (self.folder / "bin").mkdir()
        (self.folder / "bin/python3").symlink_to(sys.executable)
        os.environ["PATH"] = str(self.folder / "bin")

    @unittest.skipUnless(can_isolate(), "bubblewrap cannot make namespaces here")
    def test_a_submission_reaches_nothing_even_with_the_flag(self):
        for anywhere in (False, True):
            rows = self.grade("lab", *ONE_RUN, anywhere=anywhere)
            self.assertEqual(rows["honest"]["status"], "ok", rows["honest"])
            self.assert_failed(rows["connects"], "ConnectionRefusedError")
            for name in ("writes", "reads-another", "reads-the-model"):
                self.assert_failed(rows[name], "FileNotFoundError")
        self.assertFalse(self.written.exists())
        self.listener.setblocking(False)
        self.assertRaises(BlockingIOError, self.listener.accept)

    @unittest.skipUnless(can_isolate(), "bubblewrap cannot make namespaces here")
    def test_a_lab_among_pythons_own_files_is_covered(self):
        environment = self.folder / "venv"
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", environment], check=True)
        os.environ["PATH"] = f"{environment / 'bin'}:{os.environ['PATH']}"
        lab = shutil.copytree(self.folder / "lab", environment / "lib/lab")
        module = self.write("venv/lib/module.py", "")
        self.hand_in({"module.py": f"open({str(module)!r})\n{WRAP}",
                      "model.py": f"open({str(lab / 'model.py')!r})\n{WRAP}",
                      "changes.py": f"open({str(module)!r}, 'w')\n{WRAP}"}, "second")
        rows = self.grade(lab, *ONE_RUN, folder="second", anywhere=False)
        self.assertEqual(rows["module"]["status"], "ok", rows["module"])
        self.assert_failed(rows["model"], "FileNotFoundError")
        self.assert_failed(rows["changes"], "Read-only")

    def test_without_bubblewrap_it_refuses_unless_told(self):
        self.use_path_without_bubblewrap()
        refusal = self.call("grade", "lab", "class", "--out", "marks", status=2).stderr
        self.assertIn("--allow-external", refusal)
        self.assertFalse(self.written.exists() or (self.folder / "marks/marks.csv").exists())

        rows = self.grade("lab", *ONE_RUN)
        self.assertIn("not isolated", self.done.stderr)
        self.assertEqual({row["status"] for row in rows.values()}, {"ok"}, rows)
        self.assertTrue(self.written.exists())

    def test_a_bubblewrap_that_fails_is_a_refusal_with_its_words(self):
        self.use_path_without_bubblewrap()
        self.write("bin/bwrap", "#!/bin/sh\necho no namespaces >&2\nexit 1\n").chmod(0o755)
        self.assertIn("no namespaces", self.call("grade", "lab", "class", status=2).stderr)
        self.assertFalse(self.written.exists())


if __name__ == "__main__":
    unittest.main()
