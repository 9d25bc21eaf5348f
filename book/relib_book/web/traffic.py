"""Truck traffic in one lane, as axle trains that are functions of random variables.

A *loading event* is the crossing of one truck, together with the truck ahead of it and the truck
behind. Eight variables define it, so any of relib's simulation methods can drive the traffic.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.probability import Exponential, Normal, Variable, Weibull

__all__ = ["AUXERRE", "AxleTrains", "Traffic", "Truck", "load_effects"]

_TRUCKS = ("ahead", "own", "behind")
_SECONDS_PER_DAY = 86400


@dataclass(frozen=True)
class Truck:
    """One class of truck.

    Attributes
    ----------
    share : float
        Its relative frequency.
    weight : Variable
        Gross weight, tf.
    spacings : tuple of float
        Between successive axles from the front, m.
    axle_shares : tuple of float
        Relative axle loads from the front.
    """

    share: float
    weight: Variable
    spacings: tuple[float, ...]
    axle_shares: tuple[float, ...]

    def __post_init__(self) -> None:
        if len(self.axle_shares) != len(self.spacings) + 1:
            raise ModelError("a truck needs one more axle share than it has spacings")
        for value in (self.share, *self.spacings, *self.axle_shares):
            _checks.positive("each share and spacing of a truck", value)


@dataclass(frozen=True, eq=False)
class AxleTrains:
    """Loading events. Shorter trucks are padded with unloaded axles.

    Attributes
    ----------
    offsets : ndarray, shape (3, axles, events)
        For the truck ahead, the event's own and the one behind: each axle's distance behind the
        own truck's front axle, m.
    loads : ndarray, shape (3, axles, events)
        Axle loads, tf.
    """

    offsets: Array
    loads: Array


@dataclass(frozen=True)
class Traffic:
    """Free-flowing trucks, whose gaps are a least gap plus an exponential variable (chapter 5).

    Attributes
    ----------
    trucks : tuple of Truck
        Best given from the lightest to the heaviest, which helps subset simulation.
    per_day : float
        Trucks a day.
    speed : float
        m/s.
    least_gap : float
        From one truck's last axle to the next one's first, m.

    References
    ----------
    The weigh-in-motion model of Grave (2001) and Caprani (2005), as distributed with the BTLS
    traffic simulator, gives the trucks of `AUXERRE`; we have not opened those two works.
    """

    trucks: tuple[Truck, ...]
    per_day: float
    speed: float
    least_gap: float = 10.0

    def __post_init__(self) -> None:
        _checks.count("the number of truck classes", len(self.trucks))
        for name in ("per_day", "speed", "least_gap"):
            _checks.positive(name, getattr(self, name))
        if self._mean_free_gap <= 0:
            raise ModelError(f"{self.per_day:g} trucks a day do not fit in a lane at this speed")

    @property
    def variables(self) -> dict[str, Variable]:
        """The variables of one event, for a `Model`: two gaps in m, and six normal scores."""
        score, gap = Normal(mean=0, std=1), Exponential(mean=self._mean_free_gap)
        scores = {f"{what}_{truck}": score for what in ("class", "weight") for truck in _TRUCKS}
        return scores | {"gap_ahead": gap, "gap_behind": gap}

    def trains(self, x: Mapping[str, Array]) -> AxleTrains:
        """The axle trains for arrays of values of `variables`."""
        scores = np.array([x[f"class_{truck}"] for truck in _TRUCKS])
        classes = np.searchsorted(np.cumsum(self._shares)[:-1], ndtr(scores))
        weights = np.array([x[f"weight_{truck}"] for truck in _TRUCKS], dtype=float)
        for i, truck in enumerate(self.trucks):
            weights[classes == i] = truck.weight.from_standard(weights[classes == i])

        offsets, shares = (table[:, classes].swapaxes(0, 1).copy() for table in self._axles)
        offsets[0] -= offsets[0, -1] + self.least_gap + x["gap_ahead"]
        offsets[2] += offsets[1, -1] + self.least_gap + x["gap_behind"]
        return AxleTrains(offsets, shares * weights[:, None])

    @cached_property
    def _shares(self) -> Array:
        shares = np.array([truck.share for truck in self.trucks])
        return shares / shares.sum()

    @cached_property
    def _axles(self) -> tuple[Array, Array]:
        """Offsets and load shares, each of shape (axles, classes)."""
        most = max(len(truck.axle_shares) for truck in self.trucks)
        spacings, shares = np.zeros((2, most, len(self.trucks)))
        for i, truck in enumerate(self.trucks):
            spacings[1 : len(truck.axle_shares), i] = truck.spacings
            shares[: len(truck.axle_shares), i] = truck.axle_shares
        return spacings.cumsum(axis=0), shares / shares.sum(axis=0)

    @cached_property
    def _mean_free_gap(self) -> float:
        headway = self.speed * _SECONDS_PER_DAY / self.per_day
        return headway - float(self._shares @ self._axles[0][-1]) - self.least_gap


def load_effects(
    trains: AxleTrains, point: float, span: float, lines: Sequence[Callable[[Array], Array]]
) -> Array:
    """Simultaneous load effects at the instants when each own axle stands on `point`.

    Those are the instants at which a moment or a shear at that point peaks. The trucks drive
    towards larger x. See chapter 5.

    Parameters
    ----------
    trains : AxleTrains
    point, span : float
        m. The influence lines must be zero outside 0 ≤ x ≤ `span`.
    lines : sequence of callables
        Influence lines: each gives the effect of a unit load at an array of positions x.

    Returns
    -------
    ndarray, shape (lines, instants, events)
    """
    own = trains.offsets[1]
    effects = np.zeros((len(lines), *own.shape))
    for offsets, loads in zip(trains.offsets, trains.loads, strict=True):
        # Most neighbours are far away; skipping them is what makes this fast.
        near = np.flatnonzero((offsets[-1] >= point - span) & (offsets[0] <= own[-1] + point))
        events = near if len(near) < own.shape[1] else slice(None)
        x = point + (own[:, None, events] - offsets[None, :, events])
        for effect, line in zip(effects, lines, strict=True):
            effect[:, events] += np.einsum("iae,ae->ie", line(x), loads[:, events])
    return effects


# One direction of the weigh-in-motion site at Auxerre, France (Grave 2001 and Caprani 2005, as
# distributed with the BTLS simulator). The Weibull shape and the least gap are our assumptions.
AUXERRE = Traffic(
    trucks=(
        Truck(23.0, Weibull(mean=10.3, std=6.9), (5.53,), (33, 67)),
        Truck(2.8, Weibull(mean=21.3, std=5.3), (5.39, 1.22), (27, 46, 27)),
        Truck(31.7, Weibull(mean=32.7, std=8.0), (3.22, 6.23, 1.30), (18, 35, 23.5, 23.5)),
        Truck(
            42.5, Weibull(mean=39.5, std=7.1), (3.24, 5.43, 1.2, 1.21), (15, 32, 17.7, 17.7, 17.7)
        ),
    ),
    per_day=3180,
    speed=25,
)
