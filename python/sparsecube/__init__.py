"""Parallel sparse algorithms on simulated multicomputers.

`run` makes a study, `Evaluator` times many mappings or schedules of one problem, and `simulate`
runs a node program of your own. Times are in simulated seconds.

>>> import sparsecube as sc
>>> study = sc.run(problem={"name": "grid2d", "size": 20}, nodes=[1, 4])
>>> study.runs[1]["speedup"] > 2
True
"""

from ._library import InputError, RunError, __version__
from ._evaluator import Evaluator
from ._heuristics import Problem
from ._nodes import Factor, Node
from ._policy import Policy, Worker
from ._simulate import simulate
from ._study import Study, load, run

__all__ = ["Evaluator", "Factor", "InputError", "Node", "Policy", "Problem", "RunError", "Study",
           "Worker", "__version__", "load", "run", "simulate"]
