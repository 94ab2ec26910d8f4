"""The simulated nCUBE 2 against the small runs of two papers that it was not built beside."""

import unittest

from program import GRID, SOURCE, ProgramTest

PAPERS = SOURCE / "scenarios/papers"


class OtherPapers(ProgramTest):
    def test_gupta(self) -> None:
        self.require_data()
        one, four = self.study(PAPERS / "gupta-1997/table-1.json", "--set", "nodes=1,4")["runs"]
        self.assertAlmostEqual(2 * one["factor"]["operations"] / 609.08e6, 1, delta=0.1)
        self.assertLess(abs(one["published"][0]["error"]), 0.2)
        self.assertLess(abs(four["published"][0]["speedup_error"]), 0.12)

    def test_karypis(self) -> None:
        self.require_data()
        runs = self.study(PAPERS / "karypis-1994/table-6.json", "--set", "nodes=1,16",
                          "--set", "problem=netlib/woodw")["runs"]
        [one], [sixteen] = (run["published"] for run in runs)
        self.assertEqual((one["fitted"], sixteen["fitted"]), (True, False))
        self.assertEqual(sixteen["speedup"], 20.91 / 3.34)
        self.assertLess(abs(one["error"]), 0.15)
        self.assertLess(abs(sixteen["speedup_error"]), 0.25)

    def test_laying_out_blocks_takes_host_time(self) -> None:
        scenario = {"problem": GRID, "factor": ["fan-in", "multifrontal"]}
        columns, blocks = self.study(scenario)["runs"]
        self.assertNotIn("planning", columns["phases"])
        self.assertGreater(blocks["phases"]["planning"]["host_time"], 0)


unittest.main()
