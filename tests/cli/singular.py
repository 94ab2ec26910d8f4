"""Systems that have no solution to be trusted, and sound ones that only look so."""

import unittest

from program import MATRIX_HEADER, SOURCE, ProgramTest

LAPLACIAN = str(SOURCE / "tests/inputs/scaling-cases/singular-laplacian-3-2.mtx")


def two_states(discount: float) -> str:
    """Each state earns 1 and leads to the other, so the condition is 2/(1 - discount)."""
    return (f"NAME\nROWS\n N C\n G A\n G B\nCOLUMNS\n X C 1 A 1\n X B {-discount!r}\n"
            f" Y C 1 B 1\n Y A {-discount!r}\nRHS\n R A 1 B 1\nENDATA\n")


class Singular(ProgramTest):
    def test_a_floating_laplacian_fails_with_every_method(self) -> None:
        self.write("b.mtx", "%%MatrixMarket matrix array real general\n9 1\n" + "1\n" * 9)
        runs = self.study({"problem": LAPLACIAN, "nodes": [1, 4, 7],
                           "ordering": ["mmd", "natural"],
                           "factor": ["fan-in", "fan-out", "supernodal", "multifrontal"],
                           "cases": [{"rhs": "b.mtx"}, {}]}, status=1)["runs"]
        self.assertEqual(len(runs), 48)
        for run in runs:
            self.assertIn("singular", run["error"])

    def test_a_nearly_singular_matrix_passes_with_a_warning(self) -> None:
        self.write("a.mtx", MATRIX_HEADER + "2 2 3\n1 1 1\n2 1 0.9999999999998\n2 2 1\n")
        [run] = self.study({"problem": "a.mtx", "nodes": 2})["runs"]
        self.assertRegex(run["warnings"][0], "nearly singular")
        self.assertAlmostEqual(run["check"]["condition"] / 1e13, 1, places=2)

    def test_rows_of_very_different_sizes_raise_no_alarm(self) -> None:
        self.write("a.mtx", MATRIX_HEADER + "2 2 3\n1 1 1e-40\n2 1 0.5\n2 2 1e40\n")
        [run] = self.study({"problem": "a.mtx", "nodes": 2})["runs"]
        self.assertNotIn("warnings", run)

    def test_the_basis_of_multipivot_is_judged_alike(self) -> None:
        names = [self.write(f"{k}.mps", two_states(1 - 2.0 ** -k)).name for k in (20, 39)]
        sound, doubtful = self.study({"task": "multipivot", "problem": names, "nodes": 2})["runs"]
        self.assertNotIn("warnings", sound)
        self.assertRegex(doubtful["warnings"][0], "basis is nearly singular")
        self.assertAlmostEqual(doubtful["check"]["condition"] / 2 ** 40, 1, places=2)

    def test_the_worst_conditioned_public_matrices_raise_no_alarm(self) -> None:
        self.require_data()
        names = [f"spd/{name}" for name in ("LFAT5", "nos1", "nos2", "nos7", "bcsstk11")]
        runs = self.study({"problem": names, "nodes": 2})["runs"]
        self.assertEqual([run.get("warnings") for run in runs], [None] * 5)


unittest.main()
