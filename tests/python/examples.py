"""The docstrings' examples, the manual's, and the notebooks."""

import contextlib
import doctest
import importlib
import io
import pkgutil
import re
import unittest

import nbclient
import nbformat
import sparsecube as sc
from package import PackageTest
from program import SOURCE


class Examples(PackageTest):
    def test_docstrings(self):
        names = [f"sparsecube.{module.name}" for module in pkgutil.iter_modules(sc.__path__)]
        counts = [doctest.testmod(importlib.import_module(name), verbose=False)
                  for name in ["sparsecube", *names]]
        self.assertEqual(sum(count.failed for count in counts), 0)
        self.assertGreater(sum(count.attempted for count in counts), 40)

    def test_the_manual(self):
        """A block of text after a block of Python is its output, but for the host's times."""
        def steady(text):
            return re.sub(r" +\d+\.\d  (?=\D)", " ", text).split()

        for page in ("README.md", "docs/python.md", "docs/own-schedulers.md"):
            blocks = re.findall(r"(?s)```python\n(.*?)```(?:\s*```text\n(.*?)```)?",
                                (SOURCE / page).read_text())
            self.assertTrue(blocks)
            names = {}
            for code, output in blocks:
                with contextlib.redirect_stdout(io.StringIO()) as printed:
                    exec(code, names)
                self.assertIn(" ".join(steady(output)), " ".join(steady(printed.getvalue())))

    def test_notebooks(self):
        notebooks = sorted(SOURCE.glob("examples/notebooks/*.ipynb"))
        self.assertEqual(len(notebooks), 3)
        for path in notebooks:
            with self.subTest(path.name):
                cells = nbclient.execute(nbformat.read(path, 4), timeout=600).cells
                outputs = [output for cell in cells for output in cell.get("outputs", ())]
                self.assertNotRegex("".join(output.get("text", "") for output in outputs),
                                    r"runs? [\d, ]+ failed")
                self.assertTrue(any("image/png" in output.get("data", ()) for output in outputs))


unittest.main()
