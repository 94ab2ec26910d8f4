"""What a scenario may say, and what the user is told when it is wrong."""

import json
import random
import unittest

import jsonschema

from program import GRID, SOURCE, ProgramTest

SCHEMA = json.loads((SOURCE / "docs/scenario.schema.json").read_text())


class Scenarios(ProgramTest):
    def runs_of(self, scenario, *flags):
        lines = self.call("check", self.write("a/s.json", scenario), *flags).stdout.splitlines()
        return [json.loads(line.split(None, 1)[1]) for line in lines[:-1]]

    def refused(self, scenario, *words):
        message = self.call("check", self.write("s.json", scenario), status=2).stderr
        for word in ("s.json", *words):
            self.assertIn(word, message)

    def test_lists_sweep_and_options_too(self):
        runs = self.runs_of({"problem": GRID, "nodes": [1, 2], "save": ["solution", "mapping"],
                             "mapping": ["wrap", {"name": "geist-ng", "balance": [0.7, 0.9]}]})
        self.assertEqual([(run["mapping"], run["nodes"]) for run in runs[1:4]],
                         [("wrap", 2), ({"name": "geist-ng", "balance": 0.7}, 1),
                          ({"name": "geist-ng", "balance": 0.7}, 2)])
        self.assertEqual(len(runs), 6)

    def test_a_case_overrides_the_top_and_set_overrides_both(self):
        scenario = {"problem": GRID, "nodes": 2, "forward": "ebfs",
                    "cases": [{"nodes": 4, "factor": "fan-out"}, {"forward": "fifs"}]}
        self.assertEqual([(run["nodes"], run["forward"]) for run in self.runs_of(scenario)],
                         [(4, "ebfs"), (2, "fifs")])
        runs = self.runs_of(scenario, "--set", "nodes=8", "--set", "problem.size=3")
        self.assertEqual([(run["nodes"], run["problem"]["size"]) for run in runs], [(8, 3)] * 2)

    def test_settings_are_a_scenario_for_the_same_run(self):
        for task in ("cholesky", "interior-point", "network"):
            [settings] = self.runs_of({"task": task, "problem": "random-lp"})
            self.assertEqual(self.runs_of(settings), [settings])
            self.assertEqual(settings["align_phases"], task != "interior-point")

    def test_paths_start_at_the_scenario_and_those_of_set_at_the_current_folder(self):
        ideal = (SOURCE / "platforms/ideal.xml").read_text()
        self.write("a/near.xml", ideal)
        self.write("here.xml", ideal)
        scenario = {"problem": GRID, "platform": "near.xml"}
        self.assertEqual(len(self.runs_of(scenario)), 1)
        self.assertEqual(len(self.runs_of(scenario, "--set", "platform=here.xml")), 1)

    def test_reads_files_as_people_save_them(self):
        text = ('// mine\r\n{\t"Problem": {"Name": "grid2d", "size": 6.0}, /* few */\r\n'
                '"ORDERING": "AMD"}')
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.assertEqual(self.runs_of(text.encode(encoding)),
                             self.runs_of({"problem": GRID, "ordering": "amd"}))

    def test_mistakes_are_named_with_their_cure(self):
        self.refused({"problem": GRID, "nodse": 4}, '"nodse"', 'did you mean "nodes"')
        self.refused({"problem": GRID, "factor": "fanin"}, 'did you mean "fan-in"')
        self.refused({"problem": {"name": "grid2", "size": 3}}, 'did you mean "grid2d"')
        self.refused({"problem": GRID, "balance": 0.5}, "mapping.balance")
        self.refused({"problem": GRID, "cases": [{}, {"nodes": 0}]}, "case 2", '"nodes"')
        self.refused({"problem": GRID, "nodes": 256}, "128", "dimension")
        self.refused({"problem": GRID, "nodes": []}, "empty list")
        self.refused({"problem": GRID, "forward": "separator"}, "separator", "cannot run")
        self.refused({"problem": GRID, "format": 2}, '"format"', "upgrade")
        self.refused({"nodes": 4}, '"problem" is missing')
        self.refused('{"problem": "grid2d",\n"nodes": 4,\n}', "line 3", "comma")
        self.refused('{"nodes": 2, "problem": "grid2d", "nodes": 4}', '"nodes" comes twice')

    def test_limits_refuse_before_anything_is_built(self):
        self.refused('{"problem": ' + "[" * 100000, "nesting")
        many = list(range(1, 3000))
        self.refused({"problem": {"name": "grid2d", "size": many}, "seed": many, "nodes": many},
                     "--limit runs")

    def test_the_shipped_schema_is_current(self):
        self.assertEqual(json.loads(self.call("list", "--schema").stdout), SCHEMA,
                         "run: build/sparsecube list --schema > docs/scenario.schema.json")

    def test_shipped_scenarios_meet_the_schema(self):
        files = list((SOURCE / "scenarios").rglob("*.json"))
        self.assertGreater(len(files), 20)
        validator = jsonschema.Draft7Validator(SCHEMA)
        for file in files:
            with self.subTest(file):
                validator.validate(json.loads(file.read_text()))

    def test_schema_and_parser_agree_on_random_scenarios(self):
        values = {
            "nodes": [4, [1, 2], 0, 1.5, "4", [], [[1]]],
            "trace": [True, [False, True], 1, "yes"],
            "save": [["solution"], "mapping", ["everything"], [], 3],
            "seed": [3, -1, None],
            "ordering": ["amd", ["mmd", {"name": "metis"}], "best", {"name": "amd", "x": 1}, {}],
            "mapping": [{"name": "geist-ng", "balance": [0.5, 1]}, {"name": "wrap", "balance": 1},
                        {"name": "geist-ng", "balance": 2}],
            "platform": [{"name": "ncube2", "dimension": 5}, {"name": "ipsc2", "speed_scale": 0}],
            "cases": [[{"nodes": 2}], [], [{"cases": [{}]}], [4]],
            "title": ["A", 4], "format": [1, 0], "colour": ["red"],
        }
        validator = jsonschema.Draft7Validator(SCHEMA)
        draw = random.Random(1994)
        verdicts = set()
        for _ in range(100):
            scenario = {"problem": GRID}
            scenario.update({key: draw.choice(values[key]) for key in draw.sample(list(values), 2)})
            status = self.call("check", self.write("s.json", scenario), status=None).returncode
            self.assertEqual(status, 0 if validator.is_valid(scenario) else 2, scenario)
            verdicts.add(status)
        self.assertEqual(verdicts, {0, 2})


unittest.main()
