"""Pieces of an engineering drawing, shared by the drawings of the structures."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relib_book.page.style import GREY, RED, figure

__all__ = ["dimension", "force", "sheet", "support"]

Point = tuple[float, float]


def sheet(x: Point, y: Point, *, height: float = 3.7) -> tuple[Figure, Axes]:
    """A blank figure, to scale, that spans the ranges `x` and `y`; `height` is in inches."""
    fig, ax = figure(height=height)
    ax.set(xlim=x, ylim=y, aspect="equal")
    ax.set_axis_off()
    return fig, ax


def dimension(ax: Axes, start: Point, end: Point, text: str, *, side: int = 1) -> None:
    """A dimension line. Its text goes above or to the left; with ``side=-1``, the other way."""
    arrow = {"arrowstyle": "<->", "color": GREY, "lw": 0.9, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", start, end, arrowprops=arrow | {"mutation_scale": 8}, annotation_clip=False)
    upright = abs(end[1] - start[1]) > abs(end[0] - start[0])
    ax.annotate(
        text,
        tuple(np.add(start, end) / 2),
        xytext=(-8 * side, 0) if upright else (0, 8 * side),
        textcoords="offset points",
        rotation=90 if upright else 0,
        ha="center",
        va="center",
        fontsize=10,
        annotation_clip=False,
    )


def force(
    ax: Axes, tail: Point, tip: Point, text: str = "", *, color: str = RED, **style: Any
) -> None:
    """An arrow from `tail` to `tip`, labelled just behind its tail; `style` goes to the label."""
    arrow = {"arrowstyle": "-|>", "color": color, "lw": 1.8, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tip, tail, arrowprops=arrow, annotation_clip=False)
    back = np.subtract(tail, tip) / np.hypot(*np.subtract(tail, tip))
    label: dict[str, Any] = {"ha": "center", "va": "center", "color": color} | style
    ax.annotate(text, tail, xytext=tuple(10 * back), textcoords="offset points", **label)


def support(ax: Axes, at: Point, size: float, *, roller: bool = False) -> None:
    """A pin, or a roller, under the point `at`; `size` is in the drawing's units."""
    x, y = at
    ax.fill([x, x - 0.6 * size, x + 0.6 * size], [y, y - size, y - size], fc="white", ec="k")
    ground = y - size * (1.35 if roller else 1)
    ax.plot([x - size, x + size], [ground, ground], "k", lw=1.2)
