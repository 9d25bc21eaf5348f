"""The two errors that relib raises."""

from collections.abc import Iterable
from typing import Any

__all__ = ["ConvergenceError", "ModelError"]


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
