"""`task: multipivot` as a user runs it."""

import pathlib
import statistics
import unittest

from program import SOURCE, ProgramTest

TABLES = SOURCE / "scenarios/papers/oh-1993"
REPAIR = pathlib.Path(__file__).with_name("repair.mps").read_text()
# From the two tight rows: 0.37 good - 0.27 worn = 10, and worn = 0.9 good - 5.
GOOD = 8.65 / 0.127
WORN = 0.9 * GOOD - 5


class Multipivot(ProgramTest):
    def runs(self, scenario: pathlib.Path) -> list[dict]:
        return self.study(scenario, "--jobs", "1")["runs"]

    def scenario(self, model: str = REPAIR, **keys: object) -> pathlib.Path:
        self.write("model.mps", model)
        defaults = {"task": "multipivot", "problem": "model.mps", "nodes": 2}
        return self.write("scenario.json", defaults | keys)

    def test_optimum_equals_the_interior_point_methods(self) -> None:
        problem = {"name": "markov", "blocks": 12, "variables": [5, 16], "density": [0.2, 1]}
        pivoted = self.runs(self.scenario(problem=problem, nodes=3))
        interior = self.runs(self.scenario(problem=problem, nodes=3, task="interior-point"))
        self.assertEqual(len(pivoted), 4)
        for ours, theirs in zip(pivoted, interior, strict=True):
            self.assertEqual(ours["check"]["constraints"], ours["problem"]["rows"])
            difference = ours["solution"]["objective"] - theirs["solution"]["objective"]
            self.assertLess(abs(difference), 1e-7)

    def test_solves_a_decision_problem_from_a_file(self) -> None:
        [run] = self.runs(self.scenario(save=["solution"]))
        self.assertAlmostEqual(run["solution"]["objective"], GOOD + WORN, delta=1e-10)
        saved = (self.folder / "out" / run["files"]["solution"]).read_text().split()[-2:]
        self.assertAlmostEqual(float(saved[0]), GOOD, delta=1e-10)
        self.assertAlmostEqual(float(saved[1]), WORN, delta=1e-10)

    def test_proves_infeasibility(self) -> None:
        capped = REPAIR.replace("ENDATA", "BOUNDS\n UP BND GOOD 60\nENDATA")
        [run] = self.runs(self.scenario(capped))
        self.assertEqual(run["solution"]["status"], "infeasible")

    def test_stops_at_the_limit(self) -> None:
        [run] = self.runs(self.scenario(max_iterations=1))
        self.assertEqual(run["solution"]["status"], "iteration-limit")
        self.assertEqual(run["solution"]["iterations"], 1)
        self.assertGreater(run["check"]["violation"], 0.01)

    def test_refuses_another_form_with_the_row(self) -> None:
        ended = self.call("run", self.scenario(REPAIR.replace("-0.9", "-1.0")), status=2)
        self.assertIn('row "REPAIR" is not strictly dominant', ended.stderr)

    def test_scaled_speedup_is_the_ratio_of_rates(self) -> None:
        runs = self.runs(TABLES / "table-0.json")
        rates = [
            (2 * 20**3 / 3 + 2 * 20 * 19 * blocks) / run["solution"]["time_per_iteration"]
            for blocks, run in zip([100, 728, 728], runs, strict=True)
        ]
        for rate, run in zip(rates, runs):
            self.assertAlmostEqual(run["scaled_speedup"], rate / rates[0])

    def test_predicts_table_1(self) -> None:
        runs = self.runs(TABLES / "table-1.json")
        errors = [abs(row["error"]) for run in runs for row in run["published"]]
        self.assertGreaterEqual(len(errors), 3)
        self.assertLess(statistics.median(errors), 0.08)


if __name__ == "__main__":
    unittest.main()
