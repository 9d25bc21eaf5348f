"""Slow limit states, evaluated at many points at once."""

import functools
import pickle
import traceback
import weakref
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import numpy as np

from relib import _checks
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import at_point


def in_parallel(g: Function, workers: int | Executor) -> Function:
    """Turn a limit state that takes floats into a vectorised one that shares out its points.

    The same seed gives the same result with any workers. An exception in g is raised here, with
    its point; an arithmetic one gives NaN, as it does with ``vectorized=False``. A script that
    starts processes needs its work under ``if __name__ == "__main__":``; a notebook does not.

    Parameters
    ----------
    g : callable
        Limit state for one point. It may be defined in a notebook.
    workers : int or concurrent.futures.Executor
        A number of processes, which last as long as the returned function does. Or an executor
        of your own: threads suit a g that waits for another program, and a ``dask.distributed``
        client's ``get_executor()`` reaches a cluster whose workers have relib installed.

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
    executor: Any
    if hasattr(workers, "submit"):
        executor, tasks = workers, 256
    else:
        count = _checks.count("workers, unless an executor,", workers, most=1024)
        executor, tasks = ProcessPoolExecutor(count), 16 * count

    @functools.wraps(g, updated=())
    def spread(**variables: Any) -> Any:
        arrays = {name: x for name, x in variables.items() if np.ndim(x)}
        shape = np.broadcast_shapes(*map(np.shape, arrays.values()))
        columns = {n: np.broadcast_to(x, shape).ravel().tolist() for n, x in arrays.items()}
        size = int(np.prod(shape))
        points = [variables | {n: x[i] for n, x in columns.items()} for i in range(size)]
        # Packed afresh for each batch, since a notebook's globals may have changed.
        parcel = g if isinstance(executor, ThreadPoolExecutor) else _pack(g)
        step, futures = max(-(-size // tasks), 1), []
        try:
            for i in range(0, size, step):
                futures.append(executor.submit(_work, parcel, points[i : i + step]))
            return np.reshape([x for future in futures for x in _values(future.result())], shape)[
                ()
            ]
        except BrokenProcessPool as error:
            error.add_note('In a script, start the work under if __name__ == "__main__":')
            raise
        finally:
            for future in futures:
                future.cancel()

    spread.pointwise = True  # type: ignore[attr-defined]
    if executor is not workers:
        weakref.finalize(spread, executor.shutdown, wait=False, cancel_futures=True)
    return spread


def _pack(thing: object) -> bytes:
    # Unlike pickle, this carries what a notebook defines to a fresh process.
    import cloudpickle  # type: ignore[import-untyped, import-not-found, unused-ignore]

    try:
        return cloudpickle.dumps(thing)
    except (TypeError, pickle.PicklingError) as error:
        raise ModelError(
            f"the limit state cannot be sent to another process ({error}). Open files and "
            "connections inside it, or give a ThreadPoolExecutor as workers"
        ) from error


def _work(parcel: Function | bytes, points: list[dict[str, Any]]) -> Any:
    """What a worker does: the values at the points, or else the first exception."""
    g, values = pickle.loads(parcel) if isinstance(parcel, bytes) else parcel, []
    for point in points:
        try:
            values.append(at_point(g, point))
        except Exception as error:
            where = "at " + ", ".join(f"{name} = {x!r}" for name, x in point.items())
            trace = traceback.format_exc()
            if not isinstance(parcel, bytes):
                return error, where, ""
            try:
                pickle.loads(packed := _pack(error))
            except Exception:  # not every exception survives the journey
                packed = _pack(RuntimeError(f"{type(error).__name__}: {error}"))
            return packed, where, trace
    return values


def _values(returned: Any) -> list[Any]:
    if isinstance(returned, list):
        return returned
    error, where, trace = returned
    error = pickle.loads(error) if isinstance(error, bytes) else error
    if error.args in ((), (str(error),)):
        error.args = (f"{error} ({where})".lstrip(),)
    error.add_note(f"The limit state raised this {where}\n{trace}".strip())
    raise error
