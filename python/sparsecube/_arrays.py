"""Checks users' arrays, and names the first bad entry."""

import numbers
import pathlib
from typing import Any

import numpy
from numpy.typing import NDArray

from ._library import InputError

Reals = NDArray[numpy.float64]
Integers = NDArray[numpy.int64]


def _entry(name: str, place: Any) -> str:
    return f"{name}[{', '.join(map(str, place))}]" if len(place) else name


def reals(given: object, name: str, dimensions: tuple[int, ...] = (1,)) -> Reals:
    """The same numbers as contiguous doubles."""
    try:
        array = numpy.asarray(given)
    except ValueError:
        raise InputError(f"{name} must be an array, but its rows differ in length") from None
    if array.ndim not in dimensions:
        found = f"has the shape {array.shape}" if array.ndim else f"is {given!r:.60}"
        wanted = " or ".join(map(str, dimensions))
        plural = "" if dimensions == (1,) else "s"
        raise InputError(f"{name} must be an array with {wanted} dimension{plural}, but {found}")
    if array.dtype.kind not in "biuf":
        for place, value in numpy.ndenumerate(numpy.asarray(given, dtype=object)):
            if not isinstance(value, numbers.Real):
                raise InputError(f"{_entry(name, place)} is {value!r:.60}, but must be a real "
                                 "number")
    if isinstance(given, numpy.ma.MaskedArray) and numpy.any(given.mask):
        raise InputError(f"{_entry(name, numpy.argwhere(given.mask)[0])} is masked; fill it in")
    try:
        return numpy.ascontiguousarray(array, dtype=numpy.float64)
    except OverflowError:
        raise InputError(f"{name} has an entry that is too large for a double") from None


def whole(given: object, name: str, least: int, most: int) -> int:
    if isinstance(given, (int, numpy.integer)) and least <= int(given) <= most:
        return int(given)
    raise InputError(f"{name} is {given!r:.60}, but must be an integer from {least} to {most}")


def indices(given: object, name: str) -> NDArray[numpy.int32]:
    """Whole numbers that fit into a message."""
    array = reals(given, name, (0, 1))
    for k in numpy.flatnonzero((array != numpy.floor(array)) | (abs(array) >= 2**31))[:1]:
        raise InputError(f"{name}[{k}] is {array[k]}, but must be a whole number below 2**31")
    return array.astype(numpy.int32)


def write_vector(given: object, name: str, file: pathlib.Path) -> None:
    vector = reals(given, name, (1, 2))
    if vector.ndim == 2 and 1 not in vector.shape:
        raise InputError(f"{name} must be one vector, but has the shape {vector.shape}")
    for place in numpy.argwhere(~numpy.isfinite(vector))[:1]:
        raise InputError(f"{_entry(name, place)} is {vector[tuple(place)]}, but must be finite")
    file.write_text("".join(f"{value!r}\n" for value in vector.ravel().tolist()))


def write_matrix(given: Any, name: str, file: pathlib.Path) -> None:
    """A matrix of booleans is a pattern."""
    import scipy.io
    import scipy.sparse

    dense = not scipy.sparse.issparse(given)
    if not dense and (given.ndim != 2 or given.dtype.kind not in "biuf"):
        raise InputError(f"{name} must be a real matrix, but has the shape {given.shape} and the "
                         f"type {given.dtype}")
    matrix = scipy.sparse.coo_matrix(reals(given, name, (2,)) if dense else given,
                                     dtype=numpy.float64, copy=True)
    matrix.sum_duplicates()
    for k in numpy.flatnonzero(~numpy.isfinite(matrix.data))[:1]:
        raise InputError(f"{name}[{matrix.row[k]}, {matrix.col[k]}] is {matrix.data[k]}, but must "
                         "be finite")
    if given.dtype == bool:
        matrix.eliminate_zeros()
    with file.open("wb") as stream:
        scipy.io.mmwrite(stream, matrix, field="pattern" if given.dtype == bool else "real",
                         precision=17, symmetry="general")
