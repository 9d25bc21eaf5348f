"""Drawing of the hanger that introduces each kind of method."""

from matplotlib.figure import Figure

from relib.teaching.drafting import dimension, force, sheet
from relib.teaching.style import BLUE, GREY, RED

__all__ = ["draw_hanger"]


def draw_hanger(diameter: float) -> Figure:
    """A rod of the given diameter, in mm, that carries a deck."""
    fig, ax = sheet((-3, 4), (-1.5, 3.4), height=3.0)
    ax.fill([-1.5, 1.5, 1.5, -1.5], [3, 3, 3.3, 3.3], fc="white", ec=GREY, hatch="///")
    ax.fill([-1.5, 1.5, 1.5, -1.5], [0, 0, -0.3, -0.3], fc="lightgrey", ec="k")
    ax.plot([0, 0], [0, 3], color=BLUE, lw=diameter / 8, solid_capstyle="butt")
    ax.text(0.25, 1.5, f"hanger, {diameter:g} mm diameter\nresistance $R$", color=BLUE, va="center")
    force(ax, (0, -0.3), (0, -1.4))
    ax.text(0.25, -1, "load $S$", color=RED)
    dimension(ax, (-1.9, 0), (-1.9, 3), "3 m")
    return fig
