"""Studies on other networks than a hypercube, and on unequal and noisy nodes."""

import json
import re
import unittest

from program import GRID, SOURCE, ProgramTest

EXAMPLES = SOURCE / "tests/sim/platforms"
OFFICE = str(EXAMPLES / "office.xml")


class Platforms(ProgramTest):
    def factor_times(self, scenario: dict) -> list[float]:
        return [run["phases"]["factor"]["time"] for run in self.study(scenario)["runs"]]

    def question_on(self, platform: object, nodes: int) -> dict:
        """What an external mapping reads."""
        command = ["sh", "-c", "cat > question.json"]
        self.study({"problem": GRID, "platform": platform, "nodes": nodes,
                    "mapping": {"name": "external", "command": command}},
                   "--allow-external", status=1)
        return json.loads((self.folder / "question.json").read_text())

    def test_every_factorization_passes_its_check_on_every_network(self) -> None:
        names = [str(EXAMPLES / f"{name}.xml") for name in ("dragonfly", "two-clusters")]
        runs = self.study({
            "problem": {"name": "grid2d", "size": 12}, "nodes": 11, "mapping": "proportional",
            "factor": re.findall(r"^  (\S+)", self.call("list", "factor").stdout, re.MULTILINE),
            "platform": [{"name": name, "speed_spread": 3, "noise": 0.2}
                         for name in ("fat-tree", *names)]})["runs"]
        self.assertGreaterEqual(len(runs), 12)
        self.assertTrue(all(run["check"]["passed"] for run in runs))

    def test_a_ring_that_forwards_is_slower_than_the_cube(self) -> None:
        cube = (SOURCE / "platforms/ipsc1.xml").read_text()
        self.write("ring.xml", cube.replace("2,2,2,2,2,2,2", "16").replace("0-127", "0-15"))
        on_cube, on_ring = self.factor_times({"problem": {"name": "grid2d", "size": 15},
                                              "platform": ["ipsc1", "ring.xml"]})
        self.assertGreater(on_ring, 1.1 * on_cube)

    def test_the_seed_draws_speeds_and_noise(self) -> None:
        for option in ({"speed_spread": 4}, {"noise": 0.3}):
            scenario = {"problem": GRID, "ordering": "natural", "nodes": 4, "seed": [0, 1],
                        "platform": {"name": "ipsc2", **option}}
            times = self.factor_times(scenario)
            self.assertNotEqual(times[0], times[1])
            self.assertEqual(self.factor_times(scenario), times)

    def test_a_program_is_told_speeds_and_routes(self) -> None:
        office = self.question_on(OFFICE, 4)
        self.assertFalse(office["hypercube"])
        self.assertEqual([round(speed, 9) for speed in office["speeds"]], [1, 1, 0.5, 0.2])
        self.assertEqual(office["distances"][3], [2, 2, 1, 0])
        self.assertAlmostEqual(office["latencies"][0][3], 310e-6, places=12)
        self.assertEqual(office["bandwidths"][0][2:], [1e6, 5e5])
        cube = self.question_on({"name": "ipsc2", "speed_spread": 4}, 3)
        self.assertEqual(sorted(round(speed, 9) for speed in cube["speeds"]), [0.25, 0.5, 1])
        self.assertEqual(cube["distances"], [[0, 1, 1], [1, 0, 2], [1, 2, 0]])

    def test_a_missing_route_is_refused_before_anything_runs(self) -> None:
        self.write("cut.xml", (EXAMPLES / "office.xml").read_text().replace("Floyd", "Full"))
        study = self.write("s.json", {"problem": GRID, "platform": "cut.xml", "nodes": [3, 4]})
        message = self.call("run", study, "--out", "out", status=2).stderr
        self.assertRegex(message, r"cut.xml, line 8: there is no route .* 3 nodes at most")
        self.assertFalse((self.folder / "out").exists())
        [run] = self.study({"problem": GRID, "platform": "cut.xml"})["runs"]
        self.assertEqual(run["settings"]["nodes"], 3)

    def test_an_unknown_property_is_a_warning_of_the_run(self) -> None:
        text = (EXAMPLES / "office.xml").read_text()
        self.write("own.xml", text.replace("wattage_per_state", "owner"))
        [run] = self.study({"problem": GRID, "platform": "own.xml"})["runs"]
        self.assertRegex(run["warnings"][0], 'own.xml, line 12: the unknown property "owner"')


unittest.main()
