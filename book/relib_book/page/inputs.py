"""Plain messages for a chapter's inputs that its worked examples cannot use."""

from relib import _checks
from relib.errors import ModelError

__all__ = ["require", "require_positive"]


def require(condition: object, message: str) -> None:
    """Raise `ModelError` with the `message` unless the `condition` holds."""
    if not condition:
        raise ModelError(message)


def require_positive(**inputs: float | tuple[float, ...]) -> None:
    """Raise `ModelError`, naming the input, unless each is a positive number or several."""
    for name, given in inputs.items():
        for value in given if isinstance(given, tuple | list) else [given]:
            _checks.positive(name, value)
