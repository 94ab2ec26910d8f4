"""The factorization `tasks` and the key `scheduler`, in scenarios."""

import unittest

from program import GRID, ProgramTest


class TaskGraphs(ProgramTest):
    def test_only_runs_of_tasks_have_a_scheduler(self) -> None:
        runs = self.study({"problem": GRID, "nodes": 4, "factor": ["fan-in", "tasks"],
                           "scheduler": ["cyclic", "central"]})["runs"]
        self.assertEqual([run["settings"].get("scheduler") for run in runs],
                         [None, "cyclic", "central"])

    def test_the_default_is_heft(self) -> None:
        [run] = self.study({"problem": GRID, "nodes": 4,
                            "factor": {"name": "tasks", "tile": 2}})["runs"]
        self.assertEqual(run["settings"]["scheduler"], "heft")

    def test_a_scheduler_without_tasks_is_refused(self) -> None:
        done = self.call("run", "--set", "problem=grid2d", "--set", "scheduler=heft", status=2)
        self.assertIn('"scheduler" needs "factor": "tasks"', done.stderr)

    def test_too_many_tasks_fail_the_run(self) -> None:
        [run] = self.study({"problem": {"name": "grid3d", "size": 18}, "nodes": 4,
                            "factor": {"name": "tasks", "tile": 1}}, status=1)["runs"]
        self.assertRegex(run["error"], 'million tasks.* a larger "tile"')

    def test_an_interior_point_method_finds_the_same_optimum(self) -> None:
        columns, *tasks = self.study({
            "task": "interior-point", "nodes": 5, "factor": ["fan-in", "tasks"],
            "problem": {"name": "random-lp", "rows": 20, "columns": 50, "density": 0.2},
            "scheduler": ["search", "work-stealing"]})["runs"]
        self.assertEqual(len(tasks), 2)
        for run in tasks:
            self.assertAlmostEqual(run["solution"]["objective"] / columns["solution"]["objective"],
                                   1, places=6)


if __name__ == "__main__":
    unittest.main()
