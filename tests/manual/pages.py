"""The manual's links lead somewhere, and its `console` examples print what they show."""

import re
import shlex
import unittest

from program import SOURCE, ProgramTest

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/**/*.md"))]


def prose_of(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def anchors_of(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", prose_of(page))}


class PagesTest(ProgramTest):
    def test_links_lead_to_a_file_and_a_heading(self):
        broken = []
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", prose_of(page)):
                target = page.parent / path if path else page
                if not target.exists() or (anchor and anchor not in anchors_of(target)):
                    broken.append(f"{page.name}: {path}#{anchor}")
        self.assertEqual(broken, [])

    def test_examples_begin_with_the_output_shown(self):
        examples = [found for page in PAGES for found in re.findall(
            r"(?ms)^```console\n\$ sparsecube ((?:run|info) .*?)\n(.*?)^```", page.read_text())]
        self.assertTrue(examples)
        for command, shown in examples:
            with self.subTest(command):
                flags = ["--no-report", "--jobs", 1] if command.startswith("run") else []
                printed = self.call(*shlex.split(command), *flags).stdout
                self.assertEqual(printed[:len(shown)], shown)


if __name__ == "__main__":
    unittest.main()
