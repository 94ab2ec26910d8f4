"""Many mappings or schedules of one problem."""

from typing import Any, Callable, Literal, Optional, TypeVar, Union, overload

import numpy
from numpy.typing import ArrayLike

from ._arrays import Integers, Reals, reals
from ._heuristics import Problem
from ._library import InputError, core
from ._request import Path, Request, Scenario, limits, warn

_Self = TypeVar("_Self", bound="Evaluator")
_Timer = Callable[[Reals, Optional[Reals]], bytes]


class Evaluator:
    """Reads and orders one problem, and then times the factorization under many mappings.

    It takes the arguments of `run`, which must make a single run of the task "cholesky". Its runs
    are `timing_only`, unless you say otherwise or the `factor` is a Python function. With
    `factor="tasks"`, the owners and priorities are those of the tasks, and not of the columns.

    >>> import sparsecube as sc
    >>> with sc.Evaluator(problem={"name": "grid2d", "size": 20}, nodes=4) as judge:
    ...     owner = judge.mapping("geist-ng")
    ...     exact, guess = judge.simulate(owner), judge.estimate(owner)
    >>> abs(guess / exact - 1) < 0.03
    True
    """

    problem: Problem
    """What a mapping is given, or else a scheduler."""

    def __init__(self, *scenario: Scenario, data: Optional[Path] = None,
                 jobs: Optional[int] = None, timeout: Optional[float] = None,
                 allow_external: bool = False, **keys: Any) -> None:
        if "scheduler" in keys:
            raise InputError('an Evaluator takes no "scheduler"; give owners to its simulate()')
        self._request = Request(data, allow_external)
        self._scenario, self._keys = scenario, {"timing_only": not _is_python(keys), **keys}
        plan = self._plan("mapping", keys.get("mapping", _any_owners))
        if plan.has_tasks():
            plan = self._plan("scheduler", "heft")
        elif "mapping" in keys:
            raise InputError('an Evaluator takes no "mapping"; give owners to its simulate()')
        self._core: Optional[core.Evaluator] = core.Evaluator(plan, self._request.functions,
                                                              *limits(jobs, timeout))
        warn(plan.warnings())
        self.problem = Problem(self._core.question())

    def _plan(self, key: str, choice: object) -> core.Plan:
        if self._scenario or "cases" not in self._keys:
            return self._request.plan(self._scenario, {**self._keys, key: choice})
        return self._request.plan([self._keys], {key: choice})

    def _answer(self, key: str, choice: object) -> tuple[Integers, Optional[Reals]]:
        owners, priorities = self._open().mapping(self._plan(key, choice))
        return (numpy.frombuffer(owners, dtype=numpy.int32).astype(numpy.int64),
                numpy.frombuffer(priorities).copy() if priorities else None)

    def _open(self) -> core.Evaluator:
        if self._core is None:
            raise InputError("this Evaluator is closed; make another")
        return self._core

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees its memory and files, as the end of a `with` block does."""
        self._core = None
        self._request.scratch.remove()

    @overload
    def mapping(self, choice: Any, *, with_priority: Literal[False] = False) -> Integers: ...

    @overload
    def mapping(self, choice: Any, *,
                with_priority: Literal[True]) -> tuple[Integers, Optional[Reals]]: ...

    def mapping(self, choice: Any, *,
                with_priority: bool = False) -> Union[Integers, tuple[Integers, Optional[Reals]]]:
        """Each column's node under a heuristic, which is named as for the key `mapping`.

        >>> import sparsecube as sc
        >>> sc.Evaluator(problem={"name": "dense", "size": 6}, nodes=4).mapping("wrap").tolist()
        [0, 1, 2, 3, 0, 1]
        """
        if self.problem.stage != "mapping":
            raise InputError("this Evaluator places tasks, and not columns; use its schedule()")
        owner, priority = self._answer("mapping", choice)
        return (owner, priority) if with_priority else owner

    def schedule(self, choice: Any) -> tuple[Integers, Optional[Reals]]:
        """Each task's node and priority under a scheduler that decides before the run.

        >>> import sparsecube as sc
        >>> judge = sc.Evaluator(problem={"name": "grid2d", "size": 20}, nodes=4, factor="tasks")
        >>> owner, priority = judge.schedule("heft")
        >>> judge.simulate(owner, priority) < judge.simulate(0 * owner)
        True
        """
        if self.problem.stage != "schedule":
            raise InputError('this Evaluator has no tasks; make one with factor="tasks"')
        return self._answer("scheduler", choice)

    def simulate(self, owner: ArrayLike, priority: Optional[ArrayLike] = None) -> Any:
        """Exactly the `phases.factor.time` of a run with these owners.

        An array with a mapping in each row is a batch. It uses all cores, and gives an array.

        >>> import sparsecube as sc
        >>> judge = sc.Evaluator(problem={"name": "grid2d", "size": 20}, nodes=4)
        >>> times = judge.simulate([judge.mapping("wrap"), judge.mapping("geist-ng")])
        >>> int(times.argmin())
        1
        """
        return _times(self._open().simulate, owner, priority)

    def estimate(self, owner: ArrayLike, priority: Optional[ArrayLike] = None) -> Any:
        """A fast model's guess at what `simulate` gives, for one mapping or a batch.

        There are models of fan-in, with and without `compute_ahead`, fan-out, fan-both and tasks.

        >>> import sparsecube as sc
        >>> judge = sc.Evaluator(problem={"name": "dense", "size": 40}, nodes=2, factor="fan-out")
        >>> judge.estimate([0, 1] * 20) < judge.estimate([0] * 40)
        True
        """
        return _times(self._open().estimate, owner, priority)


def _is_python(keys: dict[str, Any]) -> bool:
    factor = keys.get("factor")
    return callable(factor.get("name") if isinstance(factor, dict) else factor)


def _any_owners(problem: Problem) -> Any:
    """Stands for the user's owners, so that stages which need a certain mapping are refused."""
    return numpy.zeros(len(problem.parent))


def _times(timer: _Timer, owner: object, priority: object) -> Union[float, Reals]:
    owners = reals(owner, "owner", (1, 2))
    priorities = None if priority is None else reals(priority, "priority", (1, 2)[:owners.ndim])
    times = numpy.frombuffer(timer(owners, priorities))
    return float(times[0]) if owners.ndim == 1 else times.copy()
