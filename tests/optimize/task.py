"""What a user gets from `task: interior-point`."""

import csv
import unittest
from typing import Any

from program import ProgramTest

# Maximizes 3a + 5b: 36 at (2, 6), where the last two rows are worth 1.5 and 1 a unit.
WORKSHOP = """NAME workshop
OBJSENSE
 MAX
ROWS
 N profit
 L one
 L @two
 L th"ree
COLUMNS
 =a,1 profit 3 one 1
 =a,1 th"ree 3
 b profit 5 @two 2
 b th"ree 2
RHS
 rhs one 4 @two 12
 rhs th"ree 18
ENDATA
"""


class InteriorPointTask(ProgramTest):
    def solve(self, model: str, exit_status: int = 0, **settings: Any) -> list[dict[str, Any]]:
        self.write("model.mps", model)
        self.write("study.json",
                   {"task": "interior-point", "problem": "model.mps", "nodes": 2, **settings})
        done = self.call("run", "study.json", "--no-report", "--out", "out", status=exit_status)
        self.printed = done.stdout + done.stderr
        return [] if exit_status == 2 else self.results()["runs"]

    def saved(self, run: dict[str, Any], key: str) -> list[str]:
        return str((self.folder / "out" / run["files"][key]).read_text()).splitlines()

    def test_saves_both_solutions_by_name_as_text(self) -> None:
        [run] = self.solve(WORKSHOP, save=["solution"])
        self.assertAlmostEqual(run["solution"]["objective"], 36, 6)
        self.assertEqual([round(float(x), 5) for x in self.saved(run, "solution")[-2:]], [2, 6])
        columns = csv.DictReader(self.saved(run, "columns"))
        self.assertEqual([row["name"] for row in columns], ["'=a,1", "b"])
        rows = csv.DictReader(self.saved(run, "rows"))
        self.assertEqual({row["name"]: round(float(row["dual"]), 5) for row in rows},
                         {"one": 0, "'@two": 1.5, 'th"ree': 1})

    def test_logs_each_iteration(self) -> None:
        [run] = self.solve(WORKSHOP, log=True)
        iterations = run["solution"]["iterations"]
        self.assertIn(f"optimal after {iterations} iterations", self.printed)
        self.assertEqual(len(run["convergence"]), iterations)
        self.assertLessEqual(run["convergence"][-1]["gap"], 1e-8)

    def test_a_proof_of_infeasibility_is_a_success(self) -> None:
        [run] = self.solve(WORKSHOP.replace("one 4", "one -4"), save=["solution"])
        self.assertEqual(run["solution"]["status"], "infeasible")
        self.assertLess(float(self.saved(run, "certificate")[-3]), 0)
        self.assertNotIn("solution", run["files"])

    def test_a_stall_is_a_failure(self) -> None:
        method = {"name": "predictor-corrector", "as_published": True}
        [run] = self.solve(WORKSHOP.replace("one 4", "one -4"), 1, method=method)
        self.assertEqual(run["solution"]["status"], "stalled")
        self.assertIn('without "as_published"', run["error"])

    def test_the_tolerance_that_a_stall_suggests_is_met(self) -> None:
        # The rows differ in their sixth digits, so their multipliers are near 1e5.
        model = ("NAME close\nROWS\n N cost\n E a\n E b\nCOLUMNS\n x cost 1 a 1\n x b 1\n"
                 " y cost 3 a 1\n y b 1.00001\nRHS\n rhs a 2 b 2.00001\nENDATA\n")
        [run] = self.solve(model, 1, tolerance=1e-14)
        self.assertEqual(run["solution"]["status"], "stalled")
        [run] = self.solve(model, tolerance=float(run["error"].split('"tolerance" to ')[1]))
        self.assertAlmostEqual(run["solution"]["objective"], 4, 4)

    def test_the_users_iteration_limit_is_a_success(self) -> None:
        [run] = self.solve(WORKSHOP, max_iterations=1)
        self.assertEqual(run["solution"]["status"], "iteration-limit")
        self.assertLess(run["check"]["residual"], 1e-8)

    def test_the_system_follows_the_objective(self) -> None:
        concave = WORKSHOP.replace("ENDATA", "QUADOBJ\n b b -5\nENDATA")
        [run] = self.solve(concave)
        self.assertEqual(run["settings"]["system"], "augmented")
        self.assertAlmostEqual(run["solution"]["objective"], 14.5, 6)
        self.solve(concave, 2, system="normal")
        self.assertIn('choose "augmented"', self.printed)
        [run] = self.solve(concave.replace("b b -5", "b b 5"), 1)
        self.assertIn("nonconvex", run["error"])

    def test_refuses_a_matrix(self) -> None:
        self.solve("", 2, problem={"name": "grid2d", "size": 3})
        self.assertIn("give a program", self.printed)

    def test_random_programs_have_an_optimum_of_their_seed(self) -> None:
        problem = {"name": "random-lp", "rows": 30, "columns": 50, "density": 0.1}
        runs = self.solve("", problem=problem, seed=[1, 2])
        self.assertEqual({run["solution"]["status"] for run in runs}, {"optimal"})
        self.assertEqual(runs[0]["problem"], {"rows": 30, "columns": 50, "nonzeros": 150})
        self.assertNotEqual(runs[0]["solution"]["objective"], runs[1]["solution"]["objective"])


if __name__ == "__main__":
    unittest.main()
