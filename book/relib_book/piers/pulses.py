"""Drawings for the chapter on load combination, and the iteration by equivalent normals."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from matplotlib.figure import Figure

from relib._types import Array
from relib.loads import PulseProcess, SpikeProcess
from relib.probability import Lognormal, Normal, Variable
from relib_book.beam.figures import HandVariable
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREEN, GREY, ORANGE, RED, figure
from relib_book.piers.history import simulate_history

__all__ = [
    "HandLoad",
    "HandPass",
    "draw_convolution",
    "draw_errors",
    "draw_frame",
    "draw_life",
    "draw_maximum",
    "draw_meetings",
    "draw_process",
    "draw_short_life",
    "hand_passes",
]


@dataclass(frozen=True)
class HandLoad:
    """A load by its mean and standard deviation, or its Gumbel mode and scale, to two decimals."""

    family: Literal["normal", "Gumbel"]
    location: float
    scale: float

    @classmethod
    def gumbel(cls, mean: float, std: float) -> "HandLoad":
        """The Gumbel load with these moments."""
        scale = round(0.7797 * std, 2)
        return cls("Gumbel", round(mean - 0.5772 * scale, 2), scale)

    def maximum_of(self, count: float) -> "HandLoad":
        """The largest of `count` Gumbel pulses."""
        if self.family != "Gumbel":
            raise ValueError("only a Gumbel load keeps its family in a maximum")
        return replace(self, location=round(self.location + self.scale * np.log(count), 2))

    def at(self, u: float) -> tuple[float, float]:
        """The value x(u), and the standard deviation of the equivalent normal there."""
        if self.family == "normal":
            return round(self.location + self.scale * u, 2), self.scale
        tail, density, w = HandVariable.lookups(u)
        x = self.location - self.scale * np.log(w)
        return round(x, 2), round(self.scale * density / ((1 - tail) * w), 2)


@dataclass(frozen=True, eq=False)
class HandPass:
    """The written lines of one pass; `mean` and `std` belong to the equivalent normals."""

    u: Array
    x: Array
    std: Array
    mean: Array
    total_std: float
    beta: float
    alpha: Array
    target: Array


def hand_passes(parts: Sequence[HandLoad], strength: float, count: int = 3) -> list[HandPass]:
    """Equivalent normals for a sum of loads; each line uses the rounded ones above it.

    The Gumbel load with the largest scale starts at u = 3, and the others at zero.
    """
    u, passes = np.zeros(len(parts)), []
    u[np.argmax([part.scale * (part.family == "Gumbel") for part in parts])] = 3
    for _ in range(count):
        x, std = np.array([part.at(ui) for part, ui in zip(parts, u, strict=True)]).T
        mean = np.round(x - u * std, 2)
        total_std = round(float(np.linalg.norm(std)), 2)
        beta = round(float(strength - mean.sum()) / total_std, 3)
        alpha = np.round(std / total_std, 3)
        target = np.round(beta * alpha, 2)
        passes.append(HandPass(u, x, std, mean, total_std, beta, alpha, target))
        u = target
    return passes


def draw_frame() -> Figure:
    """A portal frame under dead, live and wind load, with the joint that is checked."""
    fig, ax = sheet((-3, 11.5), (-1.4, 6.6), height=3.1)
    ax.plot([0, 0, 8, 8], [0, 4, 4, 0], "k", lw=3)
    for x in (0, 8):
        ax.plot([x - 0.5, x + 0.5], [0, 0], "k")
    for x in np.linspace(0.2, 7.8, 9):
        force(ax, (x, 4.9), (x, 4.1), color="k")
        force(ax, (x, 5.9), (x, 5.1), color=BLUE)
    ax.text(8.3, 4.55, "dead load", va="center")
    ax.text(8.3, 5.5, "live load", va="center", color=BLUE)
    force(ax, (-2, 4), (-0.1, 4), color=RED)
    ax.text(-1.2, 4.3, "wind", ha="center", color=RED)
    ax.plot(8, 4, "o", ms=15, mfc="none", color=GREEN, mew=2)
    ax.text(7.6, 3.5, "the joint", ha="right", va="top", color=GREEN)
    dimension(ax, (0, -0.5), (8, -0.5), "8 m", side=-1)
    dimension(ax, (9, 0), (9, 4), "4 m", side=-1)
    return fig


def draw_short_life(slow: Sequence[int], fast: Sequence[int]) -> Figure:
    """Two nested loads and their total, with every value written on and the maxima dark."""
    held = np.repeat(slow, len(fast) // len(slow))
    fig, axes = figure(3, height=4.2, sharex=True, height_ratios=[1, 1, 1.4])
    panels = {"slow (kN)": (held, BLUE), "fast (kN)": (np.array(fast), RED)}
    panels["total (kN)"] = held + fast, GREY
    for ax, (name, (values, colour)) in zip(axes, panels.items(), strict=True):
        bars = ax.bar(np.arange(1, len(fast) + 1), values, width=1, color=colour, ec="white")
        for bar, value in zip(bars, values, strict=True):
            bar.set_alpha(1 if value == values.max() else 0.35)
        ax.bar_label(bars)
        ax.set(ylabel=name, ylim=(0, 1.35 * values.max()), yticks=[])
        ax.grid(False)
    axes[-1].set(xlabel="month", xticks=range(1, len(fast) + 1), xlim=(0.5, len(fast) + 0.5))
    return fig


def draw_life(seed: int) -> Figure:
    """Fifty simulated years of a basic, a mixed and a spike process, and of their sum."""
    processes = [
        PulseProcess(Normal(mean=1, std=0.3), 5),
        PulseProcess(Normal(mean=0.8, std=0.3), 50, presence=0.5),
        SpikeProcess(Lognormal(mean=1, cov=0.4), rate=0.1, duration=876, life=50),
    ]
    times, history = simulate_history(processes, seed=seed)
    years, bound = 50 * np.append(times, 1), history.max(axis=1).sum()
    fig, axes = figure(4, height=5, sharex=True, height_ratios=[1, 1, 1, 2])
    colours = {"basic": BLUE, "mixed": GREEN, "spike": RED, "sum": "k"}
    for ax, values, name in zip(axes, [*history, history.sum(axis=0)], colours, strict=True):
        ax.stairs(values, years, color=colours[name], baseline=None)
        peak = np.flatnonzero(values == values.max())
        ax.plot(years[[peak[0], peak[-1] + 1]].mean(), values.max(), "o", color=colours[name], ms=5)
        ax.set(ylabel=name, ylim=(-0.1, 1.25 * values.max()))
    axes[-1].axhline(bound, color=GREY, ls="--", label="sum of the three maxima")
    axes[-1].set(xlabel="time (years)", ylim=(0, 1.4 * bound))
    axes[-1].legend(loc="upper right")
    fig.supylabel("load (arbitrary units)", fontsize=11)
    return fig


def draw_process(length: float, presence: float) -> Figure:
    """Fifty years of pulses about `length` years long, and the density of their maximum."""
    process = PulseProcess(Normal(mean=1, std=0.3), round(50 / length), presence)
    times, (values,) = simulate_history([process], seed=2)
    fig, (life, spread) = figure(1, 2, sharey=True, width_ratios=[2.2, 1], height=3.2)
    life.stairs(values, 50 * np.append(times, 1), color=BLUE, fill=True)
    x = np.linspace(0.01, 2.6, 200)
    spread.fill_betweenx(x, process.maximum.pdf(x), color=RED, alpha=0.5)
    life.set(xlim=(0, 50), ylim=(0, 2.6), xlabel="time (years)", ylabel="load (arbitrary units)")
    expected, median = process.repetitions * presence, process.maximum.ppf(0.5)
    life.set_title(f"np = {expected:.3g}; median maximum {median:.2f}")
    spread.set(xlim=(0, 4.2), xlabel="density of max.")
    return fig


def draw_convolution(first: Variable, second: Variable, level: float) -> Figure:
    """The two factors of the convolution integral, and their product, for loads in kN."""
    x = first.from_standard(np.linspace(-3.5, 4.5, 200))
    density, rest = first.pdf(x), second.sf(level - x)
    fig, (top, middle, bottom) = figure(3, height=4.8, sharex=True)
    top.plot(x, density, color=BLUE)
    top.set(title="How likely the first load is to be near x", ylabel="density (1/kN)")
    middle.plot(x, rest, color=RED)
    middle.set(title=f"The chance that the second exceeds {level:g} − x", ylabel="probability")
    bottom.fill_between(x, density * rest, color=GREY, alpha=0.6)
    area = np.trapezoid(density * rest, x)
    bottom.set(title=f"Their product, whose area is {area:.3f}", ylabel="product (1/kN)")
    bottom.set(xlabel="value x of the first load (kN)", xlim=(x[0], x[-1]))
    return fig


def draw_meetings(months: int, days: int, slow: Collection[int], fast: Collection[int]) -> Figure:
    """The months in which a slow load is present, the days of a fast one, and where they meet."""
    fig, ax = figure(height=2.3)
    met = {day // days for day in fast} & set(slow)
    for month in slow:
        ax.barh(1, 1, 0.6, month, color=BLUE, alpha=1 if month in met else 0.3, ec="white")
    for day in fast:
        shade = 1 if day // days in met else 0.3
        ax.barh(0, 1 / days, 0.6, day / days, color=RED, alpha=shade, ec="white")
    ax.vlines(range(months + 1), -0.5, 1.5, color=GREY, lw=0.6)
    ax.set_xticks(np.arange(months) + 0.5, [str(month + 1) for month in range(months)])
    ax.set_yticks([0, 1], ["fast", "slow"])
    ax.set(xlim=(0, months), ylim=(-0.5, 1.5), xlabel="month")
    ax.grid(False)
    return fig


def draw_maximum(pulse: Variable, count: float, u: float) -> Figure:
    """One load in kN, read as u on the curve of the maximum and as v on that of one pulse."""
    largest, grid = pulse.maximum_of(count), np.linspace(-1, 4, 100)
    x = float(largest.from_standard(u))
    v, floor = float(pulse.to_standard(x)), float(pulse.from_standard(grid[0]))
    fig, ax = figure(height=3.3)
    ax.plot(grid, largest.from_standard(grid), color=RED, label=f"largest of {count:g} pulses")
    ax.plot(grid, pulse.from_standard(grid), "--", color=BLUE, label="one pulse")
    ax.plot([u, u, v, v], [floor, x, x, floor], "k:", marker="o", markevery=[1, 2])
    for at, name in ((u, "$u$"), (v, "$v$")):
        ax.annotate(name, (at, floor), (5, 6), textcoords="offset points")
    ax.set(xlabel="standard normal value", ylabel="load x (kN)", xlim=(-1, 4), ylim=(floor, None))
    ax.legend(loc="upper left")
    return fig


def draw_errors(errors: Mapping[str, float], target: float) -> Figure:
    """How far three methods overstate an index whose exact value is `target`."""
    fig, ax = figure(height=2.6)
    bars = ax.barh(list(errors), list(errors.values()), color=[BLUE, ORANGE, GREEN])
    ax.bar_label(bars, [f"{target + error:.2f}" for error in errors.values()], padding=3)
    ax.axvline(0, color="k", lw=0.8)
    ax.set(xlim=(-0.85, 0.65), xlabel="β by the method, less the exact β")
    ax.set_title(f"The exact β is {target:.2f}")
    return fig
