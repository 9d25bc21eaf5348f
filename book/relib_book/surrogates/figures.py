"""The drawings of chapter 17."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from relib._types import Array
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREY, ORANGE, RED, figure
from relib_book.surrogates.mechanics import CHORDS, DIAGONALS, MIDSPAN, NODES

__all__ = ["draw_band", "draw_learning", "draw_truss"]

REACH = 5.0  # standard deviations shown each way
DOUBT = "#F7DFA8"  # a pale orange, over which lines and points can be seen


def draw_truss() -> Figure:
    """The 23-bar truss, with its loads and dimensions."""
    fig, ax = sheet((-2.6, 25.4), (-4.6, 5.4), height=2.2)
    for bars, colour, width in ((CHORDS, "k", 2.2), (DIAGONALS, BLUE, 1.3)):
        for bar in bars:
            ax.plot(*np.transpose([NODES[i] for i in bar]), color=colour, lw=width)
    ax.plot(*np.transpose(NODES), "o", color="k", mfc="white", ms=4)
    for number, (x, y) in enumerate(NODES[1::2], 1):
        force(ax, (x, y + 2.1), (x, y + 0.2), f"$P_{number}$")
    support(ax, NODES[0], 0.8)
    support(ax, NODES[-1], 0.8, roller=True)
    middle = NODES[MIDSPAN][0]
    force(ax, (middle, -0.2), (middle, -1.8), color=GREY)
    ax.text(middle + 0.4, -1.5, "$v$")
    ax.text(1.5, -1.6, "chords $E_1$, $A_1$")
    ax.text(14, -1.6, "diagonals $E_2$, $A_2$", color=BLUE)
    dimension(ax, (0, -2.9), (24, -2.9), "6 × 4 m = 24 m", side=-1)
    dimension(ax, (-1.2, 0), (-1.2, 2), "2 m")
    return fig


def draw_band(ax: Axes, u: Array, mean: Array, deviation: Array, runs: tuple[Array, Array]) -> None:
    """A Kriging of one variable: its mean, two deviations each way, and the runs (u, G)."""
    ax.fill_between(u, mean - 2 * deviation, mean + 2 * deviation, color=DOUBT, label="± 2σ")
    ax.axhline(0, color=GREY, lw=0.8)
    ax.plot(u, mean, color=BLUE, label="mean")
    ax.plot(*runs, "ko", label="runs", zorder=5)
    ax.set(xlim=(u[0], u[-1]), ylim=(-2.4, 2.4), xlabel="u (standard deviations)", ylabel="G")


def draw_learning(
    G: Callable[[Array], Array],
    guess: Callable[[Array], tuple[Array, Array]],
    points: Array,
    following: Array | None,
    title: str,
) -> Figure:
    """One round of learning in two variables: the runs, the doubt, and the `following` run.

    `G` gives the true values at rows of points, and `guess` the means and the deviations.
    """
    axis = np.linspace(-REACH, REACH, 81)
    grid = np.stack(np.meshgrid(axis, axis), axis=-1)
    rows, shape = grid.reshape(-1, 2), grid.shape[:2]
    mean, deviation = (each.reshape(shape) for each in guess(rows))
    fig, ax = figure(height=5.4)
    ax.contourf(axis, axis, abs(mean) - 2 * deviation, [-1e9, 0], colors=[DOUBT])
    ax.contour(axis, axis, G(rows).reshape(shape), [0], colors="k", linestyles="--", linewidths=1)
    if mean.min() < 0 < mean.max():
        ax.contour(axis, axis, mean, [0], colors=BLUE)
    runs = ax.plot(*points.T, "ko", ms=4, label="runs")
    chosen = np.empty((2, 0)) if following is None else following
    star = ax.plot(*chosen, "*", color=RED, ms=13, label="next run")
    key = [
        Line2D([], [], color="k", ls="--", lw=1, label="true G = 0"),
        Line2D([], [], color=BLUE, label="surrogate"),
        Patch(facecolor=DOUBT, edgecolor=ORANGE, label="U < 2"),
    ]
    ax.legend(
        handles=[*key, *runs, *star], loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=3
    )
    ax.set(xlim=(-REACH, REACH), ylim=(-REACH, REACH), aspect="equal")
    ax.set(xlabel="$u_1$ (standard deviations)", ylabel="$u_2$ (standard deviations)", title=title)
    return fig
