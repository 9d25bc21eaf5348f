"""The record of one step of FORM, which the method and its safeguards share."""

from dataclasses import dataclass

from relib._types import Array


@dataclass(frozen=True, eq=False)
class Iterate:
    """One point on the way to the design point.

    Attributes
    ----------
    u : ndarray
        The point in standard normal space; ``model.to_physical(u)`` gives it in physical units.
    g : float
        The limit state there.
    gradient : ndarray
        Its gradient with respect to u.
    beta : float
        Signed distance from the origin to the tangent plane; NaN where g has no slope.
    """

    u: Array
    g: float
    gradient: Array
    beta: float
