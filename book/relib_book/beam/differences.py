"""FORM's step by central differences: the second method that checks the working by hand."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relib import Model
from relib._types import Array

NUDGE = 1e-5  # standard deviations; leaves about ten good digits in a central difference


@dataclass(frozen=True, eq=False)
class Step:
    """The physical values and ∇G at a trial point, and the direction and index that they give."""

    x: Array
    gradient: Array
    alpha: Array
    beta: float


def differences(g: Callable[..., Array], model: Model, point: ArrayLike) -> Step:
    """One step from the `point` of standard normal space; `g` takes the variables by name."""
    u = np.asarray(point, dtype=float)
    x = model.to_physical(u)
    nudges = NUDGE * np.eye(len(u))
    ahead, behind = g(**model.to_physical(u + nudges)), g(**model.to_physical(u - nudges))
    gradient = (ahead - behind) / (2 * NUDGE)
    length = np.linalg.norm(gradient)
    beta = float((g(**x) - gradient @ u) / length)
    return Step(np.array(list(x.values())), gradient, -gradient / length, beta)
