"""What a reader returns, and the checks that the readers share."""

from dataclasses import dataclass
from decimal import Decimal

from relib._types import Array
from relib.errors import ModelError

Column = str | int | None

WHAT_IS_READ = (
    "The formats that are read are PEER AT2, K-NET, KiK-net, JMA CSV, ESM and plain tables. For "
    "any other, load the values into an array in m/s2 and call "
    "relib.seismic.Record(acceleration, dt)"
)
NO_STEP = "the file does not state its time step in a form that is known"
NO_UNIT = "the file does not state its unit in a form that is known"


@dataclass(frozen=True, eq=False)
class Contents:
    """The values as written, with every time step (s) and unit that the file states for them."""

    values: Array
    steps: set[float]
    units: set[str]
    why_no_step: str = NO_STEP
    why_no_unit: str = NO_UNIT


def promised(values: Array, count: int, last_line: int) -> Array:
    """The `count` values that a header promises. Zeros may pad the last line."""
    if len(values) < count or values[count:].any():
        raise ModelError(
            f"the header promises {count} points, but there are {len(values)} when the data end at "
            f"line {last_line}" + ("; the file is cut short" if len(values) < count else "")
        )
    if count < 2:
        raise ModelError(f"the header promises {count} point(s); a record needs at least two")
    return values[:count]


def has_peak(values: Array, written: str, scale: float = 1.0) -> bool:
    """Whether the peak, about zero or about the mean, is `written` times `scale`.

    The margin of 5 % allows for a peak that was taken before filtering or resampling.
    """
    stated = Decimal(written.replace(",", "."))
    peak, rounding = abs(float(stated)), float(f"0.5e{stated.as_tuple().exponent}")
    low, high = values.min() / scale, values.max() / scale
    return any(
        abs(max(high - zero, zero - low) - peak) <= 0.05 * peak + rounding
        for zero in (0, values.mean() / scale)
    )


def check_peak(values: Array, written: str, unit: str, scale: float = 1.0) -> None:
    """Refuse data that miss the header's peak. A peak of zero is one that was not filled in."""
    if float(written.replace(",", ".")) and not has_peak(values, written, scale):
        found = max(values.max(), -values.min()) / scale
        raise ModelError(
            f"the header gives a peak of {written} {unit}, but the data's peak is {found:.5g} "
            f"{unit}; if the data were scaled on purpose, correct or delete the header's peak"
        )


def not_acceleration(quantity: str, evidence: str) -> ModelError:
    return ModelError(
        f"{evidence.strip()[:80]!r} says that this is {quantity}, not an acceleration record; use "
        "the acceleration's file, or pass column= if this one has it too"
    )
