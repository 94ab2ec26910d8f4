"""A node program on its own."""

import dataclasses
import pickle
from collections.abc import Awaitable
from typing import Any, Callable, Optional

from ._library import InputError, RunError, core
from ._nodes import Node, start
from ._request import Request, warn
from ._study import Study, make_runs


@dataclasses.dataclass(frozen=True)
class Outcome:
    time: float
    """Simulated seconds, until the last node had finished."""
    values: list[Any]
    """What each node returned."""
    study: Study = dataclasses.field(repr=False)
    """The run, with its counts of messages and its trace."""


def simulate(program: Callable[[Node], Awaitable[Any]], *, timeout: Optional[float] = None,
             **keys: Any) -> Outcome:
    """Runs an `async def` on every node, and gives the `time`, the `values` and the `study`.

    `keys` are `nodes`, `platform`, `seed` and `trace`. What the nodes return must be fit to pickle.
    Raises RunError for a deadlock, a message that is never received, or an exception on a node.

    >>> import sparsecube as sc
    >>> async def ring(node):
    ...     node.charge(dense_multiply_adds=1000)
    ...     node.send((node.id + 1) % node.nodes, tag=0, reals=[node.id])
    ...     return int((await node.receive(tag=0)).reals[0])
    >>> outcome = sc.simulate(ring, nodes=4, platform="ipsc2")
    >>> round(outcome.time, 3), outcome.values
    (0.013, [3, 0, 1, 2])
    """
    if not callable(program):
        raise InputError(f"a node program must be an `async def`, not {program!r:.60}")
    for key in keys.keys() & {"task", "cases"}:
        raise InputError(f'simulate takes no "{key}"; use run')
    request = Request(None, allow_external=False)
    plan = request.plan((), {"title": getattr(program, "__name__", "program"), **keys,
                             "task": "python"})
    warn(plan.warnings())
    if plan.runs() != 1:
        raise InputError(f"simulate makes one run, but the keys give {plan.runs()}; drop the lists")
    values: dict[int, bytes] = {}

    async def keep_value(node: core.Node) -> None:
        value = await start(program, node)
        try:
            values[node.id()] = pickle.dumps(value)
        except Exception as error:
            raise InputError(f"its value cannot be pickled: {error}") from None

    request.functions["task", "start"] = keep_value
    request.functions["task", "finish"] = lambda: (request.scratch.path / "values").write_bytes(
        pickle.dumps([values[node] for node in sorted(values)]))
    study = make_runs(request, plan, 1, timeout, quiet=True)
    if "error" in study.runs[0]:
        raise RunError(study.runs[0]["error"])
    stored = pickle.loads((request.scratch.path / "values").read_bytes())
    return Outcome(study.runs[0]["time"], [pickle.loads(value) for value in stored], study)
