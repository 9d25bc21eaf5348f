"""The small truss of chapter 11, and drawings of the mechanisms of both its trusses."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.linalg import null_space

from relib._types import Array
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREY, RED, figure
from relib_book.truss.mechanics import Truss
from relib_book.truss.source import PROBLEM

__all__ = ["draw_panel_mechanisms", "draw_three_bar_mechanisms", "draw_three_bars", "three_bars"]

_MOTION = 1.2  # m: the largest movement of a joint in a drawing


def three_bars(width: float = 3.0, height: float = 4.0) -> Truss:
    """Bars 1 to 3 from a ceiling to joint A, and hanger 4 from A to B, in m.

    The sloping bars start `width` either side of the vertical one.
    """
    ceiling = {"left": (-width, height), "middle": (0.0, height), "right": (width, height)}
    return Truss(
        nodes=ceiling | {"A": (0.0, 0.0), "B": (0.0, -2.0)},
        members=[*((name, "A") for name in ceiling), ("A", "B")],
        supports=dict.fromkeys(ceiling, "pin") | {"B": "wall roller"},
        modulus=1.0,  # the forces do not depend on it
    )


def draw_three_bars() -> Figure:
    """The small truss with its member numbers, sizes and load."""
    fig, ax = sheet((-5.5, 5.5), (-3.6, 5.4), height=3.3)
    for ends in three_bars().ends:
        ax.plot(*ends.T, "o-", color=BLUE, lw=3, mfc="white", mec="k", ms=5)
    ax.plot([-3.6, 3.6], [4.12, 4.12], "k", lw=3)
    labels = {"1": (-2.2, 2), "2": (0.35, 2.8), "3": (2.2, 2), "4": (0.4, -1.2), "A": (-0.6, -0.3)}
    for text, (x, y) in (labels | {"θ": (-0.55, 1.55)}).items():
        ax.text(x, y, text, ha="center", va="center")
    turn = np.linspace(0, np.arctan2(3, 4), 20)
    ax.plot(-1.2 * np.sin(turn), 1.2 * np.cos(turn), color=GREY, lw=0.9)
    force(ax, (0, -2.1), (0, -3.5))
    ax.text(0.3, -3.2, "Q", color=RED)
    dimension(ax, (-3, 4.6), (0, 4.6), "3 m")
    dimension(ax, (0, 4.6), (3, 4.6), "3 m")
    dimension(ax, (-4.2, 0), (-4.2, 4), "4 m")
    return fig


def draw_three_bar_mechanisms() -> Figure:
    """The three ways in which the small truss can collapse, and the pair that is not one."""
    truss = three_bars()
    fig, axes = figure(2, 2, height=4.8)
    cases = {
        "Bars 1 and 2: a mechanism": (1, 2),
        "Bars 2 and 3: a mechanism": (3, 2),
        "Hanger 4: a mechanism": (4,),
        "Bars 1 and 3: none": (1, 3),
    }
    for ax, (title, failed) in zip(axes.flat, cases.items(), strict=True):
        moves = _moves(truss, failed)
        moves["B"][0] = moves["A"][0]  # the hanger stays plumb
        _draw_moved(ax, truss, moves, failed, unit=1)
        ax.plot([-3.6, 3.6], [4.15, 4.15], "k", lw=3)
        ax.set(xlim=(-5, 5), ylim=(-3.5, 4.5))
        ax.set_title(title, loc="center")
    axes[1, 1].text(2.3, 1, "3 would\nshorten", va="top", color=RED)
    return fig


def draw_panel_mechanisms() -> Figure:
    """The paper's truss once its bottom chord has failed, with each of three other members."""
    truss = PROBLEM.truss
    fig, axes = figure(3, height=6.2)
    cases = {
        "Chord 1 stretches, chord 3 shortens: a mechanism": (1, 3),
        "Chord 1 and diagonal 5 stretch: a mechanism": (1, 5),
        "Post 2 stretches, chord 1 would shorten: none": (2, 1),
    }
    for ax, (title, failed) in zip(axes, cases.items(), strict=True):
        _draw_moved(ax, truss, _moves(truss, failed), failed, unit=1000)
        ax.set(xlim=(-1, 23), ylim=(-2.4, 6.4))
        ax.set_title(title, loc="center")
    return fig


def _moves(truss: Truss, failed: tuple[int, ...]) -> dict[str, Array]:
    """Each joint's movement, when only the `failed` members deform and the first stretches."""
    B, rows = truss.compatibility, np.subtract(failed, 1)
    motion = null_space(np.delete(B, rows, axis=0))[:, 0]
    motion *= _MOTION * np.sign(B[rows[0]] @ motion) / abs(motion).max()
    return {
        name: np.array([truss.load_vector({name: way}) @ motion for way in ((1, 0), (0, 1))])
        for name in truss.nodes
    }


def _draw_moved(
    ax: Axes, truss: Truss, moves: Mapping[str, Array], failed: tuple[int, ...], unit: float
) -> None:
    """The truss before and after the `moves`; `unit` is a metre in its own coordinates."""
    for number, (names, ends) in enumerate(zip(truss.members, truss.ends / unit, strict=True), 1):
        moved = ends + [moves[name] for name in names]
        ax.plot(*ends.T, color="lightgrey", lw=1.2, zorder=1)
        if number not in failed:
            ax.plot(*moved.T, "o-", color="k", lw=1.6, mfc="white", ms=4)
            continue
        stretches = (moved[1] - moved[0] - ends[1] + ends[0]) @ (ends[1] - ends[0]) > 0
        colour = BLUE if stretches else RED
        ax.plot(*moved.T, "--" if stretches else ":", color=colour, lw=2.6, zorder=1.5)
        box = {"fc": "white", "ec": "none", "pad": 1.5}
        at = 0.62 * moved[0] + 0.38 * moved[1]
        ax.text(at[0], at[1], str(number), size=12, ha="center", va="center", bbox=box)
    ax.set_aspect("equal")
    ax.set_axis_off()
