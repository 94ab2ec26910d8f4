"""Marks submissions as a teacher would."""

import csv

from program import SOURCE, ProgramTest

ONE_RUN = ("--set", 'problem={"name": "grid2d", "size": 8}', "--set", "nodes=4")
READ = "import json, os, sys, time\nproblem = json.load(sys.stdin)\n"


def shipped(lab, name):
    return (SOURCE / "labs" / lab / name).read_text()


def mapping_by(rule):
    """A submission in which column j goes to the node `rule`, of p."""
    return (f"{READ}p = problem['nodes']\n"
            f"print(json.dumps({{'owner': [{rule} for j in range(len(problem['parent']))]}}))\n")


class TeacherTest(ProgramTest):
    def hand_in(self, files, folder="class"):
        for name, contents in files.items():
            self.write(f"{folder}/{name}", contents)

    def grade(self, lab, *flags, folder="class", out="marks", anywhere=True):
        """The rows of marks.csv by name. With `anywhere`, even where nothing can be isolated."""
        flags += ("--allow-external",) if anywhere else ()
        self.done = self.call("grade", lab, folder, "--out", out, "--jobs", 1, *flags)
        with open(self.folder / out / "marks.csv", newline="", encoding="utf-8") as file:
            reader = csv.DictReader(file)
            self.assertEqual(reader.fieldnames, ["name", "status", "time_ratio", "mark", "reason"])
            return {row["name"]: row for row in reader}

    def assert_failed(self, row, reason):
        self.assertEqual((row["status"], row["time_ratio"], row["mark"]), ("failed", "", "0"), row)
        self.assertIn(reason, row["reason"])
