"""A line that says how far a study has come."""

import sys
import time


class Progress:
    """Is redrawn in a terminal or a notebook, and elsewhere repeated every ten seconds."""

    def __init__(self, total: int, quiet: bool) -> None:
        self._total = total
        self._quiet = quiet or sys.stderr is None
        in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
        self._redraws = not self._quiet and (in_notebook or sys.stderr.isatty())
        self._start = self._last = time.monotonic()
        self._width = 0

    def show(self, done: int, failed: int) -> None:
        now = time.monotonic()
        if self._quiet or now < self._last + (0.25 if self._redraws else 10):
            return
        self._last = now
        line = (f"[{'#' * (30 * done // self._total):<30}] {done} of {self._total} runs"
                f"{f', {failed} failed' if failed else ''}, {now - self._start:.0f} s")
        self._width = len(line) if self._redraws else 0
        print(line, end="\r" if self._redraws else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)
        self._width = 0

    def log(self, run: int, text: str) -> None:
        self.clear()
        print(f"Run {run}:\n{text}")
