"""The normal that stands for a load at one point, with which chapter 7 checks its hand working."""

import math

from relib import _checks
from relib.errors import ModelError
from relib.probability import Normal, Variable
from relib.probability.variable import as_variable

__all__ = ["equivalent_normal"]


def equivalent_normal(variable: Variable, x: float) -> Normal:
    """Rackwitz and Fiessler's normal, with the variable's distribution and density at `x`.

    See chapter 7.

    Raises
    ------
    ModelError
        At an atom, or outside the variable's range, where there is no such normal.

    References
    ----------
    Rackwitz and Fiessler, "Structural reliability under combined random load sequences",
    *Computers and Structures* 9(5), 489–494, as cited by the ERA group's FORM software.

    Examples
    --------
    >>> from relib import Gumbel
    >>> normal = equivalent_normal(Gumbel(mean=100, std=20), 200)
    >>> round(normal.mean, 1), round(normal.std, 1)
    (35.3, 52.9)
    """
    variable, x = as_variable(variable), _checks.finite("x", x)
    u, density = float(variable.to_standard(x)), float(variable.pdf(x))
    if not (math.isfinite(u) and 0 < density < math.inf):
        where = "an atom, where the load is absent" if density == math.inf else "outside the range"
        raise ModelError(f"there is no equivalent normal at {x:g}: it is {where}")
    std = math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi) / density
    return Normal(mean=x - u * std, std=std)
