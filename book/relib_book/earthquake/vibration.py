"""Pictures of random vibration, and one oscillator's damage and optimum as worked by hand."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

from relib import seismic
from relib._types import Array
from relib.errors import ModelError
from relib_book.beam.figures import rounded
from relib_book.earthquake.readings import READINGS, reading_weights
from relib_book.page.drafting import sheet
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = [
    "HandPeak",
    "HandRound",
    "draw_clumps",
    "draw_crossing",
    "draw_damage",
    "draw_felt",
    "draw_gain",
    "draw_modes",
    "draw_spectra",
    "draw_three_waves",
    "draw_waves",
    "hand_optimum",
    "hand_peak",
]

_FREQUENCY = "frequency ω (rad/s)"
_BACKING = {"fc": "white", "ec": "none", "pad": 1}
_LINES = (("--", GREY), ("-", BLUE), (":", RED))


@dataclass(frozen=True)
class HandPeak:
    """A response's peak and its damage for ν = 2, rounded at every written line.

    Attributes
    ----------
    variance, std : float
        mm² and mm.
    zeros : float
        N0, the expected number of crossings of zero.
    allowable, collapse : float
        mm.
    """

    variance: float
    std: float
    zeros: float
    allowable: float
    collapse: float

    def z(self, level: float) -> float:
        """The `level`, mm, in standard deviations."""
        return rounded(level / self.std)

    def crossings(self, level: float) -> float:
        """The expected number of outward crossings of ±`level`."""
        return rounded(self.zeros * math.exp(-(self.z(level) ** 2) / 2), 3)

    def passing(self, level: float) -> float:
        """The probability that the peak passes `level`."""
        return rounded(-math.expm1(-self.crossings(level)), 3)

    @property
    def reach(self) -> float:
        """The level, mm, that is passed 500 times less often than the allowable one."""
        ratio = 500 * self.zeros / self.passing(self.allowable)
        return rounded(self.std * math.sqrt(2 * math.log(ratio)), 3)

    @property
    def step(self) -> float:
        """The width in s of each of Simpson's six strips."""
        end = min((self.reach - self.allowable) / (self.collapse - self.allowable), 1)
        return 1 / 6 if end == 1 else round(end / 6, 3)

    @property
    def rows(self) -> list[tuple[float, ...]]:
        """s, the level, z, the crossings, Q and 2sQ at the seven points."""
        rows: list[tuple[float, ...]] = []
        for s in self.step * np.arange(7):
            level = round(self.allowable + s * (self.collapse - self.allowable), 2)
            chance = self.passing(level)
            height = rounded(2 * s * chance, 3)
            rows.append((s, level, self.z(level), self.crossings(level), chance, height))
        return rows

    @property
    def weighted(self) -> float:
        """The sum of the heights, with Simpson's weights."""
        return rounded(float(np.array(self.rows)[:, -1] @ [1, 4, 2, 4, 2, 4, 1]))

    @property
    def damage(self) -> float:
        """The expected damage ratio by Simpson's rule."""
        return rounded(self.step / 3 * self.weighted, 3)

    @property
    def short(self) -> float:
        """The expected damage ratio by the formula for rare damage."""
        low, high = self.z(self.allowable), self.z(self.collapse)
        return rounded(2 * self.crossings(self.allowable) / (low**2 + 3) / (high - low) ** 2, 3)


def hand_peak(
    omega: float, damping: float, density: float, duration: float, allowable: float, collapse: float
) -> HandPeak:
    """An oscillator of `omega` rad/s under white noise of `density` m²/s³; limits are in mm."""
    variance = rounded(1e6 * math.pi * density / (2 * damping * omega**3))
    zeros = rounded(duration * omega / math.pi)
    return HandPeak(variance, rounded(math.sqrt(variance)), zeros, allowable, collapse)


@dataclass(frozen=True)
class HandRound:
    """One round of the search for an oscillator's optimum, from z² = `square` to a `better` one."""

    square: float
    omega: float
    zeros: float
    cost: float
    elasticity: float
    steepness: float
    better: float


def hand_optimum(
    cube: float,
    gap: float,
    duration: float,
    loss_ratio: float,
    fixed_cost: float,
    cost_rate: float,
    rounds: int = 2,
) -> list[HandRound]:
    """The `rounds` from z² = 14, and one more that holds the resulting design.

    `cube` is ω0³/z², `gap` is rb/ra − 1, and the initial cost is `fixed_cost` + `cost_rate` ω0.
    """
    square, found = 14.0, []
    for _ in range(rounds + 1):
        omega = rounded((cube * square) ** (1 / 3))
        zeros = rounded(duration * omega / math.pi)
        cost = rounded(fixed_cost + cost_rate * omega)
        elasticity = rounded(cost_rate * omega / cost, 3)
        steepness = round((1.5 * square + 4.5) / elasticity, 1)
        ratio = 2 * zeros * loss_ratio * (steepness - 1) / ((square + 3) * square * gap**2)
        better = round(2 * math.log(ratio), 2)
        if not 7 < better < 30:
            cause = "small" if better <= 7 else "large"
            raise ModelError(
                f"a round gives z² = {better:g}, but the hand method needs 7 to 30: the loss "
                f"ratio is too {cause} for this duration and these limits"
            )
        found.append(HandRound(square, omega, zeros, cost, elasticity, steepness, better))
        square = better
    return found


def draw_three_waves() -> Figure:
    """Three sine waves and their sum."""
    t = np.linspace(0, 4, 600)
    parts = ((0.4, 5, 1.0), (0.6, 12, 4.0), (0.2, 29, 2.0))
    waves = [size * np.sin(omega * t + phase) for size, omega, phase in parts]
    fig, axes = figure(4, height=5, sharex=True, sharey=True)
    for ax, wave, (size, omega, _) in zip(axes, waves, parts, strict=False):
        ax.plot(t, wave, color=BLUE, lw=1.3)
        ax.set_title(f"A = {size} m/s², ω = {omega} rad/s")
    axes[-1].plot(t, sum(waves), color=RED, lw=1.3)
    axes[-1].set(xlabel="time (s)", xlim=(0, 4), title="Their sum")
    fig.supylabel("acceleration (m/s²)", fontsize=11)
    return fig


def draw_waves(spectrum: seismic.Spectrum, count: int) -> Figure:
    """The `spectrum` up to 40 rad/s shared among `count` waves, and their sum."""
    width = 40 / count
    edges = width * np.arange(count + 1)
    heights = spectrum(edges[:-1, None] + width * (np.arange(200) + 0.5) / 200).mean(axis=1)
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, count)
    t = np.linspace(0, 8, 800)
    motion = np.sqrt(4 * heights * width) @ np.sin(
        np.outer(edges[:-1] + width / 2, t) + phases[:, None]
    )
    fig, (top, ax) = figure(2, height=4.6)
    top.plot(t, motion, color=RED, lw=1)
    top.set(xlim=(0, 8), ylim=(-2.1, 2.1), xlabel="time (s)", ylabel="acceleration (m/s²)")
    variance = 2 * width * heights.sum()
    top.set_title(f"{count} wave{'s' * (count > 1)}: variance {variance:.3f} m²/s⁴")
    for side, alpha in ((1, 0.8), (-1, 0.3)):
        ax.stairs(heights, side * edges, fill=True, color=BLUE, alpha=alpha)
    if count <= 40:
        ax.vlines(np.r_[edges, -edges], 0, 1, color="white", lw=0.8)
    ax.set(xlim=(-40, 40), ylim=(0, 1.1 * spectrum.density.max()))
    ax.set(xlabel=_FREQUENCY, ylabel="S (m²/s³)")
    return fig


def draw_spectra(spectra: Mapping[str, seismic.Spectrum]) -> Figure:
    """Three named spectra, for positive frequencies."""
    omega = np.linspace(0, 60, 400)
    fig, ax = figure(height=3.2)
    for (name, spectrum), (line, colour) in zip(spectra.items(), _LINES, strict=True):
        ax.plot(omega, spectrum(omega), line, color=colour, label=name)
    ax.set(xlabel=_FREQUENCY, ylabel="S (m²/s³)", xlim=(0, 60), ylim=(0, None))
    ax.grid(alpha=0.3)
    ax.legend()
    return fig


def _gain(omega: Array, natural: float, damping: float) -> Array:
    return 1 / ((natural**2 - omega**2) ** 2 + (2 * damping * natural * omega) ** 2)


def draw_gain() -> Figure:
    """The gain over its static value, for three dampings."""
    ratio = np.linspace(0, 2, 601)
    fig, ax = figure(height=3.2)
    for damping, (line, colour) in zip((0.02, 0.05, 0.2), _LINES, strict=True):
        ax.semilogy(ratio, _gain(ratio, 1, damping), line, color=colour, label=f"ζ = {damping}")
    ax.set(xlim=(0, 2), xlabel="frequency over the natural frequency")
    ax.set(ylabel="gain over its static value")
    ax.legend()
    return fig


def draw_felt(spectrum: seismic.Spectrum, frequency: float, damping: float) -> Figure:
    """The ground's spectrum, its eight readings, and the spectrum of an oscillator's sway."""
    response = seismic.random_response(seismic.oscillator(frequency, damping), spectrum)
    exact = 1e3 * np.asarray(response.std)[0]
    readings = spectrum(READINGS * frequency)
    densities = np.array([spectrum(frequency), reading_weights(damping) @ readings])
    one, eight = 1e3 * np.sqrt(np.pi * densities / (2 * damping * frequency**3))
    omega = np.linspace(0, 40, 800)
    felt = _gain(omega, frequency, damping) * spectrum(omega)
    fig, ax = figure(height=3.3)
    ax.fill_between(omega, felt / felt.max(), color=RED, alpha=0.5, lw=0, label="sway")
    ax.plot(omega, spectrum(omega) / spectrum.density.max(), color=BLUE, label="ground")
    ax.plot(READINGS * frequency, readings / spectrum.density.max(), "ko", ms=4, label="readings")
    ax.set(xlim=(0, 40), ylim=(0, 1.25), xlabel=_FREQUENCY, ylabel="spectrum over its own peak")
    ax.set_title(
        f"Sway σ = {exact:.2f} mm by the full integral\n"
        f"{one:.2f} mm from one reading, {eight:.2f} mm from eight"
    )
    ax.legend(loc="upper right", ncols=3)
    return fig


def draw_crossing() -> Figure:
    """Rice's argument: which paths climb through a level in the next instant."""
    fig, ax = figure(height=2.9)
    ax.axhline(0, color="k", lw=1.2)
    ax.axhspan(-1, 0, color=BLUE, alpha=0.12, lw=0)
    for start, colour, line, words in (
        (-0.55, RED, "-", "starts in the strip:\ncrosses"),
        (-1.6, GREY, "--", "starts below it:\ndoes not"),
    ):
        ax.plot([0, 1], [start, start + 1], line, color=colour, marker="o")
        ax.text(1.07, start + 1, words, color=colour, va="center")
    ax.annotate("", (-0.15, -1), (-0.15, 0), arrowprops={"arrowstyle": "<->", "color": BLUE})
    ax.text(-0.19, -0.5, "v dt", color=BLUE, ha="right", va="center")
    ax.set(xlim=(-0.45, 1.85), ylim=(-1.8, 0.9), xlabel="time", ylabel="sway")
    ax.set_xticks([0, 1], ["t", "t + dt"])
    ax.set_yticks([0], ["r"])
    return fig


def draw_damage(
    response: seismic.Response, allowable: float, collapse: float, exponent: float
) -> Figure:
    """The damage curve over the density of the peak in 30 s; limits are in mm."""
    level = np.linspace(8, 32, 241)
    density = -np.gradient(seismic.first_passage(response, level / 1e3, 30), level)
    mean = seismic.expected_damage(response, allowable / 1e3, collapse / 1e3, 30, exponent)
    fig, ax = figure(height=3.2)
    ax.fill_between(
        level, density / density.max(), color=BLUE, alpha=0.3, label="density of the peak (scaled)"
    )
    curve = seismic.damage_ratio(level, allowable, collapse, exponent)
    ax.plot(level, curve, color=RED, label="damage ratio")
    ax.set(xlim=(8, 32), ylim=(0, 1.3), yticks=[0, 0.5, 1])
    ax.set(xlabel="peak sway (mm)", ylabel="damage ratio")
    ax.set_title(f"Expected damage ratio {100 * mean:.3f} %")
    ax.legend(loc="upper center", ncols=2)
    return fig


def draw_modes(first_floors: Sequence[float]) -> Figure:
    """A building of two storeys, and its two modes, in which the roof moves by 1."""
    width, storey, scale, spacing = 1.6, 1.7, 0.4, 3.2
    fig, ax = sheet((-0.9, 2 * spacing + width + 1), (-0.8, 2 * storey + 0.7), height=3.0)
    rise = np.linspace(0, 1, 20)
    bend = rise**2 * (3 - 2 * rise)  # of a column whose ends cannot turn
    shapes = [(0.0, 0.0, 0.0), *((0.0, first, 1.0) for first in first_floors)]
    for place, (shape, title) in enumerate(
        zip(shapes, ("at rest", "mode 1", "mode 2"), strict=True)
    ):
        left = place * spacing
        for floor, (below, above) in enumerate(pairwise(shape), start=1):
            sway, top = scale * (below + (above - below) * bend), floor * storey
            for x in (left, left + width):
                ax.plot([x, x], [top - storey, top], ":", color=GREY, lw=1)
                ax.plot(x + sway, top - storey * (1 - rise), color=BLUE)
            ax.plot(left + sway[-1] + np.array([0, width]), [top, top], "k", lw=5)
            words = f"{round(above, 3):g}".replace("-", "−") if place else f"$M_{floor}$"
            middle = left + width / 2 + sway[-1]
            ax.text(middle, top + 0.25, words, ha="center", color=RED, size=10, bbox=_BACKING)
            if not place:
                ax.text(left - 0.15, top - storey / 2, f"$K_{floor}$", ha="right", color=BLUE)
        ax.plot([left - 0.4, left + width + 0.4], [0, 0], "k", lw=1)
        ax.text(left + width / 2, -0.55, title, ha="center")
    return fig


def draw_clumps(history: Array, peaks: Mapping[float, Array], zeros: float) -> Figure:
    """A sway at steps of 0.01 s, and simulated peaks by damping, in standard deviations."""
    z = np.linspace(2, 4.5, 26)
    fig, (top, ax) = figure(2, height=5.4, height_ratios=[1, 1.8])
    top.plot(0.01 * np.arange(len(history)), history, color=RED, lw=0.6)
    top.set(xlabel="time (s)", ylabel="sway over σ", title=f"ζ = {min(peaks)}")
    ax.semilogy(z, -np.expm1(-zeros * np.exp(-(z**2) / 2)), "k", label="Poisson law")
    for (damping, found), mark, colour in zip(
        peaks.items(), "so^", (RED, BLUE, GREEN), strict=True
    ):
        share = np.mean(found > z[:, None], axis=1)
        label = f"simulated, ζ = {damping}"
        ax.semilogy(z, share, mark, color=colour, mfc="none", ms=5, label=label)
    ax.set(xlabel="level over σ", ylabel="probability of passing it", ylim=(2e-3, 1.3))
    ax.legend(loc="lower left")
    return fig
