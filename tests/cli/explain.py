"""What `sparsecube explain` writes and refuses. tests/browser steps through its page."""

import unittest

from program import MATRIX_HEADER, ProgramTest


class Explain(ProgramTest):
    def test_the_page_is_the_same_each_time(self) -> None:
        self.assertIn("results/explain/explain.html", self.call("explain").stdout)
        self.call("explain", "--out", "again")
        self.assertEqual((self.folder / "results/explain/explain.html").read_bytes(),
                         (self.folder / "again/explain.html").read_bytes())

    def test_it_says_what_it_cannot_show_and_writes_nothing(self) -> None:
        for setting, words in [("problem.size=12", "144 columns, which is too large"),
                               ("nodes=64", "shows up to 32"),
                               ("factor=supernodal", "choose one of fan-in, fan-out"),
                               ("forward=ring", "choose one of fifs"),
                               ("timing_only=true", "no values"),
                               ("seed=" + ",".join(map(str, range(25))), "up to 24 runs")]:
            with self.subTest(setting):
                done = self.call("explain", "--set", setting, "--out", "out", status=2)
                self.assertIn(words, done.stderr)
                self.assertFalse((self.folder / "out").exists())

    def test_it_names_the_runs_that_it_leaves_out(self) -> None:
        done = self.call("explain", "--set", "factor=fan-in,multifrontal")
        self.assertIn("left out run 2", done.stderr)

    def test_a_run_that_fails_gets_no_page(self) -> None:
        self.write("a.mtx", MATRIX_HEADER + "2 2 3\n1 1 1\n2 1 3\n2 2 1\n")
        done = self.call("explain", "--set", "problem=a.mtx", "--out", "out", status=None)
        self.assertIn(done.returncode, (1, 2))
        self.assertIn("positive definite", done.stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_it_spares_a_file_of_the_users(self) -> None:
        mine = self.write("out/explain.html", "mine")
        self.call("explain", "--out", "out", status=2)
        self.assertEqual(mine.read_text(), "mine")


if __name__ == "__main__":
    unittest.main()
