"""Shares a batch of points among the workers of an executor."""

import math
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import (
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
    as_completed,
)
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import loky

from relib.errors import warn
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import ON_FINISH
from relib.methods._limit_state.parcel import (
    Outcome,
    Point,
    advance,
    evaluate,
    pack,
    settings,
    work,
)

TASKS = 128  # in a batch; the same for any usual pool, so that g's own random draws are too
TASKS_PER_WORKER = 2  # at least, in a very large pool
IDLE_SECONDS = 300  # workers outlast a pause for thought, and then free their memory
WINDOWS_WORKERS = 60  # Windows can wait on 63 handles, and loky needs three of them


def share_out(g: Function, points: list[Point], workers: int | Executor) -> list[Any]:
    """g at the points, on so many processes, or on the caller's threads, processes or cluster."""
    if isinstance(workers, int):
        return _on_own_processes(g, points, workers)
    if isinstance(workers, ThreadPoolExecutor):
        outcomes = _gather(workers, points, TASKS, lambda _, part: (evaluate, g, part))
        return [value for outcome in outcomes for value in outcome.values]
    try:
        return _on_processes(g, points, workers, TASKS)
    except BrokenProcessPool as error:
        error.add_note(
            "A worker died or was interrupted, so make a new executor. In a script, also start "
            'the work under if __name__ == "__main__":'
        )
        raise


def _on_own_processes(g: Function, points: list[Point], workers: int) -> list[Any]:
    """g at the points, in a pool that is kept between calls and replaced if it has broken."""
    if sys.platform == "win32":
        workers = min(workers, WINDOWS_WORKERS)

    def attempt() -> list[Any]:
        pool = loky.get_reusable_executor(workers, timeout=IDLE_SECONDS)
        try:
            return _on_processes(g, points, pool, max(TASKS, TASKS_PER_WORKER * workers))
        except (KeyboardInterrupt, BrokenProcessPool):
            pool.shutdown(kill_workers=True)
            raise

    try:
        return attempt()
    except BrokenProcessPool:  # a worker may have died while it was idle
        try:
            return attempt()
        except BrokenProcessPool as error:
            error.add_note("A fresh worker died too: g may crash, or use up the memory.")
            raise


def _on_processes(g: Function, points: list[Point], executor: Executor, tasks: int) -> list[Any]:
    # Packed afresh for each batch, since its globals may have changed.
    same_machine = isinstance(executor, ProcessPoolExecutor | loky.ProcessPoolExecutor)
    parcel, streams = pack(g, same_machine=same_machine)
    outcomes = _gather(executor, points, tasks, lambda task, part: (work, parcel, task, part))
    for i in {i for outcome in outcomes for i in outcome.drawn_from}:
        advance(streams[i])
    _warn_of_stale_settings([outcome.settings for outcome in outcomes])
    return [value for outcome in outcomes for value in outcome.values]


def _gather(
    executor: Executor, points: list[Point], tasks: int, call: Callable[[int, list[Point]], tuple]
) -> list[Outcome]:
    """Submit `call(number, points)` for each task, and stop at the first error."""
    size = max(math.ceil(len(points) / tasks), 1)
    futures, outcomes = [], []
    try:
        for task, first in enumerate(range(0, len(points), size)):
            futures.append(executor.submit(*call(task, points[first : first + size])))
        if finished := ON_FINISH.get():
            _report_as_they_finish(futures, size, finished)
        for future in futures:
            outcomes.append(future.result())
            if error := outcomes[-1].error:
                raise pickle.loads(error)
    finally:
        for future in futures:
            future.cancel()
    return outcomes


def _report_as_they_finish(futures: list[Future], size: int, finished: Callable) -> None:
    """Wait for every task, even after one has raised an error, so that no finished run is lost."""
    for future in as_completed(futures):
        if not future.exception():
            for i, value in enumerate(future.result().values, futures.index(future) * size):
                finished(i, value)


def _warn_of_stale_settings(in_workers: list[dict[str, bytes]]) -> None:
    """Where g could not travel by value, check that the workers' copy of its files is ours."""
    modules = {name.rpartition(".")[0] for theirs in in_workers for name in theirs}
    ours = settings(modules & sys.modules.keys())
    for theirs in in_workers:
        for name, fingerprint in theirs.items():
            if ours.get(name, fingerprint) != fingerprint:
                warn(
                    f"the workers had to import your file themselves, and {name} has another "
                    "value there than here, so the result may be wrong. Make it a constant of "
                    "the model, or give a ThreadPoolExecutor as workers"
                )
                return
