"""Drawings for the chapter on design, and its sizing iteration as a calculator would do it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from relib import Gumbel
from relib._types import Array
from relib.methods import FormResult
from relib.probability import Variable
from relib_book.beam.figures import HandVariable, rounded
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = [
    "SizingRound",
    "draw_annual_scatter",
    "draw_dike_costs",
    "draw_factors",
    "draw_family",
    "draw_fixed_point",
    "draw_life_targets",
    "draw_loaded_hanger",
    "draw_members",
    "draw_shift",
    "draw_sizing",
    "hand_sizing",
]

_STEEL: dict[str, Any] = {"fc": "#C8C8C8", "ec": "k"}


@dataclass(frozen=True, eq=False)
class SizingRound:
    """The written lines of one round, from the trial point `u` to a size and a new `alpha`."""

    u: Array
    x: Array
    dx_du: Array
    size: float
    gradient: Array
    length: float
    alpha: Array


def hand_sizing(variables: Sequence[HandVariable], beta: float, count: int) -> list[SizingRound]:
    """Rounds of sizing for g = size × strength − loads. The first variable is the strength."""
    signs = np.array([-1] + [1] * (len(variables) - 1))
    alpha, rounds = np.round(signs / np.sqrt(len(signs)), 3), []
    for _ in range(count):
        u = np.round(beta * alpha, 2)
        x, dx_du = np.array([v.at(ui) for v, ui in zip(variables, u, strict=True)]).T
        size = rounded(x[1:].sum() / x[0])
        gradient = np.round([size * dx_du[0], *-dx_du[1:]], 2)
        length = round(float(np.linalg.norm(gradient)), 2)
        alpha = np.round(-gradient / length, 3)
        rounds.append(SizingRound(u, x, dx_du, size, gradient, length, alpha))
    return rounds


def draw_loaded_hanger() -> Figure:
    """A hanger of unknown area under a permanent and a variable load."""
    fig, ax = sheet((-3.2, 3.6), (-1.35, 3.3), height=2.9)
    ax.fill([-0.9, 0.9, 0.9, -0.9], [3, 3, 3.2, 3.2], fc="white", ec="k", hatch="////")
    ax.plot([0, 0], [0, 3], color=BLUE, lw=5, solid_capstyle="butt")
    ax.fill([-1.8, 1.8, 1.8, -1.8], [0, 0, -0.25, -0.25], **_STEEL)
    dimension(ax, (-1.2, 0), (-1.2, 3), "3 m")
    ax.text(0.25, 1.6, "area $A$ = ?\nyield stress $f$", color=BLUE, va="center", size=12)
    for x, name, side in (
        (-0.2, "permanent load $D$", "right"),
        (0.2, "variable load $Q$", "left"),
    ):
        force(ax, (x, -0.25), (x, -1.25))
        ax.text(2 * x, -0.85, name, color=RED, ha=side, size=12)
    return fig


def draw_sizing(trials: Mapping[float, FormResult], target: float) -> Figure:
    """The boundaries of A f − S for three areas, of which the middle one meets the `target`."""
    fig, ax = figure(height=4.3)
    turn = np.linspace(1.3, 3.4, 60)
    ax.plot(target * np.cos(turn), target * np.sin(turn), ":", color=GREEN)
    for (area, result), style in zip(trials.items(), ("--", "-", "-."), strict=True):
        alpha = np.array([result.alpha["f"], result.alpha["S"]])
        point, along = result.beta * alpha, np.array([alpha[1], -alpha[0]])
        ax.plot(*(point + np.outer([-9, 9], along)).T, style, color=RED)
        ax.text(
            *(point + 0.3 * alpha),
            f"A = {area:.2f}, β = {result.beta:.1f}",
            color=RED,
            ha="center",
            va="center",
            rotation=np.degrees(np.arctan2(along[1], along[0])),
        )
        if style == "-":
            ax.plot(*point, "o", color=BLUE)
    ax.plot(0, 0, "k+")
    ax.set(xlim=(-6.2, 0.5), ylim=(-0.4, 4.8), aspect="equal")
    ax.set(xlabel="$u_f$ (standard deviations)", ylabel="$u_S$ (standard deviations)")
    return fig


def draw_annual_scatter(mean: float, stds: tuple[float, float], years: int) -> Figure:
    """A Gumbel load with two annual standard deviations: over one year, and over `years`."""
    fig, axes = figure(2, height=4, sharex=True)
    x = np.linspace(mean - 2.2 * stds[1], mean + 7.5 * stds[1], 300)
    for ax, period in zip(axes, (1, years), strict=True):
        for std, colour, style in zip(stds, (BLUE, RED), ("-", "--"), strict=True):
            load = Gumbel(mean=mean, std=std).maximum_of(period)
            ax.plot(x, load.pdf(x), style, color=colour, label=f"σ = {std:g} kN")
            ax.vlines(load.mean, 0, load.pdf(load.mean), color=colour, ls=style, lw=1)
        ax.set(ylabel="density", yticks=[], ylim=(0, None), xlim=(x[0], x[-1]))
    axes[0].set_title("largest of one year")
    axes[0].legend(loc="upper right")
    axes[1].set(title=f"largest of {years} years", xlabel="load (kN)")
    return fig


def draw_family(shares: Array, rows: Array, target: float) -> Figure:
    """Against the variable load's share, rows of a hanger's three factors and its β by a code."""
    *factors, betas = rows.T
    fig, (upper, lower) = figure(2, height=5, sharex=True)
    looks = zip(factors, "fDQ", (GREEN, BLUE, RED), (":", "--", "-"), strict=True)
    for curve, name, colour, style in looks:
        upper.plot(shares, curve, style, c=colour, label=f"$γ_{name}$")
    upper.set(ylim=(0.9, 2.7), ylabel="its own factors")
    upper.legend(loc="upper left", ncols=3, fontsize=12)
    lower.plot(shares, betas, "o-", color="k", ms=4)
    lower.axhline(target, color=GREY, ls="--", lw=1)
    lower.text(0.01, target - 0.3, "target", color=GREY)
    lower.set(xlim=(0, 1), ylim=(2.6, 5.7), ylabel="β by 1.35 and 1.5")
    lower.set_xlabel("the variable load's share")
    lower.set_title(f"β from {betas.min():.2f} to {betas.max():.2f}")
    return fig


def draw_shift() -> Figure:
    """A limit surface, and the same after a small change that makes the member safer."""
    fig, ax = figure(height=3.7)
    alpha, along = np.array([-0.8, 0.6]), np.array([0.6, 0.8])
    t = np.linspace(-4, 4, 60)[:, None]
    before = (3 + 0.05 * t**2) * alpha + t * along
    ax.fill(*np.vstack([before, [-6, 6]]).T, color=RED, alpha=0.12, lw=0)
    ax.plot(*before.T, color=RED, label="before")
    ax.plot(*(before + (0.6 + 0.05 * t) * alpha).T, "--", color=RED, label="after")
    ax.plot(*np.outer(alpha, [0, 3]), "o-", color=BLUE, lw=1.2)
    ax.plot(*np.outer(alpha, [3, 3.6]), color="k", lw=3, solid_capstyle="butt")
    ax.text(-1.15, 1, "β", color=BLUE, size=13)
    ax.text(-2.62, 2.15, "Δβ", size=12)
    ax.text(-2.3, 1.8, "  design point", color=BLUE, va="center")
    ax.text(-4.4, 3, "fails", color=RED)
    ax.set(xlim=(-4.6, 0.6), ylim=(-0.3, 3.4), aspect="equal")
    ax.set(xlabel="$u_1$, resistance (standard deviations)", ylabel="$u_2$, load (std. deviations)")
    ax.legend(loc="upper right")
    return fig


def draw_factors(
    rows: Sequence[tuple[str, Variable, float, float]],
) -> Figure:
    """For each (axis label, variable, characteristic value, design value), a marked density."""
    fig, axes = figure(len(rows), height=1.6 * len(rows))
    for ax, (name, variable, characteristic, value) in zip(axes, rows, strict=True):
        x = variable.from_standard(np.linspace(-3.6, 3.7, 300))
        top = variable.pdf(x).max()
        ax.fill_between(x, variable.pdf(x), color=GREY, alpha=0.25, lw=0)
        marks = sorted(
            [(characteristic, "characteristic", BLUE, "--"), (value, "design", RED, "-")]
        )
        for (at, word, colour, style), side in zip(marks, ("right", "left"), strict=True):
            ax.axvline(at, color=colour, ls=style)
            text = f" {word} \n {at:.0f} "
            ax.text(at, 1.7 * top, text, color=colour, ha=side, va="top")
        ax.set(xlabel=name, ylabel="density", yticks=[], ylim=(0, 1.75 * top))
        ax.set_xlim(left=min(x[0], marks[0][0] - 0.25 * np.ptp(x)))
    return fig


def draw_fixed_point(ratio: float, target: float) -> Figure:
    """The boundary of R − S through the fixed design point, where σS/σR is `ratio`."""
    fig, ax = figure(height=4.3)
    fixed, alpha = target * np.array([-0.8, 0.7]), np.array([-1, ratio]) / np.hypot(1, ratio)
    beta, along = alpha @ fixed, np.array([alpha[1], -alpha[0]])
    ends = fixed + np.outer([-12, 12], along)
    ax.fill(*np.vstack([ends, ends[::-1] + 9 * alpha]).T, color=RED, alpha=0.12, lw=0)
    ax.plot(*ends.T, color=RED)
    turn = np.linspace(1.3, 3.4, 60)
    ax.plot(target * np.cos(turn), target * np.sin(turn), ":", color=GREEN)
    ax.plot(*np.outer(alpha, [0, beta]), "o-", color=BLUE, lw=1.2)
    ax.plot(*fixed, "ks", ms=7)
    ax.text(-4.85, 4.1, "fails", color=RED)
    ax.set(xlim=(-5, 0.5), ylim=(-0.4, 4.5), aspect="equal")
    ax.set(xlabel="$u_R$ (standard deviations)", ylabel="$u_S$ (standard deviations)")
    ax.set_title(f"r = {ratio:.3g}: β = {beta:.2f}, for a target of {target:g}")
    return fig


def draw_members() -> Figure:
    """A beam under a line load and a central force, and a column under a force and two moments."""
    fig, ax = sheet((-0.5, 10.3), (-1.3, 3.1), height=2.5)
    ax.fill([0, 6, 6, 0], [0, 0, 0.3, 0.3], **_STEEL)
    support(ax, (0, 0), 0.3)
    support(ax, (6, 0), 0.3, roller=True)
    for x in np.linspace(0, 6, 10):
        force(ax, (x, 0.9), (x, 0.3), color=GREY)
    ax.text(0.9, 1.05, "$D$", color=GREY)
    force(ax, (3, 2), (3, 0.3), "$Q$")
    dimension(ax, (0, -0.7), (6, -0.7), "$l$ = 6 m", side=-1)
    ax.fill([8.1, 8.9, 8.9, 8.1], [-0.6, -0.6, 1.2, 1.2], **_STEEL)
    ax.fill([7.6, 9.4, 9.4, 7.6], [-0.6, -0.6, -0.85, -0.85], fc="white", ec="k", hatch="////")
    force(ax, (8.5, 2.5), (8.5, 1.2), "$P$")
    for tip, name, place in (((9.9, 1.2), "$M_1$", (9.4, 1.5)), ((7.5, 0.4), "$M_2$", (7, 0.9))):
        for share in (1, 0.83):  # a moment's vector has two heads
            x, y = np.add((8.5, 1.2), share * np.subtract(tip, (8.5, 1.2)))
            force(ax, (8.5, 1.2), (x, y))
        ax.text(place[0], place[1], name, color=RED)
    return fig


def draw_dike_costs(
    building: Callable[[Array], Array], floods: Callable[[Array], Array], best: float
) -> Figure:
    """The two costs of a dike and their sum, in millions, about the `best` height."""
    fig, ax = figure(height=3.4)
    heights = best + np.linspace(-1.2, 1.7, 146)  # the best is the 61st
    built, lost = building(heights), floods(heights)
    ax.plot(heights, built, "--", color=BLUE, label="building")
    ax.plot(heights, lost, "-.", color=RED, label="future floods")
    ax.plot(heights, built + lost, "o-", color="k", markevery=[60], label="total")
    ax.set(xlim=(heights[0], heights[-1]), ylim=(0, 2.2 * (built + lost).min()))
    ax.set(xlabel="height of the dike $h$ (m)", ylabel="cost (million guilders)")
    ax.legend(loc="lower right", bbox_to_anchor=(1, 0.04))
    return fig


def draw_life_targets(
    index: Callable[[Array, float], Array], published: Mapping[float, float]
) -> Figure:
    """The annual target against the cost ratio for three c.o.v.s, and the `published` targets."""
    fig, ax = figure(height=3.4)
    ratios = np.geomspace(5e-6, 2e-3, 60)
    for cov, style, colour in ((0.2, "--", GREEN), (0.3, "-.", RED), (0.4, "-", BLUE)):
        ax.semilogx(ratios, index(ratios, cov), style, color=colour, label=f"$V$ = {cov}")
    ax.plot(list(published), list(published.values()), "ko", label="published")
    ax.set(xlim=(ratios[0], ratios[-1]), xlabel="relative cost of safety $K_1$")
    ax.set(ylim=(2.6, 4.8), ylabel="least β for one year")
    ax.legend(loc="lower left")
    return fig
