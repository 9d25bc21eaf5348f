"""What a worker process does with one task: a parcel and a few points."""

import pickle
import random
import sys
import traceback
from dataclasses import dataclass, field
from typing import Any

import cloudpickle
import numpy as np

from relib.methods._limit_state.calling import at_point
from relib.methods._limit_state.parcel import (
    UNPICKLABLE,
    Parcel,
    branch,
    settings,
    state_of,
    unpack,
    users_modules,
)

Point = dict[str, Any]

_imported_here: set[str] = set()  # the user's modules that a task has made this process import


@dataclass(frozen=True)
class Outcome:
    """The values of g, and what the caller needs in order to stay in step with the worker."""

    values: list[Any] = field(default_factory=list)
    drawn_from: list[int] = field(default_factory=list)  # positions among the random streams
    settings: dict[str, bytes] = field(default_factory=dict)  # of the modules imported here
    error: bytes | None = None  # pickled here, since not every executor could carry it


def evaluate(g: Any, points: list[Point]) -> list[Any]:
    """g at each point. An exception passes on, and says at which point it arose."""
    values = []
    for point in points:
        try:
            values.append(at_point(g, point))
        except Exception as error:  # whatever the caller's own code raises
            where = "at " + ", ".join(f"{name} = {x!r}" for name, x in point.items())
            if error.args in ((), (str(error),)):
                error.args = (f"{error} ({where})".lstrip(),)
            error.add_note(f"The limit state raised this {where}")
            raise
    return values


def work(parcel: Parcel, task: int, points: list[Point]) -> Outcome:
    loaded = set(sys.modules)
    g, streams = unpack(parcel)
    for stream in streams:
        branch(stream, task)
    if parcel.folder is not None:  # a forked process starts with its parent's global streams
        np.random.seed()  # noqa: NPY002
        random.seed()
    before = [state_of(stream) for stream in streams]
    try:
        values = evaluate(g, points)
    except Exception as error:  # to be raised again in the caller's process
        return Outcome(error=_pickled(error))
    if len(sys.modules) != len(loaded):
        _imported_here.update(users_modules().keys() - loaded)
    drawn_from = [i for i, stream in enumerate(streams) if state_of(stream) != before[i]]
    return Outcome(values, drawn_from, settings(_imported_here))


def _pickled(error: Exception) -> bytes:
    trace = "".join(traceback.format_tb(error.__traceback__))
    error.add_note(trace)
    try:
        packed = cloudpickle.dumps(error)
        pickle.loads(packed)
    except UNPICKLABLE:  # not every exception survives the journey
        stand_in = RuntimeError(f"{type(error).__name__}: {error}")
        stand_in.__notes__ = error.__notes__
        return pickle.dumps(stand_in)
    return packed
