"""Checks on the data that are to be fitted."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

from relib._types import Array
from relib.errors import ModelError
from relib.probability.distributions import GEV, Exponential, Gamma, Lognormal, Weibull

_ALWAYS_POSITIVE = (Lognormal, Weibull, Gamma)
_ROUNDING = 1e-12  # values that differ by a smaller share are one value, computed in two ways
_WILD = 2e-3  # a less likely gap marks a wild value; false alarms then stay within about 1 %
_WILD_CODE = 0.25  # a value that looks like a code needs only to stand apart
_CODE = re.compile(r"-?0|-1|-9+|999+")  # for "no value", with any decimal point taken out
_HEAVY_SHAPE = 0.15  # roughly the GEV's shape allowed for; more would hide a slipped decimal point


def checked_sample(data: Any, family: type) -> Array:
    """The data as a read-only array of values that the family can take."""
    if isinstance(data, stats.CensoredData):
        raise ModelError(
            "censoring is not supported: fit needs every value in full. Fit CensoredData with "
            "scipy.stats, and put the frozen distribution in your Model"
        )
    try:
        values = np.ma.asarray(list(data) if isinstance(data, Iterator) else data)
        x = np.ma.filled(values.astype(float), np.nan) if values.dtype.kind not in "bcmM" else None
    except (TypeError, ValueError) as error:
        raise ModelError(f"data must be one column of numbers: {error}") from error
    if x is None:  # truth values, complex numbers or times
        raise ModelError(f"data must be one column of numbers: these are of type {values.dtype}")
    if np.squeeze(x).ndim > 1:
        raise ModelError(f"data must be one column of numbers, not a table of shape {x.shape}")
    x, name = x.ravel(), family.__name__

    def refuse(bad: Any, reason: str) -> None:
        if bad.any():
            i = bad.argmax()
            raise ModelError(f"value {i + 1} of {x.size} in the data is {x[i]:g}, {reason}")

    refuse(np.isnan(x), "a missing value (NaN or masked); remove the gaps first")
    refuse(np.isinf(x), "and every value must be finite")
    least = 5 if family is GEV else 3
    if x.size < least:
        raise ModelError(f"too few values: the {name} needs at least {least}, not {x.size}")
    if family is Exponential:
        refuse(x < 0, "outside the range of the Exponential, which is never negative")
    elif family in _ALWAYS_POSITIVE:
        refuse(x <= 0, f"outside the range of the {name}, which is always positive")
    if np.ptp(x) <= _ROUNDING * np.abs(x).max():
        raise ModelError(f"the data are constant, all {x[0]:g}, so there is no scatter to fit")
    x.flags.writeable = False
    return x


def wild_values(x: Array, family: type) -> list[float]:
    """The values that lie beyond an unlikely gap, at either end of the sample."""
    values = np.unique(x)  # so that a code which occurs many times cannot pass for the bulk
    half = max(values.size // 2 + 1, 3)  # it takes two values to judge a third
    lower, upper = values[:half][::-1], values[-half:]
    # Each half is put on a scale on which the family's tail is no heavier than an exponential.
    below, above = -lower, upper
    if family in _ALWAYS_POSITIVE:
        below, above = -np.log(lower), np.log(upper)
    elif family is GEV:
        spread = stats.median_abs_deviation(values)
        above = np.log1p(_HEAVY_SHAPE * (upper - upper[0]) / spread)
    return [*_beyond_gap(lower, below), *_beyond_gap(upper, above)]


def _beyond_gap(values: Array, scaled: Array) -> Array:
    """The values past the first unlikely gap. Both arrays run from the median outwards."""
    excess = scaled - scaled[0]
    totals = np.cumsum(excess)
    for m in range(max(1, (values.size - 1) // 2), values.size - 1):
        # The chance that an exponential value is as large as this gap, given m others' total.
        chance = (totals[m] / (totals[m] + excess[m + 1] - excess[m])) ** m
        if chance < _WILD_CODE:
            is_code = _CODE.fullmatch(f"{values[m + 1]:.10g}".replace(".", ""))
            if is_code or chance < _WILD:
                return values[m + 1 :]
    return values[:0]
