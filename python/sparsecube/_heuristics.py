"""Python functions as mappings, orderings and schedulers."""

import json
from typing import TYPE_CHECKING, Any, Callable, Optional

import numpy
from numpy.typing import NDArray

from ._arrays import Integers, Reals, reals
from ._library import InputError

if TYPE_CHECKING:
    import networkx

Question = tuple[str, dict[str, bytes]]
Heuristic = Callable[["Problem"], Any]


class _Constants(dict[str, float]):
    def __getattr__(self, name: str) -> float:
        if name not in self:
            raise AttributeError(f"there is no {name}, only {', '.join(self)}")
        return self[name]


class Problem:
    """What a heuristic is given. Its arrays are read-only.

    A mapping returns a node for each column, or that and a priority for each. Its columns are in
    elimination order, and `rows[pointers[j]:pointers[j + 1]]` are the rows of the factor's column
    j below the diagonal.

    An ordering returns the columns in the order of their elimination. There, those rows are the
    neighbours of j in the matrix's graph, and `parent`, `work` and `column_counts` are absent.

    A scheduler returns a node for each task, or that and a priority for each. Task t needs the
    tasks `predecessors[pointers[t]:pointers[t + 1]]`, which come before it.

    >>> import numpy, sparsecube as sc
    >>> def backwards(problem: sc.Problem):
    ...     return numpy.arange(len(problem.pointers) - 1)[::-1]
    >>> sc.run(problem={"name": "grid2d", "size": 5}, ordering=backwards).runs[0]["status"]
    'ok'
    """

    stage: str
    """One of "mapping", "ordering" and "schedule"."""
    nodes: int
    seed: int
    """Seed your random numbers with it, and the study will be repeatable."""
    costs: _Constants
    """The machine's prices in seconds, such as `costs["send_overhead"]`."""
    sizes: _Constants
    speeds: Reals
    """Of each node, at most 1."""
    hypercube: bool
    distances: Integers
    """The links from each node to each other, on up to 1,024 nodes."""
    latencies: Reals
    """Likewise in seconds, and only off a hypercube. So are `bandwidths`, in bytes a second."""
    bandwidths: Reals
    pointers: Integers
    rows: Integers
    parent: Integers
    """The elimination tree, with -1 at a root. A parent comes after its children."""
    work: Integers
    """The operations that each column causes."""
    column_counts: Integers
    seconds: Reals
    """Each task's time on a node of speed 1. This and all below are for a scheduler only."""
    kind: NDArray[numpy.str_]
    """Of each task: "subtree", "factor", "solve" or "update"."""
    tile: Integers
    """The tile that each task writes."""
    column: Integers
    """The first column that it writes, in elimination order."""
    predecessors: Integers
    datum: Integers
    """What each of `predecessors` hands on. A node is sent a datum only once."""
    bytes: Integers
    """The size of each of `datum`."""

    def __init__(self, question: Question) -> None:
        heading, arrays = question
        for name, value in json.loads(heading).items():
            if isinstance(value, list):
                value = numpy.array(value)
                value.flags.writeable = False
            setattr(self, name, _Constants(value) if isinstance(value, dict) else value)
        for name, data in arrays.items():
            setattr(self, name, numpy.frombuffer(data, dtype=numpy.int64))

    def __repr__(self) -> str:
        return f"<Problem with {', '.join(vars(self))}>"

    def to_networkx(self) -> "networkx.DiGraph":
        """A scheduler's graph, for which you must install NetworkX.

        Tasks have `seconds`, `kind`, `tile` and `column`, and edges have `bytes` and `datum`.

        >>> import networkx, sparsecube as sc
        >>> judge = sc.Evaluator(problem={"name": "grid2d", "size": 9}, nodes=4, factor="tasks")
        >>> networkx.is_directed_acyclic_graph(judge.problem.to_networkx())
        True
        """
        if self.stage != "schedule":
            raise InputError('only a scheduler has a graph of tasks; set factor="tasks"')
        import networkx

        def rows(*names: str) -> list[dict[str, Any]]:
            columns = [getattr(self, name).tolist() for name in names]
            return [dict(zip(names, row)) for row in zip(*columns)]

        graph = networkx.DiGraph()
        graph.add_nodes_from(enumerate(rows("seconds", "kind", "tile", "column")))
        needers = numpy.repeat(numpy.arange(len(self.seconds)), numpy.diff(self.pointers))
        graph.add_edges_from(zip(self.predecessors.tolist(), needers.tolist(),
                                 rows("bytes", "datum")))
        return graph


def ask_owners(heuristic: Heuristic, question: Question) -> tuple[Reals, Optional[Reals]]:
    return owners_in(heuristic(Problem(question)))


def owners_in(answer: Any) -> tuple[Reals, Optional[Reals]]:
    is_pair = isinstance(answer, (tuple, list)) and len(answer) == 2
    owner, priority = answer if is_pair and hasattr(answer[0], "__len__") else (answer, None)
    return reals(owner, "owner"), None if priority is None else reals(priority, "priority")


def ask_ordering(heuristic: Heuristic, question: Question) -> Reals:
    return reals(heuristic(Problem(question)), "order")
