"""Schedulers that decide while the nodes run."""

import functools
import inspect
from typing import Any, Callable, Optional

from numpy.typing import ArrayLike

from ._arrays import Reals, indices, whole
from ._heuristics import Problem, Question, owners_in
from ._library import InputError, core
from ._nodes import Charged

_EVENTS = ("on_ready", "on_idle", "on_request", "on_done")


class Worker(Charged):
    """What a `Policy` sees of its node. The runtime charges for what these methods do.

    A task's inputs gather on its `owner`. There it becomes ready and joins the queue, from which
    the node runs the most urgent.
    """

    id: int
    """From 0 to `nodes` - 1."""
    nodes: int

    def __init__(self, native: core.Worker) -> None:
        super().__init__(native.charge)
        self._native, self._tasks = native, native.tasks()
        self.id, self.nodes = native.id(), native.nodes()

    def _task(self, task: int) -> int:
        return whole(task, "the task", 0, self._tasks - 1)

    @functools.cached_property
    def problem(self) -> Problem:
        """The graph and the machine, which all nodes know."""
        problem: Problem = self._native.problem(Problem)
        return problem

    @property
    def queued(self) -> int:
        """How many tasks are in the queue."""
        return self._native.queued()

    def queued_task(self, place: int) -> int:
        """The task at a place in the queue. Place 0 runs next, and -1 last."""
        if self.queued == 0:
            raise InputError("the queue is empty; look at `queued` first")
        place = whole(place, "the place in the queue", -self.queued, self.queued - 1)
        return self._native.queued_task(place % self.queued)

    def owner(self, task: int) -> int:
        """The node on which a task becomes ready."""
        return self._native.owner(self._task(task))

    def hold(self, task: int) -> None:
        """Takes a task out of the queue, until it is given to some node."""
        self._native.hold(self._task(task))

    def give(self, task: int, node: int) -> None:
        """Sends a queued or held task to a node with its inputs, or queues it here again."""
        self._native.give(self._task(task),
                          whole(node, f"the node for task {task}", 0, self.nodes - 1))

    def request(self, node: int, words: ArrayLike = ()) -> None:
        """Sends a few integers to a node's `on_request`."""
        self._native.request(whole(node, "the node", 0, self.nodes - 1), indices(words, "words"))


class Policy:
    """One node's part of a dynamic scheduler. Pass your subclass as `scheduler`.

    Each node makes an instance for each factorization, and calls it between tasks. The instances
    must share nothing. Python takes no simulated time, so `charge` for any long thought.

    >>> import sparsecube as sc
    >>> class PassOn(sc.Policy):
    ...     def on_ready(self, worker, task, source):
    ...         if source == worker.id and worker.queued > 2:
    ...             worker.give(task, (worker.id + 1) % worker.nodes)
    >>> grid = {"name": "grid2d", "size": 20}
    >>> sc.run(problem=grid, nodes=4, factor="tasks", scheduler=PassOn).runs[0]["check"]["passed"]
    True
    """

    def __init_subclass__(cls) -> None:
        for name, method in vars(cls).items():
            if name.startswith("on_") and name not in _EVENTS:
                raise InputError(f"a Policy has no event {name}, only {', '.join(_EVENTS)}")
            if name in _EVENTS and (inspect.iscoroutinefunction(method)
                                    or inspect.isgeneratorfunction(method)):
                raise InputError(f"{name} cannot wait; write it with no `async` or `yield`")

    def start(self, problem: Problem) -> Any:
        """Says where each task becomes ready, as a scheduler that decides before the run would.

        It is called before the run, on an instance of its own. None starts as "cyclic" does.
        """

    def on_ready(self, worker: Worker, task: int, source: int) -> None:
        """A task has joined the queue. `source` is the node that gave it, or else this one."""

    def on_idle(self, worker: Worker) -> None:
        """The queue is empty, and the node will wait for a message unless this call fills it."""

    def on_request(self, worker: Worker, source: int, words: list[int]) -> None:
        """The policy of node `source` has called `request`."""

    def on_done(self, worker: Worker, task: int) -> None:
        """This node has run a task."""


def _ask_start(make: Callable[[], Policy],
               question: Question) -> Optional[tuple[Reals, Optional[Reals]]]:
    answer = make().start(Problem(question))
    return None if answer is None else owners_in(answer)


def _dispatcher(make: Callable[[], Policy], native: core.Worker) -> Callable[..., object]:
    policy, worker = make(), Worker(native)
    return lambda event, *arguments: getattr(policy, event)(worker, *arguments)


ADAPTERS: dict[str, Callable[..., Any]] = {"scheduler": _ask_start, "policy": _dispatcher}
