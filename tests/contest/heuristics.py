"""Tries heuristics from files and programs as a user would, and checks the verdict on them."""
import json
import os
import subprocess
import sys
import time
import unittest
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Callable

from program import PROGRAM, SOURCE, ProgramTest

EXAMPLES = SOURCE / "examples" / "python"
SMALL = {"problem": {"name": "grid2d", "size": 3}, "nodes": 2}
Json = dict[str, Any]


def python(code: str, **options: float) -> Json:
    return {"name": "external", "command": [sys.executable, "-S", "-c", code], **options}


def shell(code: str, **options: float) -> Json:
    return {"name": "external", "command": ["sh", "-c", code], **options}


def saying(text: str) -> Json:
    return {"name": "external", "command": ["printf", "%s", text]}


def factor_time(run: Json) -> float:
    return run["phases"]["factor"]["time"]


def soon(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


def is_running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


class Study(ProgramTest):
    def study(self, scenario, *flags, **options):
        if isinstance(scenario, dict):
            scenario = SMALL | scenario
        return super().study(scenario, "--allow-external", *flags, **options)

    def expect_failures(self, key: str, healthy: str, cases: list[tuple[Json, str]]) -> None:
        runs = self.study({key: [healthy] + [choice for choice, _ in cases]}, status=1)["runs"]
        self.assertEqual([run["status"] for run in runs], ["ok"] + ["failed"] * len(cases))
        for run, (_, expected) in zip(runs[1:], cases):
            self.assertRegex(run["error"], expected)


class Programs(Study):
    def test_the_examples_reach_the_leaderboard(self) -> None:
        for key, script in [("mapping", "least_loaded.py"), ("ordering", "least_degree.py")]:
            board = self.study(EXAMPLES / f"{key}.json", out=key)["leaderboard"]
            name = f"external (python3 {script})"
            entry = next(entry for entry in board["entries"] if entry["name"] == name)
            self.assertEqual(board["key"], key)
            self.assertAlmostEqual(entry["time_ratio"], 1, delta=0.3)
            self.assertIn(name, self.printed)

    def test_nothing_runs_without_permission(self) -> None:
        started = SMALL | {"mapping": ["wrap", shell("touch started")]}
        scenario = self.write("scenario.json", started)
        done = self.call("run", scenario, status=2)
        self.assertIn("--allow-external", done.stderr)
        self.assertEqual(os.listdir(self.folder), ["scenario.json"])

    def test_a_program_reads_the_tree_the_pattern_and_the_prices(self) -> None:
        self.study({"problem": {"name": "dense", "size": 3}, "seed": 7,
                    "ordering": shell("""cat >ordering; echo '{"order": [2, 0, 1]}'"""),
                    "mapping": shell("""cat >mapping; echo '{"owner": [0, 1.0, 0]}'""")})
        ordering, mapping = (json.loads((self.folder / name).read_text())
                             for name in ["ordering", "mapping"])
        self.assertEqual(ordering["pointers"], [0, 2, 4, 6])
        self.assertEqual(ordering["rows"], [1, 2, 0, 2, 0, 1])
        expected = {"format": 1, "nodes": 2, "seed": 7, "parent": [1, 2, -1], "work": [5, 2, 0],
                    "column_counts": [2, 1, 0], "pointers": [0, 2, 3, 3], "rows": [1, 2, 2]}
        self.assertEqual({key: mapping[key] for key in expected}, expected)
        self.assertAlmostEqual(mapping["costs"]["link_per_byte"] * 2.8e6, 1)

    def test_a_bad_mapping_fails_only_its_own_run(self) -> None:
        zeros = "0, 0, 0, 0, 0, 0, 0"
        self.expect_failures("mapping", "wrap", [
            (python("1 / 0"), r"status 1(.|\n)*ZeroDivisionError"),
            (shell("kill -SEGV $$"), "signal 11"),
            (shell(r"printf 'caf\351 \033[2J' >&2; exit 3"), r"status 3.*\ncaf\ufffd \?\[2J$"),
            (shell("seq 100000 >&2; exit 1"), r"error:\n\.\.\.[\d\n]{1,4000}100000$"),
            ({"name": "external", "command": ["./absent"]}, "could not be started: No such file"),
            ({"name": "external", "command": ["yes"]}, "stopped after writing more than"),
            (saying(""), "wrote nothing"),
            (saying("thinking\n{}"), "not JSON.*It begins: thinking"),
            (saying("[0, 1]"), 'an object such as {"owner"'),
            (saying('{"owner": 3}'), "owner is 3, but must be an array"),
            (saying('{"owner": [0]}'), "owner has 1 entries, but the matrix has 9 columns"),
            (saying('{"owner": [0, "1"]}'), r'owner\[1\] is "1", but must be a number'),
            (saying('{"owner": [1e999]}'), "not JSON"),
            (saying(f'{{"owner": [{zeros}, 0.5, 7]}}'), r"owner\[7\] is 0.5"),
            (saying(f'{{"owner": [{zeros}, 0, 4294967296]}}'), r"owner\[8\] is 4294967296"),
            (shell(f"""echo why >&2; echo '{{"owner": [2, 0, {zeros}]}}'"""),
             r"owner\[0\] is 2, but the nodes are 0 to 1.*\nwhy"),
            (saying(f'{{"owner": [0, 0, {zeros}], "priority": [1]}}'), "priority has 1 entries"),
            (saying('{"owner": [], "priorty": []}'), 'unknown key "priorty".*priority'),
        ])

    def test_a_bad_ordering_fails_only_its_own_run(self) -> None:
        self.expect_failures("ordering", "mmd", [
            (saying('{"order": [1, 2, 3, 4, 5, 6, 7, 8, 9]}'), r"order\[8\] is 9.* 0 to 8"),
            (saying('{"order": [0, 1, 2, 3, 1, 5, 6, 7, 8]}'), r"order\[4\] is 1, .* order\[1\]"),
        ])

    def expect_child_to_end(self) -> None:
        child = int((self.folder / "child").read_text())
        self.assertTrue(soon(lambda: not is_running(child)))

    def test_the_time_limit_ends_a_program_and_its_children(self) -> None:
        hanging = shell("sleep 100 & echo $! >child; echo stuck >&2; wait", time_limit=2)
        self.expect_failures("mapping", "wrap", [(hanging, r"time limit of 2 s.*\nstuck")])
        self.expect_child_to_end()

    def test_a_child_that_is_left_behind_delays_nothing(self) -> None:
        answer = json.dumps({"owner": [0] * 9})
        self.study({"mapping": shell(f"sleep 100 & echo $! >child; echo '{answer}'")})
        self.expect_child_to_end()

    def test_a_program_ends_with_the_study(self) -> None:
        hanging = shell("sleep 100 & echo $! >new; mv new child; wait")
        scenario = self.write("scenario.json", SMALL | {"mapping": hanging})
        with subprocess.Popen([PROGRAM, "run", scenario, "--allow-external"],
                              cwd=self.folder) as study:
            self.assertTrue(soon((self.folder / "child").exists))
            study.kill()
        self.expect_child_to_end()


class Files(Study):
    def test_what_was_saved_gives_the_same_times_exactly(self) -> None:
        common = {"problem": {"name": "grid2d", "size": 15}, "nodes": 8,
                  "factor": {"name": "fan-in", "compute_ahead": True}}
        for mapping in ["local-search", "list-schedule"]:
            saved = self.study({**common, "ordering": "amd", "mapping": mapping,
                                "save": ["permutation", "mapping"]}, out=mapping)["runs"][0]
            files = {key: {"name": "file", "path": f"{mapping}/{saved['files'][name]}"}
                     for key, name in [("ordering", "permutation"), ("mapping", "mapping")]}
            again = self.study({**common, **files}, out=f"{mapping}-again")["runs"][0]
            self.assertEqual((again["time"], again["phases"]), (saved["time"], saved["phases"]))

    def file(self, name: str, text: str) -> Json:
        (self.folder / name).write_text(text)
        return {"name": "file", "path": name}

    def test_bare_lists_are_read_down_or_across(self) -> None:
        owners = [str(j % 2) for j in range(9)]
        runs = self.study({"mapping": ["wrap", self.file("down", "\n".join(owners)),
                                       self.file("across", " ".join(owners))]})["runs"]
        self.assertEqual([run["time"] for run in runs], [runs[0]["time"]] * 3)

    def test_a_bad_entry_is_named_with_its_line(self) -> None:
        self.expect_failures("mapping", "wrap", [
            (self.file("high", "% mine\n" + "0\n" * 8 + "2\n"), r"high \(line 10\) is 2.* 0 to 1"),
            (self.file("short", "0\n1\n"), "short has 2 entries, but the matrix has 9"),
            (self.file("wide", "0 0 0\n" * 9), "wide has 3 numbers in a row"),
        ])
        self.expect_failures("ordering", "mmd", [
            (self.file("zero", "0 1 2 3 4 5 6 7 8"), r"is 0, but the columns are 1 to 9"),
        ])


class Verdict(Study):
    def test_the_leaderboard_follows_from_the_runs(self) -> None:
        names = ["wrap", "geist-ng", "proportional"]
        results = self.study({"problem": {"name": "grid2d", "size": 12}, "nodes": [1, 4, 8],
                              "seed": [0, 1], "mapping": names})
        runs = {tuple(run["settings"][key] for key in ["mapping", "nodes", "seed"]): run
                for run in results["runs"]}
        instances = [(nodes, seed) for nodes in [4, 8] for seed in [0, 1]]
        board = results["leaderboard"]
        self.assertEqual((board["baseline"], board["instances"]), ("geist-ng", 4))
        ranked = [entry["time_ratio"] for entry in board["entries"]]
        self.assertEqual((len(ranked), ranked), (3, sorted(ranked)))
        for entry in board["entries"]:
            times = {name: [factor_time(runs[(name, *at)]) for at in instances] for name in names}
            own = times[entry["name"]]
            ratios = [a / b for a, b in zip(own, times["geist-ng"])]
            by_seed = [geometric_mean(ratios[seed::2]) for seed in [0, 1]]
            bounds = [runs[("wrap", *at)]["lower_bound"] for at in instances]
            for key, value in {
                "time_ratio": geometric_mean(ratios),
                "time_ratio_low": min(by_seed),
                "time_ratio_high": max(by_seed),
                "wins": sum(ratio < 0.999 for ratio in ratios),
                "losses": sum(ratio > 1.001 for ratio in ratios),
                "over_lower_bound": geometric_mean(own) / geometric_mean(bounds),
            }.items():
                self.assertAlmostEqual(entry[key], value, msg=key)
            behind = [a / min(rivals) for a, rivals in zip(own, zip(*times.values()))]
            self.assertEqual(entry["profile"], [[factor, sum(b <= factor for b in behind) / 4]
                                                for factor in sorted(set(behind))])

    def test_failing_on_some_instances_does_not_win(self) -> None:
        (self.folder / "owners").write_text("0\n" * 8 + "2\n")
        board = self.study({"nodes": [2, 4], "mapping": [
            "wrap", {"name": "file", "path": "owners"}, saying("no")]}, status=1)["leaderboard"]
        first, second, third = board["entries"]
        self.assertEqual([entry["failures"] for entry in board["entries"]], [0, 1, 2])
        self.assertLess(second["time_ratio"], first["time_ratio"])
        self.assertEqual(second["profile"], [[1, 0.5]])
        self.assertNotIn("time_ratio", third)

    def test_options_tell_entries_apart(self) -> None:
        board = self.study({"mapping": {"name": "geist-ng", "balance": [0.5, 0.9]}})["leaderboard"]
        self.assertCountEqual([entry["name"] for entry in board["entries"]],
                              ["geist-ng (balance=0.5)", "geist-ng (balance=0.9)"])

    def test_an_ordering_competes_with_its_own_mapping(self) -> None:
        board = self.study({"ordering": ["mmd", "kl-narrow"]})["leaderboard"]
        self.assertEqual((board["key"], len(board["entries"])), ("ordering", 2))

    def test_a_bound_and_a_leaderboard_appear_only_where_they_mean_something(self) -> None:
        results = self.study({"cases": [{"factor": "fan-out"}, {"align_phases": False},
                                        {"factor": "multifrontal", "nodes": 4}]})
        self.assertEqual(["lower_bound" in run for run in results["runs"]], [True, False, False])
        self.assertNotIn("leaderboard", results)


if __name__ == "__main__":
    unittest.main()
