"""Each test asserts the paragraph "Finding" of one lesson in docs/lessons."""

import pathlib
import re
import shlex
import unittest
from typing import Any

from program import SOURCE, ProgramTest

Run = dict[str, Any]


def the_run(runs: list[Run], **wanted: object) -> Run:
    def setting(run: Run, key: str) -> object:
        if key == "latency":
            return run["settings"]["platform"]["latency_scale"]
        value = run["settings"][key]
        return value["name"] if isinstance(value, dict) else value

    (run,) = (r for r in runs if all(setting(r, key) == value for key, value in wanted.items()))
    return run


def phase(runs: list[Run], name: str, **wanted: object) -> dict[str, float]:
    figures: dict[str, float] = the_run(runs, **wanted)["phases"][name]
    return figures


class Findings(ProgramTest):
    def run_command(self, command: str) -> list[Run]:
        _, _, scenario, *flags = shlex.split(command.removesuffix(" --out results/exercise"))
        return self.study(pathlib.Path(scenario), *flags)["runs"]

    def run_lesson(self, number: int) -> list[Run]:
        """The runs of the lesson's command. That of its exercise must succeed too."""
        (page,) = (SOURCE / "docs/lessons").glob(f"{number}-*.md")
        command, exercise = re.findall(r"^build/sparsecube .*", page.read_text(), re.MULTILINE)
        self.run_command(exercise)
        return self.run_command(command)

    def test_1_a_message_costs_its_start_up(self) -> None:
        (run,) = self.run_lesson(1)
        time = {(m["bytes"], m["hops"]): m["time"] for m in run["network"] if "hops" in m}
        self.assertLess(time[96, 1], 1.25 * time[8, 1])
        self.assertLess(time[8, 4], 1.25 * time[8, 1])
        self.assertGreater(128 * time[8, 1], 20 * time[1024, 1])

    def test_2_an_ordering_is_worth_more_than_eight_nodes(self) -> None:
        runs = self.run_lesson(2)
        natural = the_run(runs, ordering="natural", nodes=1)["factor"]
        for ordering in ("level-nd", "mmd"):
            better = the_run(runs, ordering=ordering, nodes=1)["factor"]
            self.assertGreater(natural["nonzeros"], 2 * better["nonzeros"])
            self.assertGreater(natural["operations"], 3 * better["operations"])
        self.assertLess(
            phase(runs, "factor", ordering="mmd", nodes=1)["time"],
            phase(runs, "factor", ordering="natural", nodes=8)["time"],
        )

    def test_3_subtrees_save_messages_and_keep_nodes_at_work(self) -> None:
        runs = self.run_lesson(3)
        subtrees, wrap, block = (
            phase(runs, "factor", mapping=mapping, nodes=8)
            for mapping in ("subtree-subcube", "wrap", "block")
        )
        self.assertLess(subtrees["messages"], wrap["messages"] / 5)
        self.assertLess(block["messages"], wrap["messages"] / 3)
        self.assertLess(subtrees["time"], wrap["time"])
        self.assertLess(wrap["time"], block["time"])
        self.assertGreater(block["idle"], 2 / 3 * 8 * block["time"])

    def test_4_fan_out_waits_less_and_pays_more(self) -> None:
        runs = self.run_lesson(4)
        for nodes in (8, 16):
            fan_in = phase(runs, "factor", factor="fan-in", nodes=nodes)
            fan_out = phase(runs, "factor", factor="fan-out", nodes=nodes)
            self.assertGreater(fan_out["messages"], 4 * fan_in["messages"])
            self.assertGreater(fan_out["overhead"], 3 * fan_in["overhead"])
            self.assertLess(fan_out["idle"], fan_in["idle"])
        self.assertGreater(fan_out["time"], fan_in["time"])

    def test_5_solves_have_the_messages_without_the_work(self) -> None:
        runs = self.run_lesson(5)
        for run in runs:
            factor = run["phases"]["factor"]
            for solve in (run["phases"]["forward"], run["phases"]["backward"]):
                self.assertEqual(solve["messages"], factor["messages"])
                self.assertLess(solve["busy"], factor["busy"] / 5)
        factor, forward, backward = (
            phase(runs, name, nodes=32) for name in ("factor", "forward", "backward")
        )
        self.assertLess(max(forward["speedup"], backward["speedup"]), factor["speedup"])
        self.assertGreater(backward["time"], phase(runs, "backward", nodes=8)["time"])

    def test_6_low_latency_changes_the_ranking(self) -> None:
        runs = self.run_lesson(6)

        def time(name: str, factor: str, latency: float) -> float:
            return phase(runs, name, factor=factor, latency=latency, nodes=32)["time"]

        self.assertLess(time("factor", "fan-out", 0.01), time("factor", "fan-in", 0.01))
        self.assertGreater(time("backward", "fan-in", 1), 3 * time("backward", "fan-in", 0.01))
        self.assertLess(time("factor", "fan-in", 1), 2 * time("factor", "fan-in", 0.01))
        self.assertLess(max(run["speedup"] for run in runs), 20)


if __name__ == "__main__":
    unittest.main()
