"""Checks on scalar arguments. Each returns the clean value or raises `ModelError` naming it."""

import math
from numbers import Real

import numpy as np

from relib.errors import ModelError

Seed = int | np.random.Generator | None


def finite(name: str, value: object) -> float:
    if type(value) is float and math.isfinite(value):  # the usual case, and the quickest test
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise ModelError(f"{name} must be a finite number, not {value!r}")
    return float(value)


def positive(name: str, value: object) -> float:
    number = finite(name, value)
    if number <= 0:
        raise ModelError(f"{name} must be positive, not {number:g}")
    return number


def positive_fields(instance: object) -> None:
    """For a dataclass whose fields are all sizes."""
    for name, value in vars(instance).items():
        positive(name, value)


def between(name: str, value: object, low: float, high: float) -> float:
    """Both ends are allowed."""
    number = finite(name, value)
    if not low <= number <= high:
        raise ModelError(f"{name} must lie between {low:g} and {high:g}, not {number:g}")
    return number


def count(name: str, value: object, least: int = 1, most: float = math.inf) -> int:
    """A whole number; 1e6 counts as one."""
    number = finite(name, value)
    if number != int(number) or number < least:
        raise ModelError(f"{name} must be a whole number of at least {least}, not {value!r}")
    if number > most:
        raise ModelError(f"{name} is limited to {most:,.0f}, not {number:,.0f}")
    return int(number)


def generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError) as error:
        raise ModelError(
            f"seed must be a whole number from 0 up, a numpy Generator or None, not {seed!r}"
        ) from error
