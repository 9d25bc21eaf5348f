"""Carries a limit state to another process, and runs it there as it would run here and now."""

import hashlib
import io
import os
import pickle
import random
import site
import sys
import sysconfig
import traceback
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from types import ModuleType
from typing import Any

import cloudpickle
import numpy as np

from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import at_point

Point = dict[str, Any]
Stream = np.random.BitGenerator | np.random.RandomState | random.Random
SETTINGS = (int, float, str, tuple, list, dict, np.ndarray, np.number)
UNPICKLABLE = (TypeError, ValueError, AttributeError, pickle.PicklingError)
SEED_WORDS = 4  # of 32 bits: numpy's own size for a seed

_latest: dict[str, Any] = {}  # in a worker: the last parcel, and its g
_imported_here: set[str] = set()  # and the user's modules that a task has made it import


@dataclass(frozen=True)
class Parcel:
    """A pickled g, and the surroundings that it may depend on; None on another machine."""

    contents: bytes
    surroundings: tuple[str, list[str], dict[str, str]] | None  # folder, sys.path, environment


@dataclass(frozen=True)
class Outcome:
    """The values of g, and what the caller needs in order to stay in step with the worker."""

    values: list[Any] = field(default_factory=list)
    drawn_from: list[int] = field(default_factory=list)  # positions among the random streams
    settings: dict[str, bytes] = field(default_factory=dict)  # of the modules imported here
    error: bytes | None = None  # pickled here, since not every executor could carry it


class _Packer(cloudpickle.Pickler):
    """Unlike pickle, this carries what a notebook defines. It notes each random stream it meets."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.streams: list[Stream] = []

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, Stream):
            self.streams.append(thing)
        return super().reducer_override(thing)


def pack(g: Function, *, same_machine: bool) -> tuple[Parcel, list[Stream]]:
    """The parcel, and the random streams of which it holds copies."""
    # A worker would import the user's own files afresh, and miss what has been changed in them
    # since. So their functions travel by value, with the present values of the globals they use.
    registered = cloudpickle.list_registry_pickle_by_value()
    by_value = [module for name, module in _users_modules().items() if name not in registered]
    try:
        contents, streams = _dump(g, by_value)
    except UNPICKLABLE:
        try:  # such a file may hold a lock or an open solver, which each worker must make itself
            contents, streams = _dump(g, [])
        except UNPICKLABLE as error:
            raise ModelError(
                f"the limit state cannot be sent to another process ({error}). Open files and "
                "connections inside it, or give a ThreadPoolExecutor as workers"
            ) from error
    surroundings = (os.getcwd(), list(sys.path), dict(os.environ)) if same_machine else None
    return Parcel(contents, surroundings), streams


def _dump(g: Function, by_value: list[ModuleType]) -> tuple[bytes, list[Stream]]:
    file = io.BytesIO()
    packer = _Packer(file)
    for module in by_value:
        cloudpickle.register_pickle_by_value(module)
    try:
        packer.dump(g)
        streams = list(packer.streams)
        packer.dump(streams)  # by the same pickler, so that this list holds g's very own copies
    finally:
        for module in by_value:
            cloudpickle.unregister_pickle_by_value(module)
    return file.getvalue(), streams


def evaluate(g: Function, points: list[Point]) -> Outcome:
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
    return Outcome(values)


def work(parcel: Parcel, task: int, points: list[Point]) -> Outcome:
    """In a worker: one task, which is the parcel's g at a few points."""
    loaded = set(sys.modules)
    g, streams = _unpack(parcel)
    for stream in streams:
        _branch(stream, task)
    if parcel.surroundings:  # a forked process starts with its parent's global streams
        np.random.seed()  # noqa: NPY002
        random.seed()
    before = [_state_of(stream) for stream in streams]
    try:
        values = evaluate(g, points).values
    except Exception as error:  # to be raised again in the caller's process
        return Outcome(error=_pickled(error))
    if len(sys.modules) != len(loaded):
        _imported_here.update(_users_modules().keys() - loaded)
    drawn_from = [i for i, stream in enumerate(streams) if _state_of(stream) != before[i]]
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


def _unpack(parcel: Parcel) -> tuple[Function, list[Stream]]:
    """In a worker: take on the caller's surroundings, and give g with its random streams."""
    if parcel.surroundings:
        folder, path, environment = parcel.surroundings
        os.chdir(folder)
        sys.path[:] = path
        if environment != dict(os.environ):
            os.environ.clear()
            os.environ.update(environment)
    if _latest.get("parcel") == parcel:  # so that what g builds at its first call is built once
        return _latest["g"], []
    unpickler = pickle.Unpickler(io.BytesIO(parcel.contents))
    g, streams = unpickler.load(), unpickler.load()
    if parcel.surroundings and not streams:
        _latest.update(parcel=parcel, g=g)
    return g, streams


def _users_modules() -> dict[str, ModuleType]:
    """The loaded modules that are neither Python's own, nor installed, nor part of relib."""
    found = {}
    for name, module in list(sys.modules.items()):
        file = vars(module).get("__file__") if isinstance(module, ModuleType) else None
        is_source = isinstance(file, str) and file.endswith(".py")
        if is_source and not str(file).startswith(_library_folders()):
            is_ours = name.partition(".")[0] in ("relib", "__main__")
            if module.__name__ == name and not is_ours:  # and not under a second name
                found[name] = module
    return found


@cache
def _library_folders() -> tuple[str, ...]:
    folders = [sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages()]
    # On Windows the list also holds the root of the installation, which may hold a user's files.
    return tuple(folder + os.sep for folder in folders if folder != sys.prefix)


def settings(modules: Iterable[str]) -> dict[str, bytes]:
    """A fingerprint of each plain global of these modules, to compare between processes."""
    found = {}
    for module in modules:
        for name, value in list(vars(sys.modules[module]).items()):
            if name.startswith("_") or not isinstance(value, SETTINGS):
                continue
            text = value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode()
            if b" at 0x" not in text:  # an object's address differs in every process
                found[f"{module}.{name}"] = hashlib.sha256(text).digest()
    return found


def _state_of(stream: Stream) -> bytes:
    """Something that changes whenever a number is drawn from the stream."""
    if isinstance(stream, np.random.BitGenerator):
        return pickle.dumps(stream.state)
    if isinstance(stream, np.random.RandomState):
        return pickle.dumps(stream.get_state(legacy=False))
    return pickle.dumps(stream.getstate())


def _branch(stream: Stream, task: int) -> None:
    """Give a worker's copy of a stream its own sequence, fixed by its state and the `task`."""
    entropy = int.from_bytes(hashlib.sha256(_state_of(stream)).digest())
    seed = np.random.SeedSequence(entropy, spawn_key=[task])
    if isinstance(stream, np.random.BitGenerator):
        stream.state = type(stream)(seed).state
    elif isinstance(stream, np.random.RandomState):
        stream.seed(seed.generate_state(SEED_WORDS))
    else:
        stream.seed(seed.generate_state(SEED_WORDS).tobytes())


def advance(stream: Stream) -> None:
    """Draw once from the caller's stream, so that the next batch branches from another state."""
    if isinstance(stream, np.random.BitGenerator):
        stream.random_raw()
    else:
        stream.random()
