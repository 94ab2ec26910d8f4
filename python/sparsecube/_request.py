"""Turns keyword arguments into a scenario, and sets aside what JSON cannot hold."""

import functools
import json
import numbers
import os
import pathlib
import shutil
import sys
import tempfile
import traceback
import types
import warnings
import weakref
from collections.abc import Mapping, Sequence
from typing import Any, Callable, Optional, Union

import numpy

from . import _arrays, _heuristics, _nodes, _policy
from ._library import FOLDER, InputError, core

Path = Union[str, "os.PathLike[str]"]
Scenario = Union[Path, Mapping[str, Any]]

_ADAPTERS: dict[str, Callable[..., Any]] = {
    "mapping": _heuristics.ask_owners, "ordering": _heuristics.ask_ordering,
    "scheduler": _heuristics.ask_owners, "factor": _nodes.start_factorization}


class Scratch:
    """A temporary folder that goes with this object, but not with a worker's copy of it."""

    def __init__(self) -> None:
        self.path = pathlib.Path(tempfile.mkdtemp(prefix="sparsecube-")).absolute()
        self.remove = weakref.finalize(self, self._remove, self.path, os.getpid())

    @staticmethod
    def _remove(path: pathlib.Path, owner: int) -> None:
        if os.getpid() == owner:
            shutil.rmtree(path, ignore_errors=True)


def path_bytes(given: object, name: str) -> bytes:
    if not isinstance(given, (str, os.PathLike)) or b"\0" in os.fsencode(given):
        raise InputError(f"{name} must be a name or a path, not {given!r:.60}")
    return os.fsencode(given)


def limits(jobs: Optional[int], timeout: Optional[float]) -> tuple[int, float]:
    """As the library takes them, with zero for none."""
    if timeout is not None and not (isinstance(timeout, numbers.Real) and timeout > 0):
        raise InputError(f"timeout is {timeout!r:.60}, but must be a positive number of seconds")
    return 0 if jobs is None else _arrays.whole(jobs, "jobs", 1, 4096), float(timeout or 0)


def describe(error: BaseException, trace: Optional[types.TracebackType]) -> str:
    """An exception in a user's function, with the user's part of the traceback."""
    frames = [frame for frame in traceback.extract_tb(trace)
              if pathlib.Path(frame.filename).parent != FOLDER]
    if not frames and isinstance(error, InputError):
        return str(error)
    told = traceback.TracebackException.from_exception(error)
    told.stack[:] = frames
    return "".join(told.format()).rstrip().encode(errors="replace").decode()


def _is_array(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return (hasattr(value, "__array__") and not isinstance(value, numpy.generic)
            or sparse is not None and sparse.issparse(value))


def _unwrapped(function: object) -> object:
    while isinstance(function, functools.partial):
        function = function.func
    return function


def _is_policy(function: object) -> bool:
    made = _unwrapped(function)
    return isinstance(made, type) and issubclass(made, _policy.Policy)


def _name_of(function: object) -> str:
    function = _unwrapped(function)
    return str(getattr(function, "__name__", type(function).__name__))


class Request:
    """What one call asks for. A function is known to the library by its label, and an array by
    the name of a file."""

    def __init__(self, data: Optional[Path], allow_external: bool) -> None:
        self.functions: dict[tuple[str, str], Callable[..., Any]] = {}
        self.scratch = Scratch()
        self._data = b"" if data is None else path_bytes(data, "data")
        self._allow_external = bool(allow_external)
        self._names: dict[tuple[str, int, object], tuple[str, object]] = {}

    def plan(self, scenarios: Sequence[Scenario], keys: Mapping[str, Any]) -> core.Plan:
        document: Mapping[str, Any] = {}
        if len(scenarios) == 1 and isinstance(scenarios[0], Mapping):
            document, scenarios = scenarios[0], ()
        elif not scenarios and "cases" in keys:
            document, keys = keys, {}
        headings = {"cases", "description", "format"} & keys.keys()
        if headings and scenarios:
            raise InputError(f'"{min(headings)}" cannot be replaced in a scenario file; edit it')
        text = json.dumps(self._keys({**document, **{key: keys[key] for key in headings}}))
        overrides = [f"{key}={value}" if key == "title" else
                     f"{key}={json.dumps(value if isinstance(value, list) else [value])}"
                     for key, value in self._keys(keys).items() if key not in headings]
        try:
            return core.Plan([path_bytes(one, "a scenario") for one in scenarios], text,
                             [os.fsencode(one) for one in overrides], self._data,
                             self._allow_external, os.fsencode(self.scratch.path))
        except InputError as error:
            raise InputError(str(error).replace(f"{self.scratch.path}/", "")) from None

    def _keys(self, keys: Mapping[str, Any]) -> dict[str, Any]:
        return {str(key): self._plain(str(key).lower(), value)
                for key, value in keys.items() if value is not None}

    def _plain(self, key: str, value: Any) -> Any:
        listed = isinstance(value, (list, tuple, range))
        of_numbers = listed and len(value) > 0 and isinstance(value[0], numbers.Number)
        if key in ("mapping", "ordering", "scheduler") and (_is_array(value) or of_numbers):
            return self._function(key, lambda _: value, "array", value)
        if key in ("problem", "rhs") and (_is_array(value) or key == "rhs" and of_numbers):
            return self._file(key, value)
        if key in _ADAPTERS and callable(value):
            return self._function(key, value, _name_of(value), value)
        if isinstance(value, _policy.Policy):
            raise InputError(f'each node makes its own {_name_of(value)}, so "{key}" must be the '
                             "class, or a functools.partial of it with your arguments")
        if isinstance(value, Mapping):
            return self._keys(value) if key == "cases" else self._choice(key, value)
        if listed:
            return [self._plain(key, one) for one in value]
        if isinstance(value, (numpy.generic, numpy.ndarray)) and value.dtype.kind in "biufU":
            return self._plain(key, value.tolist())
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, (str, int)) or isinstance(value, float) and numpy.isfinite(value):
            return value
        raise InputError(f'"{key}" cannot be {value!r:.60}; give a name, a finite number or a list')

    def _choice(self, key: str, choice: Mapping[str, Any]) -> dict[str, Any]:
        plain = {str(option): self._plain(f"{key}.{option}", value)
                 for option, value in choice.items() if option != "name"}
        if "name" not in choice:
            return plain
        name = choice["name"]
        if key in _ADAPTERS and callable(name):
            return {**plain, **self._function(key, name, plain.get("label", _name_of(name)), name)}
        name = self._plain(key, name)
        return {**plain, **name} if isinstance(name, dict) else {"name": name, **plain}

    def _name(self, key: str, wanted: str, value: object) -> str:
        """The same for the same object, and numbered where two would be alike."""
        if (key, id(value), wanted) not in self._names:
            taken = {name for (other, *_), (name, _) in self._names.items() if other == key}
            names = (wanted, *(f"{wanted} {k + 2}" for k in range(len(taken))))
            self._names[key, id(value), wanted] = next(n for n in names if n not in taken), value
        return self._names[key, id(value), wanted][0]

    def _function(self, key: str, function: object, name: object, value: object) -> dict[str, str]:
        label = self._name(key, str(name), value)
        if key == "scheduler" and _is_policy(function):
            self.functions.update({(role, label): functools.partial(adapter, function)
                                   for role, adapter in _policy.ADAPTERS.items()})
            return {"name": "python-policy", "label": label}
        self.functions[key, label] = functools.partial(_ADAPTERS[key], function)
        return {"name": "python", "label": label}

    def _file(self, key: str, value: object) -> str:
        name = self._name(key, "rhs" if key == "rhs" else "matrix", value)
        file = self.scratch.path / f"<{name}>"
        if not file.exists():
            (_arrays.write_vector if key == "rhs" else _arrays.write_matrix)(value, key, file)
        return file.name


def warn(messages: Sequence[str]) -> None:
    """Each once, at the line that called the package."""
    for message in dict.fromkeys(messages):
        warnings.warn(message, stacklevel=3)
