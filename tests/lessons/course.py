"""The shipped course, and the language that its pages are written in."""

import html
import os
import pathlib
import re
import shlex
import unittest
from unittest import mock

from program import SOURCE, ProgramTest


def texts(folder: pathlib.Path) -> dict[str, str]:
    return {file.name: file.read_text() for file in folder.glob("*.md")}


def body(page: pathlib.Path) -> str:
    return page.read_text().partition("<body>")[2].partition("<script")[0]


class ShippedCourse(ProgramTest):
    def test_it_is_whole_and_the_manual_is_up_to_date(self) -> None:
        self.call("course", "--out", "pages", "--markdown", "manual", "--jobs", 1)
        pages = self.folder / "pages"
        self.assertLess(sum(file.stat().st_size for file in pages.rglob("*")), 30e6)
        self.check_links(pages)

        manual = texts(self.folder / "manual")
        lessons = [name for name in manual if name[0].isdigit()]
        self.assertEqual(len(lessons), 11)
        for name in lessons:
            with self.subTest(name):
                self.check_lesson(manual[name], body((pages / name).with_suffix(".html")))
        self.assertEqual(
            manual, texts(SOURCE / "docs/lessons"),
            "run: build/sparsecube course --markdown docs/lessons")

    def check_links(self, folder: pathlib.Path) -> None:
        linked = set()
        for page in folder.glob("*.html"):
            for link in re.findall(r'href="([^"]*)"', body(page)):
                file, _, anchor = html.unescape(link).partition("#")
                linked.add(folder / file)
                if anchor and not file.startswith("steps/"):
                    self.assertIn(f'id="{anchor}"', body(folder / file), f"{page.name}: {link}")
        self.assertEqual(linked, set(folder.rglob("*.html")))

    def check_lesson(self, markdown: str, page: str) -> None:
        for part in (">Objectives<", ">Worked example<", "<select", "<figure"):
            self.assertIn(part, page)
        self.assertGreaterEqual(page.count("<details>"), 5)
        commands = re.findall(r"^sparsecube run (.*)", markdown, re.MULTILINE)
        self.assertTrue(commands)
        for command in commands:
            self.call("check", *shlex.split(command))


class OwnCourse(ProgramTest):
    RUNS = "@runs pair lessons/examples/nine-points nodes=1,2\n"

    def setUp(self) -> None:
        super().setUp()
        self.write("own/course/glossary.md", '# Glossary\n\n## Fill\n\nNew "entries" <b>.\n')
        for name in ("platforms", "scenarios", "course/library.jq"):
            (self.folder / "own" / name).symlink_to(SOURCE / name)
        self.enterContext(mock.patch.dict(os.environ, SPARSECUBE_RESOURCES="own"))

    def build(self, source: str, status: int = 0) -> str:
        """The page's Markdown after its heading, or the complaint."""
        self.write("own/course/README.md", source)
        done = self.call("course", "--out", "out", "--markdown", "manual", status=status)
        if status != 0:
            return str(done.stderr)
        return (self.folder / "manual/README.md").read_text().partition("# T\n")[2].strip()

    def test_numbers_are_those_of_the_runs(self) -> None:
        text = self.build(self.RUNS + "# T\n{{$pair | the({nodes: 2}) | .time | duration}}\n")
        (run,) = self.study(SOURCE / "scenarios/lessons/examples/nine-points.json", out="r")["runs"]
        self.assertEqual(text, f"{run['time'] * 1000:#.3g} ms")

    def test_numbers_are_formatted_for_a_reader(self) -> None:
        cases = {
            "1234567": "1,234,567", "-3": "−3", "0.00123456 | figure": "0.00123",
            "9.996 | figure": "10.0", "0.00099996 | duration": "1.00 ms", "-0.5 | short": "−0.5",
            "100 | short": "100", "0.256 | percent": "26%", "[1, 2, 3] | listed": "1, 2 and 3",
        }
        source = "# T\n" + "".join("{{" + case + "}}\n" for case in cases)
        self.assertEqual(self.build(source).splitlines(), list(cases.values()))

    def test_a_refuted_claim_leaves_the_old_pages(self) -> None:
        self.build("# T\nold\n")
        complaint = self.build(
            self.RUNS + '# T\n@choose "N" n = 1 of [1, 2]\n@claim few: rising($n, 2)\n@end\n'
            "@claim two-win: rising($pair[1, 0].time)\n@claim fine: equal(1, 1)\n", status=1)
        self.assertIn("line 4: few: it is false that 2 < 2", complaint)
        self.assertIn("line 6: two-win", complaint)
        self.assertNotIn("fine", complaint)
        self.assertIn("old", body(self.folder / "out/index.html"))

    def test_a_mistake_is_named_with_its_place(self) -> None:
        cases = {
            "{{0.5}}": "line 3: 0.5 needs a format",
            "{{$pair[0].tiem | duration}}": "line 3: null is no number",
            "{{$pair[].number}}": "line 3: this gives 2 values",
            "{{1,\n  2 | nonsense}}": "nonsense/0 is not defined at line 4",
            "{{1 +\n1}}\n{{$pair | the({nodes: 3})}}": "line 5: 0 runs have",
            "{{1": "line 3: this {{ is not closed",
            "@claim c: true": "line 3:",
            "@claim c: empty": "line 3: this claim compares nothing",
            "@qestion Why?": 'did you mean "@question"',
            "@question Why?\n@end": "line 4: this question has no @answer",
            "@question Why?\n@answer": "line 3: this block is not closed",
            "@end": "line 3: no block is open",
            '@choose "N" n = 3 of [1, 2]\n@end': "line 3: 3 is not in the list",
            "@runs more lessons/examples/star nodes=many": "line 3:",
            '{{time_line("t"; "factor"; []; $pair[0])}}': "add trace=true",
            '{{$pair[0] | steps("t"; "factor")}}': "@explain",
            "[[fil]]": "[[fil]] is not in glossary.md",
        }
        for mistake, reason in cases.items():
            with self.subTest(mistake):
                complaint = self.build(f"{self.RUNS}# T\n{mistake}\n", status=2)
                self.assertIn("course/README.md: ", complaint)
                self.assertIn(reason, complaint)
        self.assertEqual(list(self.folder.glob("out/*.html")), [])

    def test_a_term_links_to_its_meaning(self) -> None:
        self.assertEqual(self.build("# T\n[[Fills|fill]]\n"), "[Fills](glossary.md#fill)")
        self.assertIn(
            '<a href="glossary.html#fill" title="New &quot;entries&quot; &lt;b&gt;.">Fills</a>',
            body(self.folder / "out/index.html"))

    def test_a_users_file_is_not_overwritten(self) -> None:
        for name in ("manual/README.md", "out/index.html"):
            own = self.write(name, "mine")
            self.assertIn("will not be overwritten", self.build("# T\n", status=2))
            self.assertEqual(own.read_text(), "mine")
            own.unlink()


if __name__ == "__main__":
    unittest.main()
