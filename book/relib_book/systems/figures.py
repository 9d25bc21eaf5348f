"""Drawings for the chapter on systems, and its bounds as a calculator would find them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch
from scipy.stats import norm

from relib._types import Array
from relib_book.beam.figures import rounded
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = [
    "HandPair",
    "draw_bars",
    "draw_corner",
    "draw_four_branches",
    "draw_frame",
    "draw_mechanisms",
    "draw_overlaps",
    "draw_routes",
    "draw_threads",
    "draw_two_modes",
    "hand_bounds",
    "hand_pair",
    "tail",
]

_PALE, _DEEP = "#F8E1D1", "#E39A62"


def tail(beta: float) -> float:
    """Φ(−β) to three figures, with β to two decimals, as read from a table."""
    return rounded(norm.sf(round(beta, 2)), 3)


@dataclass(frozen=True)
class HandPair:
    """The written lines for two modes. Each pair of values is for the first mode, then the second.

    Attributes
    ----------
    root : float
        √(1 − ρ²).
    indices : tuple of float
        The other mode's index, given that this one is just failing.
    corners : tuple of float
        The probabilities of the two right-angled corners.
    """

    root: float
    indices: tuple[float, float]
    corners: tuple[float, float]


def hand_pair(first: float, second: float, rho: float) -> HandPair:
    """The two corners, from the modes' indices and their correlation."""
    root = round((1 - rho**2) ** 0.5, 3)
    one, two = round((second - rho * first) / root, 2), round((first - rho * second) / root, 2)
    corners = rounded(tail(first) * tail(one), 3), rounded(tail(second) * tail(two), 3)
    return HandPair(root, (one, two), corners)


def hand_bounds(beta: Array, rho: Array, scale: float = 1e3) -> tuple[Array, Array, Array]:
    """For three modes with ρ ≥ 0, times `scale`: each pf, and each pair's least and most.

    The pairs are 12, 13 and 23.
    """
    pairs = [hand_pair(beta[i], beta[j], rho[i, j]).corners for i, j in ((0, 1), (0, 2), (1, 2))]
    corners = scale * np.array(pairs)
    single = np.round([scale * tail(b) for b in beta], 3)
    return single, corners.max(axis=1).round(3), corners.sum(axis=1).round(3)


def _ground(ax: Axes, x: float, y: float, width: float, depth: float) -> None:
    xs = x + width * np.array([-0.5, 0.5, 0.5, -0.5])
    ax.fill(xs, [y, y, y + depth, y + depth], fc="white", ec=GREY, hatch="////")


def draw_bars() -> Figure:
    """Two bars end to end, and one bar with a slack second beside it."""
    fig, ax = sheet((-1.6, 6.8), (-3.5, 0.9), height=3.0)
    for x, title in ((0, "series"), (4.2, "parallel")):
        _ground(ax, x, 0, 2, 0.2)
        ax.text(x, 0.45, title, ha="center")
        force(ax, (x, -2), (x, -2.9))
        ax.text(x + 0.2, -2.8, "$S$", color=RED)
    ax.plot([0, 0, 0], [0, -1, -2], "o-", color=BLUE, lw=4, mfc="white", mec="k", ms=8)
    ax.text(0.25, -0.6, "bar 1")
    ax.text(0.25, -1.6, "bar 2")
    y = np.linspace(0, -2, 30)
    ax.plot([4.2, 4.2], [0, -2], color=BLUE, lw=4)
    ax.plot(4.6 - 0.3 * y * (2 + y), y, color=BLUE, lw=4)
    ax.plot([3.7, 4.7], [-2, -2], "k", lw=5)
    ax.text(4.0, -1.1, "bar 1", ha="right")
    ax.text(5.1, -1.3, "bar 2,\nslack")
    return fig


def draw_frame() -> Figure:
    """The portal frame, its loads, and the five places where a hinge can form."""
    fig, ax = sheet((-3, 12.6), (-2.2, 7.8), height=3.3)
    ax.plot([0, 0, 10, 10], [0, 5, 5, 0], "k", lw=3)
    for x in (0, 10):
        _ground(ax, x, 0, 1.4, -0.4)
    ax.plot([0, 0, 5, 10, 10], [0, 5, 5, 5, 0], "o", mfc="white", mec=BLUE, mew=2, ms=8)
    for i, at in enumerate([(0.9, 0.6), (0.9, 4.2), (5, 4.1), (9.1, 4.2), (9.1, 0.6)], 1):
        ax.text(*at, f"$M_{i}$", ha="center", va="center", color=BLUE)
    force(ax, (-2, 5), (-0.25, 5), "$H$")
    force(ax, (5, 7), (5, 5.25), "$V$")
    dimension(ax, (0, -1.1), (5, -1.1), "5 m", side=-1)
    dimension(ax, (5, -1.1), (10, -1.1), "5 m", side=-1)
    dimension(ax, (11.3, 0), (11.3, 5), "5 m", side=-1)
    return fig


def draw_mechanisms() -> Figure:
    """The frame's three mechanisms, with the rotation of each hinge."""
    fig, ax = sheet((-1, 26.8), (-10.5, 7.6), height=3.7)
    cases = [
        ("sway", (0, 0), 1.2, 0, (1, 1, 0, 1, 1)),
        ("beam", (14.5, 0), 0, 1.2, (0, 1, 2, 1, 0)),
        ("combined", (7, -9.5), 1.2, 1.2, (1, 0, 2, 2, 1)),
    ]
    labels = np.array([(1.2, 0.3), (1.1, -1.3), (0, -1.3), (1.2, -0.8), (1.2, 0.3)])
    for name, origin, sway, sag, turns in cases:
        at_rest = np.array([(0, 0), (0, 5), (5, 5), (10, 5), (10, 0)]) + origin
        moved = at_rest + np.array([(0, 0), (sway, 0), (sway, -sag), (sway, 0), (0, 0)])
        ax.plot(*at_rest.T, ":", color=GREY, lw=1)
        ax.plot(*moved.T, "k", lw=2)
        ax.text(origin[0] + 5, origin[1] + 5.9, name, ha="center")
        for point, offset, turn in zip(moved, labels, turns, strict=True):
            if turn:
                ax.plot(*point, "o", mfc="white", mec=BLUE, mew=2, ms=7)
                text = "$2θ$" if turn == 2 else "$θ$"
                ax.annotate(text, tuple(point + offset), ha="center", va="center", color=BLUE)
    return fig


def _plane(low: float, high: float) -> tuple[Figure, Axes]:
    fig, ax = figure(height=4.3)
    ax.set(xlim=(low, high), ylim=(low, high), aspect="equal", xlabel="$u_1$", ylabel="$u_2$")
    ax.plot(0, 0, "k+", ms=10)
    return fig, ax


def _wedge(ax: Axes, corner: Array, start: float, end: float, **style: Any) -> None:
    angles = np.linspace(start, end, 9)
    ax.fill(*np.vstack([corner, corner + 60 * np.c_[np.cos(angles), np.sin(angles)]]).T, **style)


def _two_lines(beta: float, rho: float) -> tuple[Figure, Axes, Array, float]:
    """Two modes of one index, the first along u₁; their corner, and the angle between them."""
    fig, ax = _plane(-3, 7)
    angle = float(np.arccos(rho))
    corner = beta * np.array([1, np.tan(angle / 2)])
    for i, (turn, color) in enumerate([(0.0, BLUE), (angle, GREEN)], 1):
        alpha = np.array([np.cos(turn), np.sin(turn)])
        ax.axline(tuple(corner), tuple(corner + alpha[::-1] * (-1, 1)), color=color)
        force(ax, (0, 0), tuple(1.5 * alpha), color=color)
        at = 1.9 * alpha + (0, -0.45 if i == 1 else 0.25)
        ax.text(at[0], at[1], rf"$\alpha_{i}$", color=color, ha="center", va="center")
    return fig, ax, corner, angle


def draw_two_modes(beta: float, rho: float) -> Figure:
    """Where one of two linear modes fails, and where both do."""
    fig, ax, corner, angle = _two_lines(beta, rho)
    _wedge(ax, corner, -np.pi / 2, angle + np.pi / 2, fc=_PALE, zorder=0)
    _wedge(ax, corner, angle - np.pi / 2, np.pi / 2, fc=_DEEP, zorder=0)
    keys = [Patch(fc=_PALE, label="one fails"), Patch(fc=_DEEP, label="both fail")]
    fig.legend(handles=keys, loc="outside lower center", ncols=2)
    return fig


def draw_corner(beta: float, rho: float, strip: float | None = None) -> Figure:
    """The region in which both modes fail, its two right-angled corners, and a strip at one u₁."""
    fig, ax, corner, angle = _two_lines(beta, rho)
    _wedge(ax, corner, 0, np.pi / 2, fc="none", ec=BLUE, hatch="||", lw=0.8)
    _wedge(ax, corner, angle - np.pi / 2, angle, fc="none", ec=GREEN, hatch="\\\\", lw=0.8)
    box = {"fc": "white", "ec": "none", "pad": 2}
    for x, y, text in [(4.2, 5.6, "$A$"), (5.6, 0.4, "$B$"), (5.0, 1.9, "$A$ and $B$")]:
        ax.text(x, y, text, ha="center", bbox=box)
    ax.text(2.8, -2.4, "$g_1 = 0$", color=BLUE, ha="right")
    ax.text(-2.5, 4.2, "$g_2 = 0$", color=GREEN)
    if strip is not None:
        foot = (beta - rho * strip) / np.sin(angle)
        ax.plot([strip, strip], [foot, 7], color=_DEEP, lw=7, solid_capstyle="butt")
        ax.plot(strip, foot, "ko", ms=5)
        ax.text(strip - 0.1, foot - 0.7, "$u_2 = t$", ha="right")
    return fig


def draw_routes() -> Figure:
    """The resistances at which two brittle bars, and two ductile ones, fail under a load Q."""
    fig, ax = figure(height=3.6)
    ax.fill([0, 1, 1, 0.5, 0.5, 0], [0, 0, 0.5, 0.5, 1, 1], fc=_PALE, ec=RED)
    ax.fill([0, 0.5, 0.5, 0], [0, 0, 0.5, 0.5], fc=_DEEP, ec=RED)
    ax.plot([0, 1], [1, 0], "--", color=BLUE)
    labels = [(0.36, 0.87, "bar 1\nfirst"), (0.85, 0.37, "bar 2\nfirst"), (0.25, 0.25, "both")]
    for x, y, text in [*labels, (0.85, 0.85, "safe")]:
        ax.text(x, y, text, ha="center", va="center")
    ax.set(xlim=(0, 1.2), ylim=(0, 1.2), aspect="equal")
    ax.set(xlabel="resistance $R_1$", ylabel="resistance $R_2$")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks([0, 0.5, 1], ["0", "$Q/2$", "$Q$"])
    return fig


def draw_threads(strengths: Sequence[float]) -> Figure:
    """A brittle bundle after its first break, and its load as it is stretched until it parts."""
    ordered, count = sorted(strengths), len(strengths)
    fig, (top, ax) = figure(2, height=5.2)
    top.set(xlim=(-2, count + 1), ylim=(-3.3, 0.4))
    top.set_axis_off()
    middle = (count - 1) / 2
    _ground(top, middle, 0, count, 0.3)
    for i, strength in enumerate(strengths):
        gap = [-0.8, np.nan, -1.3] if strength == ordered[0] else []
        top.plot([i] * (2 + len(gap)), [0, *gap, -2], color=BLUE, lw=2)
        top.text(i + 0.08, -0.55, f"{strength:g}")
    top.plot([-0.4, count - 0.6], [-2, -2], "k", lw=5)
    force(top, (middle, -2), (middle, -3.2))
    top.text(middle + 0.2, -3, "$Q$", color=RED)
    left = range(count, 0, -1)
    teeth = [(x, x * m) for x, k in zip(ordered, left, strict=True) for m in (k, k - 1)]
    ax.plot(*np.transpose([(0, 0), *teeth]), color=BLUE)
    for (x, peak), k in zip(teeth[::2], left, strict=True):
        ax.plot(x, peak, "o", color=RED, ms=5)
        side = "right" if k == count else "center" if k in (1, count - 1) else "left"
        ax.text(x + 0.1 * (side == "left"), peak + 1, f"{k} × {x:g}", ha=side)
    ax.set(xlim=(0, 1.12 * ordered[-1]), ylim=(0, 1.2 * max(load for _, load in teeth)))
    ax.set(xlabel="force in each unbroken thread", ylabel="total load $Q$")
    return fig


def draw_overlaps() -> Figure:
    """Three events, with the part that only the third adds."""
    fig, ax = sheet((-3.2, 3.2), (-2.2, 1.6), height=2.8)
    circles = [((-0.75, 0.3), 1.2), ((0.75, 0.3), 1.1), ((0, -0.9), 1.15)]
    ax.add_patch(Circle(*circles[2], fc=_DEEP))
    for centre, radius in circles[:2]:
        ax.add_patch(Circle(centre, radius, fc="white"))
    for centre, radius in circles:
        ax.add_patch(Circle(centre, radius, fill=False, lw=1.4))
    for x, y, text in [(-1.2, 0.6, "mode 1"), (1.15, 0.6, "mode 2"), (0, -1.55, "mode 3")]:
        ax.text(x, y, text, ha="center")
    return fig


def draw_four_branches() -> Figure:
    """The four-branch problem's safe region, inside which lies the square of its tangents."""
    fig, ax = _plane(-6, 6)
    across = np.linspace(-3, 3, 61)
    along = 3 + 0.2 * across**2
    turn = np.array([[1, 1], [1, -1]]) / 2**0.5
    ax.set_facecolor(_PALE)
    safe = turn @ np.array([np.r_[along, -along], np.r_[across, -across]])
    ax.fill(*safe, fc="white", ec=RED, lw=1.8)
    ax.fill(*turn @ [[3, 3, -3, -3], [3, -3, -3, 3]], fill=False, ec=BLUE, ls="--", lw=1.6)
    ax.plot(*turn @ [[3, -3, 0, 0], [0, 0, 3, -3]], "ko", ms=5)
    ax.text(0, 0.6, "safe", ha="center")
    ax.text(4.4, 4.4, "fails", ha="center")
    return fig
