"""Drawings for updating with evidence, and its table of strips rounded for a calculator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import norm

from relib._types import Array
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = ["Strips", "draw_old_beam", "draw_product", "draw_proof", "draw_tree"]

Moments = tuple[float, float]  # a mean and a standard deviation


@dataclass(frozen=True)
class Strips:
    """Updating by hand: each column is rounded, and worked from the rounded ones before it."""

    x: Array
    prior: Array
    likelihood: Array
    weight: Array
    failing: Array
    product: Array

    @classmethod
    def of(
        cls, x: Array, prior: Moments, likelihood: Array, failing: Array, decimals: int = 0
    ) -> "Strips":
        """Equal strips with middles `x`, under a normal prior; `failing` is P(failure | x).

        Columns keep three figures, or else `decimals` places, with one more for a product.
        """

        def printed(values: Array, more: int = 0) -> Array:
            spec = f".{decimals + more}f" if decimals else ".3g"
            return np.array([float(format(value, spec)) for value in values])

        P, L, p = map(printed, (norm.pdf(x, *prior) * (x[1] - x[0]), likelihood, failing))
        weight = printed(P * L, 1)
        return cls(x, P, L, weight, p, printed(weight * p, 1))


def draw_old_beam() -> Figure:
    """A simply supported beam under a load at midspan, with its deflected shape."""
    fig, ax = sheet((-0.7, 10.7), (-2.3, 2.2), height=2.4)
    ax.fill([0, 10, 10, 0], [0, 0, 0.4, 0.4], fc="#C8C8C8", ec="k")
    support(ax, (0, 0), 0.4)
    support(ax, (10, 0), 0.4, roller=True)
    force(ax, (5, 1.7), (5, 0.4), "load $S$")
    ax.text(0.3, 0.65, "resistance $R$", color=BLUE)
    x = np.linspace(0, 10, 60)
    ax.plot(x, -0.9 * np.sin(np.pi * x / 10), color=GREY, ls="--", lw=1)
    dimension(ax, (5, 0), (5, -0.9), "")
    ax.text(5.2, -0.55, r"$\delta$")
    dimension(ax, (0, -1.5), (10, -1.5), "10 m", side=-1)
    return fig


def draw_tree(prior: float, detection: float, false_alarm: float) -> Figure:
    """What an inspection says of 10,000 beams."""
    fig, ax = sheet((0, 10), (0, 5), height=2.9)
    box: dict[str, Any] = {"ha": "center", "va": "center", "bbox": {"fc": "white", "ec": "none"}}
    ax.text(1, 2.5, "10,000\nbeams", **box)
    for y, name, share, alarm in [
        (3.8, "damaged", prior, detection),
        (1.2, "sound", 1 - prior, false_alarm),
    ]:
        ax.plot([1, 4], [2.5, y], color=GREY, lw=1)
        ax.text(4, y, f"{1e4 * share:,.0f}\n{name}", **box)
        for dy, word, part, colour in [(0.6, "", alarm, RED), (-0.6, "no ", 1 - alarm, BLUE)]:
            ax.plot([4, 6.8], [y, y + dy], color=colour, lw=1)
            text = f"{1e4 * share * part:,.0f} with {word}alarm"
            ax.text(6.9, y + dy, text, color=colour, va="center")
    return fig


def draw_product(x: Array, prior: Array, likelihood: Array, label: str, unit: str) -> Figure:
    """A prior density, a likelihood scaled to the same height, and the posterior density."""
    posterior = prior * likelihood / np.trapezoid(prior * likelihood, x)
    fig, ax = figure(height=3.5)
    ax.plot(x, prior, color=GREY, ls="--", label="prior")
    ax.plot(x, likelihood * prior.max() / likelihood.max(), color=GREEN, ls=":", label="likelihood")
    ax.plot(x, posterior, color=BLUE, label="posterior")
    ax.set(xlim=(x[0], x[-1]), ylim=(0, None))
    ax.set(xlabel=f"{label} ({unit})", ylabel=f"density (1/{unit})")
    fig.legend(loc="outside lower center", ncols=3)
    return fig


def draw_proof(resistance: Moments, load: Moments, proof: float) -> Figure:
    """The densities of load and resistance, in kN, and the resistance's after a proof load."""
    x = np.linspace(load[0] - 3 * load[1], resistance[0] + 3 * resistance[1], 800)
    prior = norm.pdf(x, *resistance)
    fig, ax = figure(height=3.5)
    ax.plot(x, norm.pdf(x, *load), color=RED, ls=":", label="load")
    ax.plot(x, prior, color=GREY, ls="--", label="R, prior")
    ax.fill_between(x, prior, where=list(x <= proof), color=GREY, alpha=0.3, lw=0)
    ax.plot(x, prior * (x > proof) / norm.sf(proof, *resistance), color=BLUE, label="R, posterior")
    ax.set(xlim=(x[0], x[-1]), ylim=(0, 0.85 / resistance[1]))
    ax.set(xlabel="force (kN)", ylabel="density (1/kN)")
    fig.legend(loc="outside lower center", ncols=3)
    return fig
