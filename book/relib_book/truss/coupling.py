"""The three-bar hanger, on which chapter 10 works the coupling by hand. Units are kN and mm."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from relib import Model, Normal, form
from relib._types import Array
from relib_book.page.drafting import dimension, force
from relib_book.page.style import BLUE, GREY, RED, figure
from relib_book.truss.mechanics import Truss, solve

__all__ = ["HANGER", "draw_parts", "draw_thickening", "hanger_forces", "hanger_indices"]

HANGER = Truss(
    nodes={"tip": (0, 0), "above": (0, 4000), "left": (-3000, 4000), "right": (3000, 4000)},
    members=[("tip", "above"), ("tip", "left"), ("tip", "right")],
    supports=dict.fromkeys(("above", "left", "right"), "pin"),
    modulus=205,
)
_TOPS = HANGER.ends[:, 1] / 1000  # m
_LABELS = ((0, 3.2), (-2.5, 1.5), (2.5, 1.5))  # m
_CUT = (1.9, 2.3)  # the heights between which bar 1 is drawn open, m


def hanger_forces(areas: ArrayLike, down: float, right: float = 0) -> Array:
    """The three tensions under a load at the tip, by the stiffness method."""
    return solve(HANGER, areas, {"tip": (right, -down)}).forces


def hanger_indices(areas: ArrayLike, steel: Normal, down: Normal, right: Normal | float) -> Array:
    """Each bar's index against yield in tension, by FORM. The `steel` is in kN/mm²."""
    model = Model({"stress": steel, "down": down, "right": right})
    rows = np.transpose([np.asarray(areas), hanger_forces(areas, 1), hanger_forces(areas, 0, 1)])

    def index(area: float, a: float, b: float) -> float:
        return form(lambda stress, down, right: stress * area - a * down - b * right, model).beta

    return np.array([index(*row) for row in rows])


def draw_parts(loaded: ArrayLike, self_stress: ArrayLike) -> Figure:
    """The hanger, and under it the cut hanger's forces for a unit load and for a unit tension."""
    fig, axes = figure(2, 2, height=5)
    grid = axes[0, 0].get_gridspec()
    for ax in axes[0]:
        ax.remove()
    whole, (left, right) = fig.add_subplot(grid[0, :]), axes[1]
    _draw_bars(whole, ["1", "2", "3"], [GREY] * 3, [2.5] * 3, "")
    for start in (-3, 0):
        dimension(whole, (start, 4.6), (start + 3, 4.6), "3 m")
    dimension(whole, (-4.2, 0), (-4.2, 4), "4 m")
    force(whole, (0.1, 0), (1.7, 0))
    whole.text(1.9, -0.2, "$Q_B$", color=RED)
    _draw_load(whole, "$Q_A$")
    whole.set(xlim=(-5.2, 5.2), ylim=(-1.6, 5.4))

    _draw_forces(left, loaded, ".3g", "N⁰: a unit load, bar 1 cut", cut=True)
    _draw_load(left, "1")
    _draw_forces(right, self_stress, ".3g", "n: the self-stress", cut=True)
    for tail, head in zip((_CUT[0] - 0.9, _CUT[1] + 0.7), _CUT, strict=True):
        force(right, (0.35, tail), (0.35, head))
    right.text(0.6, 2.2, "1", color=RED)
    return fig


def draw_thickening(before: Sequence[float], after: Sequence[float], load: float) -> Figure:
    """The forces with two sets of areas, and the self-stress that is their difference."""
    old, new = hanger_forces(before, load), hanger_forces(after, load)
    fig, axes = figure(1, 3, height=2)
    for ax, areas, forces, title in [
        (axes[0], before, old, "before"),
        (axes[2], after, new, "= bar 2 thicker"),
    ]:
        _draw_bars(ax, [f"{x:.0f}" for x in forces], [BLUE] * 3, np.divide(areas, 400), title)
        _draw_load(ax, f"{load:g}")
    _draw_forces(axes[1], new - old, "+.0f", "+ a self-stress")
    return fig


def _draw_load(ax: Axes, label: str) -> None:
    force(ax, (0, -0.1), (0, -1.5))
    ax.text(-0.35, -1.1, label, color=RED, ha="right")


def _draw_forces(ax: Axes, forces: ArrayLike, spec: str, title: str, *, cut: bool = False) -> None:
    values = np.asarray(forces, dtype=float)
    labels = [format(value, spec).replace("-", "\N{MINUS SIGN}") for value in values]
    colours = [BLUE if value > 0 else RED if value < 0 else GREY for value in values]
    _draw_bars(ax, labels, colours, [2.5] * 3, title)
    if cut:
        ax.plot([0, 0], _CUT, color="white", lw=5, solid_capstyle="butt")


def _draw_bars(
    ax: Axes, labels: Sequence[str], colours: Sequence[str], widths: ArrayLike, title: str
) -> None:
    paper = {"fc": "white", "ec": "none", "pad": 1}
    for top, place, label, colour, width in zip(
        _TOPS, _LABELS, labels, colours, np.asarray(widths), strict=True
    ):
        ax.plot([0, top[0]], [0, top[1]], color=colour, lw=width, solid_capstyle="butt")
        ax.text(*place, label, ha="center", va="center", bbox=paper)
    ax.plot([-3.5, 3.5], [4.05, 4.05], "k", lw=3)
    ax.plot([0, *_TOPS[:, 0]], [0, *_TOPS[:, 1]], "o", color="k", mfc="white", ms=5)
    ax.set(xlim=(-3.8, 3.8), ylim=(-1.6, 4.3), aspect="equal")
    ax.set_title(title, loc="center")
    ax.set_axis_off()
