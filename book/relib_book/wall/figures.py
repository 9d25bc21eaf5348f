"""Drawings of the retaining wall."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREY, RED
from relib_book.wall.source import WALL

__all__ = ["draw_wall", "draw_wedge"]

_SOIL, _CONCRETE = "#F3E3C3", "#C8C8C8"


def draw_wall() -> Figure:
    """An assumed section with the recovered height and areas, and the forces on it."""
    H, slab, stem = WALL.height, 0.4, 0.35
    heel = WALL.soil_area / (H - slab)
    base = (WALL.concrete_area - stem * (H - slab)) / slab
    toe = base - stem - heel
    back = toe + stem

    fig, ax = sheet((-1.3, 5.6), (-1.75, 5.6), height=5.2)
    ax.fill([base, 5.5, 5.5, base], [0, 0, H, H], color=_SOIL, alpha=0.45, lw=0)
    ax.fill([back, base, base, back], [slab, slab, H, H], color=_SOIL, lw=0)
    outline_x = [0, base, base, back, back, toe, toe, 0]
    ax.fill(outline_x, [0, 0, slab, slab, H, H, slab, slab], fc=_CONCRETE, ec="k")
    ax.plot([-0.5, 5.5], [0, 0], "k", [back, 5.5], [H, H], "k", lw=1)
    ax.plot([base, base], [slab, H], "--", color=GREY, lw=1)
    for x in np.linspace(base + 0.15, 5.3, 7):
        force(ax, (x, H + 0.5), (x, H))
    ax.text(3.95, H + 0.65, "surcharge $q$", ha="center")

    force(ax, (base + 1.5, H / 3 + 0.87), (base, H / 3), "thrust $P$", ha="left")
    ax.plot([base, base + 1.5], [H / 3, H / 3], ":", color=GREY, lw=1)
    ax.text(base + 0.95, H / 3 + 0.15, r"$\delta$")
    force(ax, (back + heel / 2, 3.1), (back + heel / 2, 1.9), r"$A_e\gamma_s$", color="k")
    force(ax, (toe + stem / 2, 2.2), (toe + stem / 2, 1.1), color="k")
    ax.text(toe - 0.08, 1.6, r"$A_c\gamma_c$", ha="right")
    force(ax, (0.5, -0.2), (2.2, -0.2), color=BLUE)
    ax.text(2.35, -0.32, "friction under the base", color=BLUE)
    ax.text(4.0, 3.6, r"backfill: $\gamma_s$, $\varphi$", ha="center")

    dimension(ax, (-0.8, 0), (-0.8, H), f"$H$ = {H:g} m")
    dimension(ax, (-0.15, 0), (-0.15, slab), f"{slab:g}")
    dimension(ax, (toe, H + 0.2), (back, H + 0.2), f"{stem:g}")
    dimension(ax, (0, -0.6), (toe, -0.6), f"{toe:.3f}", side=-1)
    dimension(ax, (back, -0.6), (base, -0.6), f"heel {heel:.2f}", side=-1)
    dimension(ax, (0, -1.25), (base, -1.25), f"{base:.3f} m", side=-1)
    return fig


def draw_wedge() -> Figure:
    """Coulomb's trial wedge and the three forces that hold it, and their triangle."""
    theta, phi, delta = np.radians([55, 30, 30])
    top = 1 / np.tan(theta)
    fig, ax = sheet((-0.62, 1.75), (-0.08, 1.1), height=3.0)
    ax.fill([0, top, 0], [0, 1, 1], fc=_SOIL, ec="k")
    ax.plot([0, 0.85], [1, 1], "k", lw=1)
    force(ax, (0.22, 0.85), (0.22, 0.55), "$W$", color="k")

    force(ax, (-0.35 * np.cos(delta), 0.33 - 0.35 * np.sin(delta)), (0, 0.33), "$P$")
    ax.plot([-0.33, 0], [0.33, 0.33], ":", color=GREY, lw=1)
    ax.text(-0.24, 0.25, r"$\delta$")

    x, y = 0.6 * top, 0.6
    force(
        ax,
        (x + 0.4 * np.sin(theta - phi), y - 0.4 * np.cos(theta - phi)),
        (x, y),
        "$Q$",
        color=BLUE,
    )
    ax.plot([x, x + 0.38 * np.sin(theta)], [y, y - 0.38 * np.cos(theta)], ":", color=GREY, lw=1)
    ax.text(x + 0.15, y - 0.22, r"$\varphi$")
    ax.plot([0, 0.35], [0, 0], ":", color=GREY, lw=1)
    ax.text(0.09, 0.03, r"$\theta$")
    dimension(ax, (-0.5, 0), (-0.5, 1), "$H$")
    _draw_force_triangle(ax, theta - phi, delta)
    return fig


def _draw_force_triangle(ax: Axes, lean: float, delta: float) -> None:
    """W, P and Q from tip to tail. Q is at `lean` to the vertical, P at `delta` to the level."""
    top, foot = (1.15, 1.0), (1.15, 0.0)
    P = np.sin(lean) / np.cos(lean - delta)
    corner = (foot[0] + P * np.cos(delta), P * np.sin(delta))
    force(ax, top, foot, color="k")
    force(ax, foot, corner)
    force(ax, corner, top, color=BLUE)
    ax.text(1.12, 0.5, "$W$", ha="right")
    ax.text(1.42, 0.07, "$P$", color=RED)
    ax.text(1.4, 0.55, "$Q$", color=BLUE)
    ax.text(1.165, 0.46, r"$\theta - \varphi$")
    ax.text(1.165, 0.2, r"$90° - \delta$", size=10)
    for centre, radius, start, end in (
        (top, 0.45, -np.pi / 2, lean - np.pi / 2),
        (foot, 0.17, delta, np.pi / 2),
    ):
        turn = np.linspace(start, end, 20)
        arc = centre[0] + radius * np.cos(turn), centre[1] + radius * np.sin(turn)
        ax.plot(*arc, color=GREY, lw=0.8)
