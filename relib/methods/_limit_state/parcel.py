"""Carries a limit state to another process, so that it behaves there as it would here and now."""

import hashlib
import io
import os
import pickle
import random
import site
import sys
import sysconfig
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any

import cloudpickle
import numpy as np

from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function

Stream = np.random.BitGenerator | np.random.RandomState | random.Random
SETTINGS = (int, float, str, tuple, list, dict, np.ndarray, np.number)
UNPICKLABLE = (TypeError, ValueError, AttributeError, pickle.PicklingError)
SEED_WORDS = 4  # of 32 bits: numpy's own size for a seed

_latest: dict[str, Any] = {}  # in a worker: the last parcel, and its g


@dataclass(frozen=True)
class Parcel:
    """A pickled g, and the surroundings that it may depend on; None where they are not shared."""

    contents: bytes
    folder: str | None
    path: list[str] | None
    environment: dict[str, str] | None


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
    by_value = [module for name, module in users_modules().items() if name not in registered]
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
    if same_machine:
        return Parcel(contents, os.getcwd(), list(sys.path), dict(os.environ)), streams
    return Parcel(contents, None, None, None), streams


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


def unpack(parcel: Parcel) -> tuple[Function, list[Stream]]:
    """In a worker: take on the caller's surroundings, and give g with its random streams."""
    if parcel.folder is not None:
        os.chdir(parcel.folder)
    if parcel.path is not None:
        sys.path[:] = parcel.path
    if parcel.environment is not None and parcel.environment != dict(os.environ):
        os.environ.clear()
        os.environ.update(parcel.environment)
    if _latest.get("parcel") == parcel:  # so that what g builds at its first call is built once
        return _latest["g"], []
    unpickler = pickle.Unpickler(io.BytesIO(parcel.contents))
    g, streams = unpickler.load(), unpickler.load()
    if parcel.folder is not None and not streams:
        _latest.update(parcel=parcel, g=g)
    return g, streams


def users_modules() -> dict[str, ModuleType]:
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


def state_of(stream: Stream) -> bytes:
    """Something that changes whenever a number is drawn from the stream."""
    if isinstance(stream, np.random.BitGenerator):
        return pickle.dumps(stream.state)
    if isinstance(stream, np.random.RandomState):
        return pickle.dumps(stream.get_state(legacy=False))
    return pickle.dumps(stream.getstate())


def branch(stream: Stream, task: int) -> None:
    """Give a worker's copy of a stream its own sequence, fixed by its state and the `task`."""
    entropy = int.from_bytes(hashlib.sha256(state_of(stream)).digest())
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
