"""Node programs as coroutines.

SimGrid switches stacks when a node communicates, which Python cannot survive. So a node only notes
its charges and sends, and the library carries them out once the coroutine has yielded.
"""

import inspect
import types
from collections.abc import Coroutine, Generator
from typing import Any, Callable, NamedTuple, Optional

import numpy
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._arrays import Integers, Reals, whole
from ._library import InputError, core

_LARGEST = 2**31 - 1
_WORK = ("dense_multiply_adds", "indexed_multiply_adds", "divides", "square_roots", "index_steps",
         "word_copies", "loop_setups")
_REDUCTIONS = ("sum", "min", "max")

Program = Coroutine[core.Wait, Any, Any]


class Message(NamedTuple):
    source: int
    tag: int
    integers: NDArray[numpy.int32]
    reals: Reals


@types.coroutine
def _wait(wait: core.Wait) -> Generator[core.Wait, Any, Any]:
    return (yield wait)


def _vector(given: object, name: str) -> Reals:
    return _arrays.reals(given, name, (0, 1))


def _tag(tag: Optional[int]) -> Optional[int]:
    return None if tag is None else whole(tag, "tag", 0, _LARGEST)


def _reduction(name: str) -> int:
    if name not in _REDUCTIONS:
        raise InputError(f'the operation is {name!r:.60}, but must be "sum", "min" or "max"')
    return _REDUCTIONS.index(name)


class Charged:
    """What can pay for work on a node."""

    def __init__(self, pay: Callable[..., None]) -> None:
        self._pay = pay

    def charge(self, *, dense_multiply_adds: int = 0, indexed_multiply_adds: int = 0,
               divides: int = 0, square_roots: int = 0, index_steps: int = 0, word_copies: int = 0,
               loop_setups: int = 0) -> None:
        """Advances this node's clock by the platform's price of so many operations."""
        counts = (dense_multiply_adds, indexed_multiply_adds, divides, square_roots, index_steps,
                  word_copies, loop_setups)
        self._pay(*(whole(count, name, 0, 10**15) for count, name in zip(counts, _WORK)))


class Node(Charged):
    """All that a node program sees of the machine. Python itself takes no simulated time.

    Messages from one node to another arrive in the order sent, and each must be received. All
    nodes must call the collectives in the same order.

    >>> import sparsecube as sc
    >>> async def total(node: sc.Node):
    ...     node.charge(dense_multiply_adds=1)
    ...     return float((await node.all_reduce([node.id * node.id]))[0])
    >>> sc.simulate(total, nodes=3).values
    [5.0, 5.0, 5.0]
    """

    id: int
    """From 0 to `nodes` - 1."""
    nodes: int

    def __init__(self, native: core.Node) -> None:
        super().__init__(native.charge)
        self._native = native
        self.id, self.nodes = native.id(), native.nodes()

    def _node(self, number: int, name: str) -> int:
        return whole(number, name, 0, self.nodes - 1)

    def label(self, task: int) -> None:
        """Says which column or task the following work belongs to, for the trace."""
        self._native.label(whole(task, "the label", -1, _LARGEST))

    def send(self, destination: int, tag: int = 0, *, integers: ArrayLike = (),
             reals: ArrayLike = ()) -> None:
        """Sends a copy, and does not wait for the receiver."""
        self._native.send(self._node(destination, "the destination"),
                          whole(tag, "tag", 0, _LARGEST), _arrays.indices(integers, "integers"),
                          _vector(reals, "reals"))

    async def receive(self, tag: Optional[int] = None, source: Optional[int] = None) -> Message:
        """The first message to arrive with this tag from this node. None accepts any.

        It has a `source`, a `tag`, and the arrays `integers` and `reals`.
        """
        sender = None if source is None else self._node(source, "the source")
        origin, index, integers, reals = await _wait(self._native.receive(_tag(tag), sender))
        return Message(origin, index, numpy.frombuffer(integers, dtype=numpy.int32).copy(),
                       numpy.frombuffer(reals).copy())

    async def has_message(self, tag: Optional[int] = None) -> bool:
        """Whether such a message has arrived. Asking takes a little time."""
        return bool(await _wait(self._native.has_message(_tag(tag))))

    async def broadcast(self, reals: ArrayLike = (), root: int = 0) -> Reals:
        """The root's numbers, on every node."""
        return await _reals(self._native.broadcast(_vector(reals, "reals"),
                                                   self._node(root, "the root")))

    async def reduce(self, reals: ArrayLike, operation: str = "sum",
                     root: int = 0) -> Optional[Reals]:
        """The "sum", "min" or "max" of each entry over all nodes. Only the root gets it."""
        values = await _reals(self._native.reduce(_vector(reals, "reals"), _reduction(operation),
                                                  self._node(root, "the root")))
        return values if self.id == root else None

    async def all_reduce(self, reals: ArrayLike, operation: str = "sum") -> Reals:
        """Likewise, but every node gets it."""
        return await _reals(self._native.reduce(_vector(reals, "reals"), _reduction(operation),
                                                None))

    async def all_gather(self, reals: ArrayLike) -> Reals:
        """All nodes' numbers end to end, on every node."""
        return await _reals(self._native.all_gather(_vector(reals, "reals")))


async def _reals(wait: core.Wait) -> Reals:
    return numpy.frombuffer(await _wait(wait)).copy()


class Factor:
    """One node's columns. They hold the matrix, and a factorization turns them into the factor.

    Columns are numbered in elimination order. A column's vector has its diagonal entry, and then
    one for each row of its `pattern`. The three kernels charge the node for their work.

    >>> import sparsecube as sc
    >>> async def fan_in(node: sc.Node, factor: sc.Factor):
    ...     for j in factor.rows:
    ...         update = factor.update_to(j)
    ...         if factor.owner[j] != node.id:
    ...             node.send(factor.owner[j], tag=j, reals=update)
    ...             continue
    ...         factor.subtract(j, update)
    ...         for _ in factor.contributors(j):
    ...             factor.subtract(j, (await node.receive(tag=j)).reals)
    ...         factor.divide(j)
    >>> sc.run(problem={"name": "grid2d", "size": 9}, factor=fan_in).runs[0]["check"]["passed"]
    True
    """

    owner: NDArray[numpy.int32]
    """The node of every column."""
    columns: list[int]
    """This node's, in ascending order."""
    rows: list[int]
    """Those in which it has entries, in ascending order: the columns that it owns or updates."""

    def __init__(self, native: core.Factor) -> None:
        self._native = native
        self.owner = numpy.frombuffer(native.owner(), dtype=numpy.int32)
        self.columns, self.rows = native.columns(), native.rows()

    def _column(self, j: int) -> int:
        return whole(j, "the column", 0, len(self.owner) - 1)

    def pattern(self, j: int) -> Integers:
        """The rows of column j below the diagonal, which are the columns that it updates."""
        return numpy.array(self._native.pattern(self._column(j)), dtype=numpy.int64)

    def contributors(self, j: int) -> list[int]:
        """The nodes, other than its owner, whose columns update column j."""
        return self._native.contributors(self._column(j))

    def column(self, j: int) -> Reals:
        """The vector of an own column, to read or change. Charge for what you compute yourself."""
        return numpy.frombuffer(self._native.column(self._column(j)))

    def update_to(self, j: int) -> Reals:
        """cmod: the sum of this node's updates to column j. Their sources must be divided."""
        return numpy.frombuffer(self._native.update_to(self._column(j))).copy()

    def subtract(self, j: int, update: ArrayLike) -> None:
        """Takes an update from an own column."""
        self._native.subtract(self._column(j), _vector(update, "the update"))

    def divide(self, j: int) -> None:
        """cdiv: finishes an own column that has had all its updates."""
        self._native.divide(self._column(j))


def start(program: Callable[..., Any], node: core.Node, *more: object) -> Program:
    coroutine = program(Node(node), *more)
    if not inspect.iscoroutine(coroutine):
        raise InputError("a node program must be an `async def`")
    return coroutine


def start_factorization(program: Callable[..., Any], node: core.Node,
                        factor: core.Factor) -> Program:
    return start(program, node, Factor(factor))
