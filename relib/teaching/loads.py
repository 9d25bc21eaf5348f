"""Drawings of the bridge piers."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relib.examples.loads import PIER, PIERS
from relib.teaching.drafting import dimension, force, sheet
from relib.teaching.style import BLUE, GREEN, RED

__all__ = ["draw_pier", "draw_piers"]


def _pier(ax: Axes, x: float, height: float, deck: float) -> None:
    ax.fill(
        [x - 0.8, x + 0.8, x + 0.8, x - 0.8], [0, 0, height, height], fc="#DDDDDD", ec="k", lw=1
    )
    top = height + deck / 6000
    ax.fill(
        [x - 3.5, x + 3.5, x + 3.5, x - 3.5], [height, height, top, top], fc="#999999", ec="k", lw=1
    )


def draw_pier() -> Figure:
    """The stated pier and its four nominal loads."""
    height, deck, _ = PIER
    fig, ax = sheet((-13, 12), (-2, height + 6.5), height=4.2)
    _pier(ax, 0, height, deck)
    ax.plot([-4, 4], [0, 0], "k")
    top = height + deck / 6000
    force(ax, (0.5, top + 3.5), (0.5, top), "D", color="k")
    force(ax, (3, top + 2.5), (3, top), "L", color=BLUE)
    force(ax, (-8, height + 1.1), (-3.5, height + 1.1), "E", color=RED)
    force(ax, (-6.5, height), (-3.5, height), "T", color=GREEN)
    dimension(ax, (5, 0), (5, height), f"{height} m", side=-1)
    dimension(ax, (-0.8, -0.6), (0.8, -0.6), "1.6 m box, 25 mm plates", side=-1)
    dimension(ax, (0, height - 0.7), (3, height - 0.7), "   3 m", side=-1)
    ax.text(-12.5, 3, "D  dead load\nL  live load\nT  temperature\nE  earthquake", linespacing=1.6)
    return fig


def draw_piers() -> Figure:
    """The six shapes of the twelve piers; each stands at two distances from the fixed bearing."""
    shapes = list(dict.fromkeys(pier[:2] for pier in PIERS))
    fig, ax = sheet((-7, 11 * len(shapes) - 5), (-7, 19), height=2.5)
    ax.plot([-6, 11 * len(shapes) - 6], [0, 0], "k")
    for i, (height, deck) in enumerate(shapes):
        _pier(ax, 11 * i, height, deck)
        ax.text(
            11 * i, -1.5, f"{2 * i + 1}, {2 * i + 2}\n{deck} kN", ha="center", va="top", fontsize=10
        )
        if i % 2 == 0:
            dimension(ax, (11 * i - 2.2, 0), (11 * i - 2.2, height), f"{height} m")
    return fig
