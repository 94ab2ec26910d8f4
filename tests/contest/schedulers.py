"""Tries schedulers from files and programs as a user would, and reads the graph's exports."""
import json
import re
import sys
import unittest
from statistics import geometric_mean

from program import SOURCE, ProgramTest

TASKS = {"problem": {"name": "grid2d", "size": 12}, "nodes": 4,
         "factor": {"name": "tasks", "tile": 6}}


def answering(expression):
    """A program that answers with this expression of n, the number of tasks."""
    return {"name": "external", "command": [
        sys.executable, "-S", "-c", "import json, sys; n = len(json.load(sys.stdin)['seconds']); "
        f"print(json.dumps({expression}))"]}


def factor_time(run):
    return run["phases"]["factor"]["time"]


class TaskStudy(ProgramTest):
    def study(self, scenario, *flags, **options):
        if isinstance(scenario, dict):
            scenario = TASKS | scenario
        return super().study(scenario, "--allow-external", *flags, **options)

    def saved(self, run, key):
        return (self.folder / "out" / run["files"][key]).read_text()


class Programs(TaskStudy):
    def test_the_example_reaches_the_leaderboard(self):
        board = self.study(SOURCE / "examples/python/scheduler.json",
                           "--set", "seed=0", "--set", "timing_only=true")["leaderboard"]
        entries = {entry["name"]: entry for entry in board["entries"]}
        self.assertEqual((board["key"], board["baseline"]), ("scheduler", "heft"))
        self.assertAlmostEqual(entries["mine"]["time_ratio"], 1, delta=0.5)

    def test_a_program_reads_the_saved_graph(self):
        keeper = answering("{'owner': [0] * n}")
        keeper["command"][:0] = ["sh", "-c", 'tee input.json | "$@"', "sh"]
        [run] = self.study({"scheduler": keeper, "save": ["task-graph"]})["runs"]
        self.assertEqual(self.saved(run, "task-graph"), (self.folder / "input.json").read_text())
        graph = json.loads(self.saved(run, "task-graph"))
        self.assertEqual((graph["stage"], len(graph["kind"]), len(graph["speeds"])),
                         ("schedule", run["factor"]["tasks"], 4))
        # One node did it all, and paid for little else.
        self.assertAlmostEqual(sum(graph["seconds"]) / factor_time(run), 0.95, delta=0.05)

    def test_a_program_needs_leave(self):
        scenario = self.write("study.json", TASKS | {"scheduler": answering("{}")})
        self.assertIn("--allow-external", self.call("run", scenario, status=2).stderr)

    def test_a_bad_answer_names_the_task(self):
        cases = {"{'owner': [0, 0, 4] + [0] * (n - 3)}": r"task 2, owner\[2\] is 4, .* 0 to 3",
                 "{'owner': [0.5] * n}": r"task 0, owner\[0\] is 0.5",
                 "{'owner': [0, None] + [0] * (n - 2)}": r"owner\[1\] is null",
                 "{'owner': [0] * 5}": r"5 entries, but the graph has \d+ tasks, so task 5 has",
                 "{'owner': [0] * (n + 1)}": r"there is no task \d+",
                 "{'owner': [0] * n, 'priority': [1]}": "priority has 1 .* task 1 has none",
                 "{'owner': [0] * n, 'priorities': []}": '"priority"'}
        runs = self.study({"scheduler": ["heft", *map(answering, cases)]}, status=1)["runs"]
        self.assertEqual(runs[0]["status"], "ok")
        for run, expected in zip(runs[1:], cases.values(), strict=True):
            self.assertRegex(run["error"], expected)


class Files(TaskStudy):
    def test_a_saved_schedule_gives_the_same_run(self):
        first = self.study({"scheduler": ["heft", "cyclic"], "save": ["schedule"]})["runs"]
        files = [{"name": "file", "path": f"out/{run['files']['schedule']}"} for run in first]
        again = self.study({"scheduler": files}, out="again")["runs"]
        self.assertEqual([run["phases"] for run in again], [run["phases"] for run in first])

    def test_a_bad_file_names_the_task_and_the_line(self):
        tasks = self.study({})["runs"][0]["factor"]["tasks"]
        self.write("bad.txt", "0\n1\n7\n" + "0\n" * (tasks - 3))
        [run] = self.study({"scheduler": {"name": "file", "path": "bad.txt"}}, out="bad",
                           status=None)["runs"]
        self.assertRegex(run["error"], r"task 2, .*bad\.txt.*3.* is 7")

    def test_error_bars_keep_the_graph_that_a_file_is_for(self):
        [run] = self.study({"save": ["schedule"]})["runs"]
        keys = {"scheduler": {"name": "file", "path": f"out/{run['files']['schedule']}"},
                "uncertainty": 4}
        self.assertIn("time_range", self.study(keys, out="again")["runs"][0])
        unsettled = self.write("study.json", TASKS | keys | {"factor": "tasks"})
        self.assertIn('"tile"', self.call("run", unsettled, status=2).stderr)


class Exports(TaskStudy):
    def test_all_formats_hold_the_same_graph(self):
        [run] = self.study({"save": ["task-graph", "graphviz", "wfformat"]})["runs"]
        graph = json.loads(self.saved(run, "task-graph"))
        edges = {(graph["predecessors"][k], task): graph["bytes"][k]
                 for task in range(len(graph["seconds"]))
                 for k in range(*graph["pointers"][task:task + 2])}
        self.assertEqual(len(edges), len(graph["predecessors"]))
        self.assertTrue(edges and all(first < second for first, second in edges))

        drawn = re.findall(r"(\d+) -> (\d+) \[bytes=(\d+)", self.saved(run, "graphviz"))
        self.assertEqual({(int(a), int(b)): int(size) for a, b, size in drawn}, edges)

        workflow = json.loads(self.saved(run, "wfformat"))["workflow"]
        tasks, files = workflow["specification"]["tasks"], workflow["specification"]["files"]
        size = {file["id"]: file["sizeInBytes"] for file in files}
        self.assertEqual({(a, b): sum(map(size.get, {*one["outputFiles"]} & {*two["inputFiles"]}))
                          for a, one in enumerate(tasks) for b, two in enumerate(tasks)
                          if one["id"] in two["parents"] and two["id"] in one["children"]}, edges)
        self.assertEqual([task["runtimeInSeconds"] for task in workflow["execution"]["tasks"]],
                         graph["seconds"])
        self.assertEqual(workflow["execution"]["makespanInSeconds"], factor_time(run))

    def test_a_run_without_tasks_says_that_it_has_no_graph(self):
        [run] = self.study({"factor": "fan-in", "save": ["task-graph"]})["runs"]
        self.assertIn('"task-graph"', run["warnings"][0])


class Leaderboards(TaskStudy):
    def test_each_machine_ranks_the_schedulers_above_one_bound(self):
        results = self.study({"scheduler": ["cyclic", "heft", "work-stealing", "central"],
                              "nodes": [1, 3, 8], "timing_only": True,
                              "platform": ["ipsc2", {"name": "ipsc1", "speed_spread": 3}]})
        boards = [results["leaderboard"], *results["further_leaderboards"]]
        for board, runs in zip(boards, (results["runs"][:12], results["runs"][12:]), strict=True):
            self.assertEqual((board["key"], board["baseline"], board["instances"]),
                             ("scheduler", "heft", 2))
            self.assertEqual(len({run["lower_bound"] for run in runs}), 3)
            self.assertTrue(all(run["lower_bound"] < factor_time(run) for run in runs))
            for entry in board["entries"]:
                self.assertAlmostEqual(entry["over_lower_bound"], geometric_mean(
                    factor_time(run) / run["lower_bound"] for run in runs
                    if run["settings"]["scheduler"] == entry["name"]
                    and run["settings"]["nodes"] > 1))

    def test_tasks_are_ranked_among_the_other_factorizations(self):
        board = self.study({"factor": ["fan-in", "tasks"], "scheduler": "cyclic"})["leaderboard"]
        self.assertEqual((board["key"], len(board["entries"])), ("factor", 2))

    def test_the_contest_ranks_six_machines_with_error_bars(self):
        results = self.study(SOURCE / "scenarios/contest-tasks.json", "--set", "uncertainty=2",
                             "--set", 'problem={"name": "grid2d", "size": 7}', "--set", "seed=0")
        boards = [results["leaderboard"], *results["further_leaderboards"]]
        self.assertEqual([board["platform"] for board in boards],
                         [f"{nodes} {network}" for network in ("cube", "fat tree")
                          for nodes in ("equal", "unequal", "noisy")])
        self.assertTrue(all("ahead_of_next" in board["entries"][0] for board in boards))


unittest.main()
