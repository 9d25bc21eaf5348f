"""Chapter 13's search by hand for an oscillator's cheapest frequency."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from relib import ModelError, seismic
from relib._types import Array
from relib_book.beam.figures import rounded
from relib_book.earthquake.design import MOST_DAMAGE
from relib_book.earthquake.readings import DAMPINGS, READINGS, reading_weights
from relib_book.earthquake.vibration import HandPeak

__all__ = ["FREQUENCIES", "Oscillator", "Search", "Trial", "filtered_noise"]

FREQUENCIES = (4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 24, 30)  # rad/s
_HALVINGS = 3
_WEIGHTS = np.array([reading_weights(damping) for damping in DAMPINGS])


def filtered_noise(density: float, frequency: float, damping: float) -> seismic.Spectrum:
    """Kanai and Tajimi's spectrum, with this `density` in the bedrock."""
    shape = seismic.kanai_tajimi(frequency, damping)
    return seismic.Spectrum(shape.omega, density * shape.density)


@dataclass(frozen=True)
class Trial:
    """One frequency, worked by chapter 12's algorithm. A rejected one has an infinite `total`."""

    omega: float
    initial: float
    density: float
    z: float
    is_rare: bool
    damage: float
    total: float
    peak: HandPeak


@dataclass(frozen=True)
class Oscillator:
    """The problem. Limits are in mm, and the initial cost is `fixed_cost` + `cost_rate` ω0."""

    spectrum: seismic.Spectrum
    damping: float
    duration: float
    limits: tuple[float, float]
    loss_ratio: float
    fixed_cost: float
    cost_rate: float

    @property
    def is_white(self) -> bool:
        """Whether the spectrum is flat, so that one reading is exact."""
        return bool(np.ptp(self.spectrum.density) == 0)

    def initial(self, omega: float) -> float:
        """The initial cost."""
        return self.fixed_cost + self.cost_rate * omega

    def readings(self, omega: float) -> list[tuple[float, ...]]:
        """Eight rows of frequency, S, weight and weight × S, with S in 10⁻³ m²/s³."""
        weights = np.round([np.interp(self.damping, DAMPINGS, row) for row in _WEIGHTS.T], 3)
        found = np.round(1e3 * self.spectrum(READINGS * omega), 3)
        return list(zip(READINGS * omega, found, weights, weights * found, strict=True))

    def trial(self, omega: float) -> Trial:
        """By hand, with the factor 1.03 on a sway from eight readings."""
        if self.is_white:
            density, to_mm = float(self.spectrum(omega)), 1000
        else:
            density, to_mm = rounded(sum(row[-1] for row in self.readings(omega)) / 1e3), 1030
        std = rounded(to_mm * math.sqrt(math.pi * density / (2 * self.damping * omega**3)))
        peak = HandPeak(std**2, std, rounded(self.duration * omega / math.pi), *self.limits)
        low, high = map(peak.z, self.limits)
        is_rare = peak.crossings(self.limits[0]) < 0.5 and low > 3 and high - low > 1.5
        damage = peak.short if is_rare else peak.damage
        total = self.initial(omega) * (1 + self.loss_ratio * damage)
        allowed = total if damage <= MOST_DAMAGE else math.inf
        return Trial(omega, self.initial(omega), density, low, is_rare, damage, allowed, peak)

    def costs(self, omegas: Array) -> Array:
        """The total costs by relib's integrals; infinite where there is too much damage."""
        found = []
        for omega in omegas:
            sway = seismic.random_response(seismic.oscillator(omega, self.damping), self.spectrum)
            low, high = np.divide(self.limits, 1e3)
            damage = seismic.expected_damage(sway, low, high, self.duration)
            total = self.initial(omega) * (1 + self.loss_ratio * damage)
            found.append(total if damage <= MOST_DAMAGE else math.inf)
        return np.array(found)


class Search:
    """Algorithm 13.1, from the listed frequency `start`. A record's spectrum is `bumpy`.

    Attributes
    ----------
    table : dict
        By frequency, in the order tried: a `Trial`, or None if the initial cost ruled it out.
    dips : list of float
        The bracket's frequencies that are cheaper than both their neighbours.
    """

    def __init__(self, problem: Oscillator, start: int, *, bumpy: bool = False) -> None:
        self.problem = problem
        self.table: dict[float, Trial | None] = {}
        place = FREQUENCIES.index(start)
        for omega in FREQUENCIES[place::-1]:
            if self._cost(omega) == math.inf and not bumpy:
                break
        for omega in FREQUENCIES[place + 1 :]:
            self._cost(omega)
            if self.table[omega] is None:
                break
        if bumpy:  # a record's dip can be narrower than a gap in the list
            for low, high in pairwise(sorted(self.table)):
                if min(self._cost(low), self._cost(high)) < math.inf:
                    self._cost((low + high) / 2)
        self.dips = [
            each
            for each in sorted(self.table)
            if self._cost(each) < math.inf
            and all(self._cost(each) <= self._cost(other) for other in self.neighbours(each))
        ]
        for dip in self.dips:
            for _ in range(_HALVINGS):
                halfway = [(dip + other) / 2 for other in self.neighbours(dip)]
                dip = min(dip, *halfway, key=self._cost)

    @property
    def best(self) -> Trial:
        """The cheapest trial. `ModelError` is raised if it does not lie inside the list."""
        best = min(filter(None, self.table.values()), key=lambda trial: trial.total)
        if best.total == math.inf or best.omega in (FREQUENCIES[0], FREQUENCIES[-1]):
            raise ModelError("the optimum is not between 4 and 30 rad/s, as the hand method needs")
        return best

    def neighbours(self, omega: float) -> list[float]:
        """The nearest entries of the table, below and above."""
        below = sorted(each for each in self.table if each < omega)
        above = sorted(each for each in self.table if each > omega)
        return below[-1:] + above[:1]

    def _cost(self, omega: float) -> float:
        if omega not in self.table:
            least = min((each.total for each in self.table.values() if each), default=math.inf)
            is_dear = self.problem.initial(omega) > least
            self.table[omega] = None if is_dear else self.problem.trial(omega)
        trial = self.table[omega]
        return trial.total if trial else math.inf
