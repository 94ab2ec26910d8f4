"""Studies: making them, and what they found."""

import csv
import html
import io
import json
import os
import pathlib
import re
import sys
from typing import TYPE_CHECKING, Any, Optional

import numpy

from ._library import InputError, core
from ._progress import Progress
from ._request import Path, Request, Scenario, Scratch, limits, path_bytes, warn

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas


def _value_of(cell: str) -> Any:
    """A number with all its digits, which pandas's own reader may round."""
    is_plain = re.fullmatch(r"true|false|-?(0|[1-9]\d*)(\.\d+)?(e[-+]\d+)?", cell, re.ASCII)
    return json.loads(cell) if is_plain else cell


class Study:
    """The results of `run` or `load`. It prints as the command line's tables, and in a notebook
    shows its report."""

    runs: list[dict[str, Any]]
    """As in results.json. A run that failed has an "error"."""
    leaderboard: Optional[dict[str, Any]]
    """Likewise, or None if the study compares no heuristics."""

    def __init__(self, results: core.Results, folder: pathlib.Path,
                 scratch: Optional[Scratch] = None) -> None:
        self._results, self._folder, self._scratch = results, folder, scratch
        stored = json.loads(results.json())
        self.runs, self.leaderboard = stored["runs"], stored.get("leaderboard")

    def __repr__(self) -> str:
        return self._results.text().rstrip()

    def _repr_html_(self) -> str:
        ranking = self._results.leaderboard_text()
        # Without a base, the page's links to its own parts would lead to the notebook.
        page = html.escape(self._results.page(os.fsencode(self._folder)).replace(
            "<head>", '<head><base href="about:srcdoc">', 1))
        return ((f"<pre>{html.escape(ranking)}</pre>" if ranking else "") +
                f'<iframe srcdoc="{page}" sandbox="allow-scripts" title="Report" '
                'style="width: 100%; height: 720px; border: 0"></iframe>')

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each run, with the columns of results.csv. A label stands for its choice.

        >>> import sparsecube as sc
        >>> table = sc.run(problem={"name": "grid2d", "size": 9}, nodes=[1, 4]).to_pandas()
        >>> table.set_index("settings.nodes")["phases.factor.messages"].gt(0).to_dict()
        {1: False, 4: True}
        """
        import pandas

        reader = csv.DictReader(io.StringIO(self._results.csv(), newline=""))
        rows = [{column: _value_of(row.get(f"{column}.label") or cell)
                 for column, cell in row.items() if cell} for row in reader]
        return pandas.DataFrame(rows, columns=reader.fieldnames)

    def arrays(self, index: int = 0) -> dict[str, Any]:
        """What `runs[index]` saved, as arrays that count from 0. The key `save` says what.

        "solution" is in the input's numbering. "permutation" lists the columns in elimination
        order, and in that order are "factor" (a SciPy matrix), "tree" (each column's parent, or -1)
        and "mapping" (each column's node), with "priority" if the mapping has one.
        "schedule" is each task's node, likewise with "schedule_priority".

        >>> import numpy, sparsecube as sc
        >>> a = numpy.array([[4.0, 1.0], [1.0, 3.0]])
        >>> sc.run(problem=a, rhs=[6, 7], nodes=2, save="solution").arrays()["solution"].round(9)
        array([1., 2.])
        """
        import scipy.io

        if not isinstance(index, (int, numpy.integer)) or not -len(self.runs) <= index < len(
                self.runs):
            raise InputError(f"there is no run {index!r:.60}; they are 0 to {len(self.runs) - 1}")
        run = self.runs[index]
        found = {}
        for key, name in run.get("files", {}).items():
            if not name.endswith(".mtx"):
                continue
            if not (self._folder / name).is_file():
                raise InputError(f"{self._folder / name} is gone; make the study again")
            stored = scipy.io.mmread(str(self._folder / name))
            if key == "factor":
                found[key] = stored.tocsc()
                continue
            found[key] = stored[:, 0]
            if key in ("permutation", "tree", "mapping", "schedule"):
                found[key] = found[key].astype(numpy.int64) - (key in ("permutation", "tree"))
            if key in ("mapping", "schedule") and stored.shape[1] > 1:
                found["priority" if key == "mapping" else "schedule_priority"] = stored[:, 1]
        if not found:
            raise InputError(f"the run failed: {run['error']}" if "error" in run else
                             'the run saved no array; ask for some, as with save=["solution"]')
        return found

    def plot(self, title: str = "") -> "matplotlib.figure.Figure":
        """Draws the report's first charts, or all whose titles hold `title`.

        >>> import sparsecube as sc
        >>> figure = sc.run(problem={"name": "grid2d", "size": 9}, nodes=[1, 4]).plot("Efficiency")
        >>> figure.axes[0].get_ylabel()
        'Efficiency (%)'
        """
        from ._plot import draw

        return draw(json.loads(self._results.charts()), title)

    def save(self, out: Path) -> None:
        """Writes the files of `sparsecube run`. It replaces only files that sparsecube wrote.

        >>> import os, tempfile, sparsecube as sc
        >>> with tempfile.TemporaryDirectory() as out:
        ...     sc.run(problem={"name": "grid2d", "size": 5}).save(out)
        ...     print("report.html" in os.listdir(out), len(sc.load(out).runs))
        True 1
        """
        warn(self._results.save(os.fsencode(self._folder), path_bytes(out, "out") or b"."))


def make_runs(request: Request, plan: core.Plan, jobs: Optional[int], timeout: Optional[float],
              quiet: bool) -> Study:
    progress = Progress(plan.runs(), quiet)
    folder = request.scratch.path / "results"
    try:
        results = core.run(plan, request.functions, os.fsencode(folder), *limits(jobs, timeout),
                           progress.show, progress.log)
    except BaseException:
        request.scratch.remove()
        raise
    finally:
        progress.clear()
    return Study(results, folder, request.scratch)


def run(*scenarios: Scenario, data: Optional[Path] = None, jobs: Optional[int] = None,
        timeout: Optional[float] = None, allow_external: bool = False, quiet: bool = False,
        **keys: Any) -> Study:
    """Makes a study, as `sparsecube run` does.

    A scenario is a shipped name, a path or a dictionary. `keys` are a scenario's keys, and replace
    its own. `problem` may also be a SciPy or NumPy matrix, `rhs` a vector, `mapping` and `ordering`
    functions of a `Problem`, and `factor` a node program (see `Factor`). A list sweeps.

    `data` is a folder of data sets, `jobs` the runs made at a time (by default one a core), and
    `timeout` the seconds on the host after which a run fails. `allow_external` lets scenarios
    start programs. `quiet` hides the progress.

    Each run is a forked process, so what your functions change there is lost.

    >>> import numpy, sparsecube as sc
    >>> def deal(problem):
    ...     return numpy.arange(len(problem.parent)) % problem.nodes
    >>> study = sc.run(problem={"name": "grid2d", "size": 20}, mapping=["geist-ng", deal])
    >>> [entry["name"] for entry in study.leaderboard["entries"]]
    ['geist-ng', 'deal']
    """
    request = Request(data, allow_external)
    plan = request.plan(scenarios, keys)
    told = plan.warnings()
    warn(told)
    study = make_runs(request, plan, jobs, timeout, quiet)
    warn([text for one in study.runs for text in one.get("warnings", ()) if text not in told])
    failures: dict[str, list[str]] = {}
    for one in study.runs:
        if "error" in one:
            failures.setdefault(one["error"], []).append(str(one["number"]))
    for error, numbers in failures.items():
        print(f"run{'s' * (len(numbers) > 1)} {', '.join(numbers)} failed: "
              f"{core.printable(error)}", file=sys.stderr)
    return study


def load(folder: Path) -> Study:
    """Reads what `Study.save` or `sparsecube run` wrote. See `Study.save` for an example."""
    return Study(core.Results(path_bytes(folder, "folder")), pathlib.Path(folder).absolute())
