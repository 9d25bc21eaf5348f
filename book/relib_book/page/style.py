"""The book's plot style."""

from typing import Any

import matplotlib as mpl
from cycler import cycler
from matplotlib.figure import Figure

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#666666"

WIDTH = 5.6  # inches: narrow, so that the text can still be read when a phone shrinks it

_STYLE: dict[Any, Any] = {
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "figure.facecolor": "white",
    "figure.titlesize": 11,
    "legend.fontsize": 10,
    "legend.framealpha": 0.9,
    "legend.edgecolor": "none",
    "lines.linewidth": 1.8,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
}


def figure(
    rows: int = 1, columns: int = 1, *, height: float = 3.7, **options: Any
) -> tuple[Figure, Any]:
    """A figure in the book's style, and its axes. The style stays on for later plots.

    Parameters
    ----------
    rows, columns : int
        The grid of panels. Stacked panels read better on a phone than panels side by side.
    height : float
        Height in inches; the width is fixed.
    **options
        Passed to ``Figure.subplots``.
    """
    mpl.rcParams.update(_STYLE)
    fig = Figure(figsize=(WIDTH, height), layout="constrained")
    return fig, fig.subplots(rows, columns, **options)
