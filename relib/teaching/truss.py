"""Drawings of a plane truss whose coordinates are in mm."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from relib.examples.truss import PROBLEM
from relib.structures.truss import Truss
from relib.teaching.drafting import dimension, force, sheet, support
from relib.teaching.style import GREY

__all__ = ["draw_members", "draw_truss"]


def draw_members(
    ax: Axes, truss: Truss, labels: Sequence[str], widths: ArrayLike = 2, **style: Any
) -> LineCollection:
    """Draw the members, to scale in m, with a label on each; `style` goes to ``LineCollection``."""
    ends = truss.ends / 1000
    lines = LineCollection(
        list(ends), linewidths=np.atleast_1d(widths).tolist(), capstyle="round", **style
    )
    ax.add_collection(lines)
    middles = ends.mean(axis=1)
    for (start, end), middle, label in zip(ends, middles, labels, strict=True):
        crossing = np.isclose(middles, middle).all(axis=1).sum() > 1
        x, y = 0.7 * start + 0.3 * end if crossing else middle
        ax.text(
            x,
            y,
            label,
            ha="center",
            va="center",
            fontsize=10,
            bbox={"fc": "white", "ec": "none", "pad": 1},
        )
    for name, kind in truss.supports.items():
        x, y = truss.nodes[name]
        support(ax, (x / 1000, y / 1000), 0.7, roller=kind != "pin")
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    ax.set(xlim=(low[0] - 1, high[0] + 1), ylim=(low[1] - 1.2, high[1] + 0.8), aspect="equal")
    ax.set_axis_off()
    return lines


def draw_truss() -> Figure:
    """The paper's truss with its member numbers, sizes and loads."""
    truss = PROBLEM.truss
    panel, height = np.divide(truss.nodes["C"], 1000)
    fig, ax = sheet((0, 1), (0, 1), height=2.7)
    draw_members(ax, truss, [str(i + 1) for i in range(len(truss.members))], colors=GREY)
    for name, (x, y) in truss.nodes.items():
        ax.plot(x / 1000, y / 1000, "o", color="k", mfc="white", ms=5)
        ax.text(
            x / 1000 + (-0.7 if x < 1500 * panel else 0.7),
            y / 1000 + 0.55,
            name,
            ha="center",
            va="center",
            weight="bold",
        )
    for i in range(3):
        dimension(ax, (i * panel, -2.6), ((i + 1) * panel, -2.6), f"{panel:g} m", side=-1)
    for x in (panel, 2 * panel):
        force(ax, (x, -0.2), (x, -2.2))
    dimension(ax, (-1.6, 0), (-1.6, height), f"{height:g} m")
    ax.set(xlim=(-2.8, 3 * panel + 1.4), ylim=(-4, height + 1.2))
    return fig
