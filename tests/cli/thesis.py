"""The simulated iPSC/2 against what Simitçi measured on the real one."""

import statistics
import unittest

from program import SOURCE, ProgramTest

TABLES = SOURCE / "scenarios/papers/simitci-1994"


class Thesis(ProgramTest):
    def setUp(self):
        super().setUp()
        self.require_data()

    def test_errors_and_findings(self):
        self.call("run", *(TABLES / f"table-5.{k}.json" for k in range(4, 10)), "--out", "out",
                  "--no-report")
        results = self.results()
        errors = {entry["table"]: entry for entry in results["agreement"] if entry["rows"] == "all"}
        self.assertEqual(list(errors), [f"5.{k}" for k in range(4, 10)] + ["all"])
        for table, entry in errors.items():
            self.assertGreaterEqual(entry["count"], 30, entry)
            self.assertLess(entry["median_speedup_error"], 0.08 if table == "all" else 0.12, entry)
            self.assertLess(entry["median_error"], 0.12, entry)

        def times(stage, name, nodes):
            return {run["settings"]["problem"]: run["phases"][stage]["time"]
                    for run in results["runs"]
                    if run["settings"][stage] == name and run["settings"]["nodes"] == nodes}

        def mostly_faster(stage, winner, loser, nodes):
            won, lost = times(stage, winner, nodes), times(stage, loser, nodes)
            self.assertEqual(len(won), 12)
            self.assertLess(statistics.median(won[name] / lost[name] for name in won), 1)

        mostly_faster("forward", "ebfs", "fifs", 4)
        mostly_faster("forward", "fifs", "ebfs", 16)
        mostly_faster("backward", "bfbs", "ebbs", 16)
        mostly_faster("backward", "bfbs", "sfbs", 16)

    def test_fan_in_sends_less_than_fan_out(self):
        runs = self.study(TABLES / "table-5.4.json", "--set", "nodes=16", "--set",
                          "factor=fan-in,fan-out", "--set", "timing_only=true")["runs"]
        sent = [run["phases"]["factor"]["messages"] for run in runs]
        self.assertEqual([fan_in < fan_out for fan_in, fan_out in zip(sent[::2], sent[1::2])],
                         [True] * 12)


unittest.main()
