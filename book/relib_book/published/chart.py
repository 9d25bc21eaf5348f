"""One chart of our numbers against the sources', with a line for each cause of a difference."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from relib._types import Array
from relib_book.page.style import BLUE, GREY, RED, figure
from relib_book.published.comparison import Row, by_cause

_SIZE = (3.1, 5.5)  # inches: it stands beside the verdicts, and fills a phone's width
_FONT = 8.5  # points
_TICKS = {0.01: "÷100", 0.5: "÷2", 0.9: "−10 %", 1: "equal", 1.1: "+10 %", 2: "×2", 10: "×10"}
_LIMITS = (1e-6, 300)
_LINEAR_WITHIN = 0.05  # of a ratio of 1; beyond that the scale is more and more compressed
_MARKERS: dict[str, dict[str, Any]] = {
    "matches": {"marker": "o", "color": BLUE},
    "claim holds": {"marker": "s", "color": BLUE, "mfc": "none"},
    "differs": {"marker": "x", "color": RED, "mew": 1.5},
}


def draw_ratios(rows: Sequence[Row], titles: Mapping[str, str]) -> Figure:
    """Ours over theirs, for each row that has both. `titles` names the sources to be drawn."""
    fig, ax = figure()
    fig.set_size_inches(_SIZE)
    labels: list[str] = []
    for source, title in titles.items():
        if labels:
            ax.axhline(len(labels) - 0.5, color="0.8", lw=0.6)
        labels.append(title)
        for name, group in _lines([row for row in rows if row.source == source]).items():
            for row in group:
                _draw_row(ax, row, len(labels))
            labels.append(name)

    ax.axvline(0, color=GREY, lw=0.8, zorder=1)
    ax.grid(axis="x", color="0.92")
    ax.set(xlim=_position(_LIMITS), ylim=(len(labels) - 0.4, -0.6))
    ax.set_xticks(_position(list(_TICKS)), _TICKS.values(), size=_FONT - 1, rotation=90)
    ax.set_xlabel("ours against theirs", size=_FONT + 1)
    ax.set_yticks(range(len(labels)), labels, size=_FONT)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    for label in ax.get_yticklabels():
        if label.get_text() in titles.values():
            label.set_fontweight("bold")
    keys = [
        ax.plot([], [], ls="", ms=5, label=name, **style)[0] for name, style in _MARKERS.items()
    ]
    fig.legend(
        handles=keys,
        loc="outside upper center",
        ncols=len(keys),
        fontsize=_FONT,
        handletextpad=0,
        columnspacing=0.8,
    )
    return fig


def _lines(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """One source's printed results that agree, and then its differences by cause."""
    lines = {"Results that agree": [row for row in rows if row.agrees and row.is_printed_result]}
    for cause, group in by_cause(row for row in rows if row.gap is not None).items():
        lines[cause.name] = group
    return lines


def _draw_row(ax: Axes, row: Row, line: int) -> None:
    if row.gap is None or row.theirs is None:
        return
    kind = {"differs": "differs", "indicative": "claim holds"}.get(row.standing, "matches")
    ratios = np.divide(row.span, row.theirs) if row.span else np.array([1 + row.gap])
    ax.plot(_position(ratios), np.full(len(ratios), line), ms=5, lw=1, **_MARKERS[kind])


def _position(ratios: ArrayLike) -> Array:
    """Where a ratio lies on an axis that shows both 1 % and a factor of 1000."""
    return np.arcsinh(np.log(ratios) / _LINEAR_WITHIN)
