"""The two errors that relib raises, and its warnings."""

import inspect
import warnings
from collections.abc import Iterable
from typing import Any

__all__ = ["ConvergenceError", "ModelError"]

OUR_PACKAGES = ("relib", "relib_book")


class ModelError(ValueError):
    """A model or an input that cannot be used. The message names the cause."""


class ConvergenceError(RuntimeError):
    """A search that did not arrive.

    Attributes
    ----------
    history : tuple
        The steps taken before the search stopped, in the form its result would have held.
    """

    def __init__(self, message: str, history: Iterable[Any] = ()) -> None:
        super().__init__(message)
        self.history = tuple(history)


def warn(message: str) -> None:
    """Issue a ``RuntimeWarning`` that points at the caller's own line, outside relib."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in OUR_PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)
