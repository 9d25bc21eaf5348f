"""Annual largest wind speeds at two American stations, and a published fit to one of them."""

from functools import partial

import numpy as np
from scipy.special import ndtri

from relib import Gumbel, fit
from relib_book.published.comparison import Row

__all__ = ["GREAT_FALLS", "TWO_STORMS", "WASHINGTON", "interval_multipliers", "rows"]

# fmt: off
# Fastest-mile speeds (mph) 10 m above ground at Great Falls, Montana, 1944 to 1977, as quoted in
# a public MATLAB script that names no source. They are usually credited to Simiu and Scanlan.
GREAT_FALLS = (
    57, 65, 62, 58, 64, 65, 59, 65, 59, 60, 64, 65, 73, 60, 67, 50, 74,
    60, 66, 55, 51, 60, 55, 60, 51, 51, 62, 51, 54, 52, 59, 56, 52, 49,
)
# Fastest-mile speeds (mph) at Washington DC, 1945 to 1977: WASHDC.DAT of NIST's Dataplot (public
# domain), which credits Simiu, Changery and Filliben (1979), NBS Building Science Series 118.
WASHINGTON = (
    42, 52, 61, 56, 41, 52, 60, 60, 49, 78, 50, 57, 63, 40, 42, 54, 57,
    42, 52, 43, 49, 38, 42, 43, 45, 43, 47, 43, 38, 42, 43, 50, 50,
)
# Made-up speeds (m/s) that no Gumbel suits: 29 years of ordinary storms, and five with a hurricane.
TWO_STORMS = (
    23.1, 25.4, 22.0, 24.2, 38.5, 26.3, 23.8, 21.2, 24.9, 27.6, 22.7, 46.0, 25.1, 23.4, 24.5, 26.9,
    22.4, 33.0, 25.8, 23.6, 21.7, 28.4, 24.0, 55.5, 24.7, 22.9, 26.0, 23.3, 25.3, 42.0, 24.3, 27.2,
    23.9, 25.6,
)
# fmt: on


def rows() -> tuple[Row, ...]:
    """The six results in the script's header, each to half of its last printed digit."""
    fitted = fit(GREAT_FALLS, Gumbel, method="moments")
    error = {T: float(np.ptp(fitted.interval(T)) / (2 * ndtri(0.975))) for T in (50, 1000)}
    label = "The script announces 50 and 1000 years, but labels this line 100."
    row = partial(Row, source="other", standing="reproduced")
    return tuple(
        row(
            item=f"Great Falls wind script, {item} (mph)",
            published=published,
            computed=computed,
            tolerance=tolerance,
            note=note,
        )
        for item, published, computed, tolerance, note in [
            ("mean", 59, fitted.variable.mean, 0.5, ""),
            ("standard deviation", 6.41, fitted.variable.std, 0.005, ""),
            ("50-year speed", 76, fitted.return_level(50), 0.5, ""),
            ("50-year standard error", 3.7, error[50], 0.05, ""),
            ("1000-year speed", 91, fitted.return_level(1000), 0.5, label),
            ("1000-year standard error", 6.4, error[1000], 0.05, label),
        ]
    )


def interval_multipliers() -> dict[int, tuple[float, float]]:
    """How many standard errors a 95 % interval reaches below and above the 50-year value.

    They are found by simulation, for a Gumbel fitted by moments to each length of record.
    """
    rng = np.random.default_rng(1)
    truth = -np.log(-np.log(1 - 1 / 50))
    factor = np.sqrt(6) / np.pi * (truth - np.euler_gamma)
    spread = np.sqrt(1 + 1.14 * factor + 1.1 * factor**2)
    found = {}
    for years in (5, 7, 10, 15, 20, 30, 50):
        records = rng.gumbel(size=(50_000, years))
        s = records.std(axis=1, ddof=1)
        errors = (truth - records.mean(axis=1) - factor * s) / (s * spread / np.sqrt(years))
        low, high = np.quantile(errors, [0.025, 0.975])
        found[years] = round(float(-low), 1), round(float(high), 1)
    return found
