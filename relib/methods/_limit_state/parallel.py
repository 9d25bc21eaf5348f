"""Slow limit states, evaluated at many points at once."""

import functools
import math
from concurrent.futures import Executor
from typing import Any

import numpy as np

from relib import _checks
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function

MOST_WORKERS = 1024  # more than any one machine has cores; a larger number is a slip


def in_parallel(g: Function, workers: int | Executor) -> Function:
    """Turn a limit state that takes floats into a vectorised one that shares out its points.

    The same seed gives the same result with any workers. Each batch sees g as it is at that
    moment: its globals, those of your own files that it uses and, on this machine, the working
    folder and the environment. If a file of yours cannot be sent, the workers import it, and a
    ``RuntimeWarning`` names any setting that differs there. Changes that g itself makes to its
    globals are not brought back. A random generator inside g gives each task its own draws.

    An exception in g is raised here, with its point; an arithmetic one gives NaN, as it does with
    ``vectorized=False``. Chapter 4 shows how many calls each method needs.

    Parameters
    ----------
    g : callable
        Limit state for one point. It may be defined in a notebook.
    workers : int or concurrent.futures.Executor
        A number of processes. They are kept for five idle minutes, and replaced if one dies.
        Windows allows 60. Or an executor of your own: threads suit a g that waits for another
        program, and a ``dask.distributed`` client's ``get_executor()`` reaches a cluster whose
        workers have relib installed.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from relib import Model, Normal, form
    >>> slow = in_parallel(lambda U: 3 - max(U, -1), ThreadPoolExecutor(2))
    >>> round(form(slow, Model({"U": Normal(mean=0, std=1)})).beta, 3)
    3.0
    """
    if not callable(g):
        raise ModelError(f"the limit state must be a function of the variables, not {g!r}")
    if isinstance(workers, int) or not hasattr(workers, "submit"):
        workers = _checks.count("workers, unless an executor,", workers, most=MOST_WORKERS)
    # Here, so that `import relib` does not load loky and cloudpickle.
    from relib.methods._limit_state.pool import share_out

    @functools.wraps(g, updated=())
    def vectorised(**variables: Any) -> Any:
        arrays = {name: x for name, x in variables.items() if np.ndim(x)}
        shape = np.broadcast_shapes(*map(np.shape, arrays.values()))
        columns = {name: np.broadcast_to(x, shape).ravel().tolist() for name, x in arrays.items()}
        points = [
            variables | {name: column[i] for name, column in columns.items()}
            for i in range(math.prod(shape))
        ]
        values = np.reshape(share_out(g, points, workers), shape)
        return values if shape else values[()]  # one number for one point

    vectorised.pointwise = True  # type: ignore[attr-defined]
    return vectorised
