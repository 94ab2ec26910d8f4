"""Loads the C++ library."""

import os
import pathlib

import numpy  # noqa: F401  It comes first, so that its own BLAS keeps its threads.

# Our OpenBLAS would start a thread for each core as it loads, and again in each worker.
_threads = os.environ.get("OPENBLAS_NUM_THREADS")
os.environ["OPENBLAS_NUM_THREADS"] = "1"
try:
    from . import _core as core
finally:
    del os.environ["OPENBLAS_NUM_THREADS"]
    if _threads is not None:
        os.environ["OPENBLAS_NUM_THREADS"] = _threads

FOLDER = pathlib.Path(__file__).absolute().parent
core.look_for_resources_in(os.fsencode(FOLDER / "share/sparsecube"))

InputError = core.InputError
RunError = core.RunError
InputError.__doc__ = "A bad argument, scenario or file. The text names the place and the cure."
RunError.__doc__ = "A deadlock, a failed check, or an exception in a node program."
__version__ = core.version()

__all__ = ["FOLDER", "InputError", "RunError", "__version__", "core"]
