"""Drawings for seismic hazard, fragility and risk."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import norm

from relib._types import Array
from relib.seismic import Fragility, annual_rate
from relib_book.page.display import scientific
from relib_book.page.drafting import dimension, sheet
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure
from relib_book.risk import examples, frame

__all__ = [
    "draw_costs",
    "draw_damage",
    "draw_hazard",
    "draw_house",
    "draw_parabola",
    "draw_risk",
    "draw_site",
    "draw_tail",
]

_INTENSITY, _RATE = "intensity $s$ (g)", "$H(s)$, a year"


def _log_axis(ax: Axes, ticks: Sequence[float], label: str = _INTENSITY) -> None:
    ax.set(xscale="log", xlim=(ticks[0], ticks[-1]), xlabel=label)
    ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.set_xticks([], minor=True)


def draw_site() -> Figure:
    """A building between two faults, in plan."""
    fig, ax = sheet((-15, 15), (-6, 7.5), height=2.6)
    for x, half, colour, name, (rate, magnitude, _) in zip(
        (-10, 10), (2.2, 4.2), (BLUE, RED), "AB", examples.TWO_FAULTS, strict=True
    ):
        ax.plot([x, x], [-half, half], color=colour, lw=3)
        words = f"fault {name}, magnitude {magnitude}\nonce in {1 / rate:.0f} years"
        ax.text(0.9 * x, 4.8, words, ha="center", color=colour)
        dimension(ax, (0, -1.6), (x, -1.6), "10 km", side=-1)
    ax.plot(0, 0, "ks", ms=11)
    ax.text(0, 1.1, "building", ha="center")
    return fig


def draw_hazard(distance: float) -> Figure:
    """The hazard curve of the two faults, with fault B at this `distance`."""
    fig, ax = figure(height=3.4)
    s = np.geomspace(0.02, 2, 120)
    near, (rate, magnitude, _) = examples.TWO_FAULTS
    faults = near, (rate, magnitude, distance)
    a, b = (examples.exceedance_rates([fault], s) for fault in faults)
    ax.plot(s, a + b, "k", lw=2.4, label="both")
    ax.plot(s, a, "--", color=BLUE, label="fault A")
    ax.plot(s, b, "-.", color=RED, label="fault B")
    ax.axvline(0.5, color=GREY, lw=0.8)
    share = examples.exceedance_rates(faults[1:], 0.5) / examples.exceedance_rates(faults, 0.5)
    ax.set(yscale="log", ylim=(1e-6, 0.03), ylabel=_RATE)
    ax.set_title(f"Fault B gives {100 * share:.0f} % of the rate above 0.5 g")
    _log_axis(ax, [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2])
    ax.legend(loc="lower left")
    return fig


def draw_parabola() -> Figure:
    """The log-likelihood of 8 failures in 20, and the parabola that stands for it at z = 0.5."""
    fig, ax = figure(height=3)
    z, trial = np.linspace(-1.5, 1, 100), 0.5

    def likelihood(z: Array | float) -> Array:
        return 8 * norm.logcdf(z) + 12 * norm.logsf(z)

    weight = 20 * norm.pdf(trial) ** 2 / (norm.cdf(trial) * norm.sf(trial))
    top = trial + (0.4 - norm.cdf(trial)) / norm.pdf(trial)
    height = likelihood(trial) + weight * (trial - top) ** 2 / 2
    ax.plot(z, likelihood(z), color=BLUE, label=r"$\ell$")
    ax.plot(z, height - weight * (z - top) ** 2 / 2, "--", color=RED, label="parabola")
    ax.plot(trial, likelihood(trial), "ko")
    ax.text(trial + 0.06, float(likelihood(trial)), "trial $z$")
    ax.vlines(top, -23, height, color=GREY, lw=0.8)
    ax.text(top + 0.04, -22.5, "$y$")
    ax.set(xlim=(-1.5, 1), ylim=(-23, -12), xlabel="$z$", ylabel="log-likelihood")
    ax.legend(loc="upper left")
    return fig


def draw_house(curve: Fragility) -> Figure:
    """The house's counts, and a fragility `curve` through them."""
    fig, ax = figure(height=3)
    s = np.linspace(0, 5.2, 200)
    ax.plot(s, curve.probability(s), color=BLUE, label="fitted curve")
    shares = np.divide(examples.HOUSE_COLLAPSES, examples.HOUSE_TRIALS)
    ax.plot(examples.HOUSE_LEVELS, shares, "ko", ms=5, label="share of 45 trials")
    ax.set(xlim=(0, 5.2), xlabel=_INTENSITY, ylabel="chance of collapse")
    ax.legend(loc="lower right")
    return fig


def draw_risk(dispersion: float) -> Figure:
    """The hazard at Baker's site, the density of a capacity with median 0.7 g, and the product."""
    fig, (top, middle, bottom) = figure(3, height=4.8, sharex=True)
    hazard, s = examples.fine_hazard(examples.BAKER_FAULTS), np.geomspace(0.03, 3, 250)
    density = norm.pdf(np.log(s), np.log(0.7), dispersion)
    rate = annual_rate(hazard, Fragility(median=0.7, dispersion=dispersion))
    top.plot(s, hazard.rate(s), "k")
    top.set(yscale="log", ylim=(1e-7, 0.1), ylabel=_RATE)
    top.set_title(f"{scientific(rate, 2)} failures a year")
    middle.plot(s, density, color=BLUE)
    middle.set(ylim=(0, 2.8), ylabel=r"density of $\ln R$")
    bottom.fill_between(s, 1e4 * density * hazard.rate(s), color=RED, alpha=0.6, lw=0)
    bottom.set(ylim=(0, 4), ylabel="product\n($10^{-4}$ a year)")
    for ax in (top, middle, bottom):
        ax.axvline(0.7, color=GREY, lw=0.8)
    _log_axis(bottom, [0.03, 0.1, 0.3, 0.7, 3], "capacity (g)")
    return fig


def draw_damage() -> Figure:
    """The damage curves of chapter 13's frame, and of one 20 % heavier."""
    fig, ax = figure(height=3)
    ax.plot(frame.PEAKS, frame.damage_curve(1), color=BLUE, label="chapter 13's")
    ax.plot(frame.PEAKS, frame.damage_curve(1.2), "--", color=RED, label="20 % heavier")
    ax.set_yticks([0, 0.16, 0.5, 0.84, 1])
    ax.grid(axis="y")
    ax.set(xlim=(1.5, 6), xlabel="expected peak acceleration $s$ (m/s²)")
    ax.set_ylabel("expected damage ratio")
    ax.legend(loc=(0.69, 0.23))
    return fig


def draw_costs(shares: Array, period: float) -> Figure:
    """The frames' costs, if their loss `shares` are these at a return `period` of 100 years."""
    fig, ax = figure(height=3.3)
    weights, share = frame.sized(1).weight * frame.SIZES, shares * 100 / period
    total = weights * (1 + share)
    best = total.argmin()
    ax.plot(weights, total, color=BLUE, label="total")
    ax.plot(weights, weights, "--", color=GREY, label="initial")
    ax.plot(weights[best], total[best], "o", color=RED)
    ax.axvline(frame.sized(1).weight, color=GREY, lw=0.8)
    ax.set(xlim=(1.2, 4.5), ylim=(1, 6), xlabel="steel (t)", ylabel="cost (t of steel)")
    ax.set_title(f"Optimum {weights[best]:.2f} t, loss share {100 * share[best]:.0f} %")
    ax.legend(loc="lower right")
    return fig


def draw_tail() -> Figure:
    """The house's hazard table, over its fragilities before and after the retrofit."""
    fig, (top, bottom) = figure(2, height=4.2, sharex=True)
    s, hazard = np.geomspace(0.15, 10, 200), examples.HOUSE_HAZARD
    top.plot(hazard.intensities, hazard.rates, "ko-", ms=4, lw=1)
    top.set(yscale="log", ylim=(1e-4, 0.1), ylabel=_RATE)
    top.text(5.3, 3e-3, "beyond\nthe table", color=GREY)
    bottom.plot(s, examples.EXISTING.probability(s), color=BLUE, label="as built")
    bottom.plot(s, examples.RETROFITTED.probability(s), "--", color=GREEN, label="retrofitted")
    bottom.set_ylabel("chance of collapse")
    bottom.legend(loc="upper left")
    for ax in (top, bottom):
        ax.axvspan(hazard.intensities[-1], 10, color=GREY, alpha=0.15, lw=0)
    _log_axis(bottom, [0.15, 0.5, 1, 2, 5, 10])
    return fig
