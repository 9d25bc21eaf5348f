"""Drawings of the plate girder and its web panels."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.figure import Figure

from relib._types import Array
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure
from relib_book.web import panels, plate
from relib_book.web.bridge import MPA_PER_KGF_CM2, PANEL_LENGTH, POINTS, SECTIONS, SPAN, WEB
from relib_book.web.girder import moment_influence, shear_influence
from relib_book.web.mechanics import elastic_usage, neutral_axis, panel_usages, ultimate_usage
from relib_book.web.source import TABLE_2, TABLE_3
from relib_book.web.traffic import AUXERRE

__all__ = [
    "YIELD_STRESS",
    "draw_balance",
    "draw_buckle",
    "draw_cut",
    "draw_girder",
    "draw_gradients",
    "draw_influence",
    "draw_panels",
    "draw_regions",
    "draw_reserve",
]

YIELD_STRESS = 355.0  # MPa, assumed


def draw_girder() -> Figure:
    """The assumed girder in elevation, with a five-axle truck and the four checked points."""
    depth = SECTIONS[0].web_depth / 100
    fig, ax = sheet((-3.5, SPAN + 1.5), (-5.2, 6.6), height=2.1)
    ax.fill([0, SPAN, SPAN, 0], [0, 0, depth, depth], fc="#E8E8E8", ec="k")
    ax.vlines(np.arange(0, SPAN, PANEL_LENGTH / 100), 0, depth, color=GREY, lw=0.5)
    ax.plot([0, SPAN], [0.8 * depth] * 2, color=BLUE, lw=1.5)
    support(ax, (0, 0), 1)
    support(ax, (SPAN, 0), 1, roller=True)
    for number, x in enumerate(POINTS, 1):
        ax.plot([x, x], [0, depth], "k", lw=2)
        ax.text(x, -1.3, str(number), ha="center", weight="bold")
        dimension(ax, (x - POINTS[0], -2), (x, -2), f"{POINTS[0]:g} m", side=-1)
    for x in 22 - np.cumsum([0, *AUXERRE.trucks[-1].spacings]):
        force(ax, (x, depth + 2.5), (x, depth))
    ax.text(16.5, depth + 3, "a five-axle truck →", color=RED, ha="center")
    dimension(ax, (0, -4), (SPAN, -4), f"{SPAN:g} m", side=-1)
    dimension(ax, (-1.5, 0), (-1.5, depth), f"{depth:g} m")
    return fig


def draw_panels(position: float) -> Figure:
    """One bay of the web, its stiffener at λ = `position`, and the stresses on it."""
    b, a = SECTIONS[0].web_depth, PANEL_LENGTH
    level = b * (1 - position)
    fig, ax = sheet((-65, 290), (-35, 215), height=3.8)
    ax.fill([0, a, a, 0], [0, 0, b, b], fc="#E8E8E8", ec=GREY)
    ax.hlines([0, b], -8, a + 8, color="k", lw=4)
    ax.plot([0, a], [level, level], color=BLUE, lw=4, solid_capstyle="butt")
    ax.text(a / 2, (b + level) / 2, "upper panel", ha="center", va="center")
    ax.text(a / 2, level - 14, "stiffener", ha="center", color=BLUE)
    ax.text(
        a / 2,
        level / 2,
        f"lower panel\n$t$ = {10 * SECTIONS[0].web_thickness:g} mm",
        ha="center",
        va="center",
    )
    force(ax, (a + 12, 130), (a + 12, 60), r"$\tau$", color="k")

    axis, reach = 195, 42
    ax.fill([axis, axis - reach, axis], [b / 2, b, b], fc=RED, alpha=0.4)
    ax.fill([axis, axis + reach, axis], [b / 2, 0, 0], fc=BLUE, alpha=0.3)
    ax.plot([axis, axis], [0, b], "k", lw=1)
    ax.plot([a, axis], [level, level], ":", color=GREY, lw=1)
    ax.text(axis + 5, b - 6, r"$\sigma$, compression")
    ax.text(axis + 5, level - 3, r"$(1-2\lambda)\,\sigma$")
    ax.text(axis + reach + 2, 2, "tension")
    dimension(ax, (-48, 0), (-48, b), f"$b$ = {10 * b:g} mm")
    dimension(ax, (-18, level), (-18, b), r"$\lambda b$")
    dimension(ax, (0, -14), (a, -14), f"$a$ = {10 * a:g} mm", side=-1)
    return fig


def draw_gradients() -> Figure:
    """Four stress gradients on a panel, each beside the cross-section of its buckle."""
    fig, ax = sheet((-0.1, 7.3), (-0.75, 2.75), height=2.8)
    down = np.linspace(0, 1, 60)
    height = 2 * (1 - down)
    for left, ratio in zip((0.5, 2.2, 4.0, 6.0), (1, 0, -1, -2), strict=True):
        mode, stress = plate.buckle(ratio), 1 - (1 - ratio) * down
        for part, colour in ((np.maximum(stress, 0), RED), (np.minimum(stress, 0), BLUE)):
            ax.fill_betweenx(height, left, left - 0.3 * part, fc=colour, alpha=0.4)
        ax.plot([left, left], [0, 2], "k", lw=0.8)
        shape, plane = mode.shape(down), left + (0.75 if ratio < -1 else 0.5)
        ax.plot([plane, plane], [0, 2], ":", color=GREY, lw=1)
        ax.plot(plane + 0.3 * shape / shape.max(), height, "k", lw=2.5)
        ax.text(left + 0.3, 2.25, rf"$\psi = {ratio}$", ha="center", size=13)
        ax.text(left + 0.3, -0.5, rf"$k_\sigma = {mode.coefficient:#.3g}$", ha="center", size=13)
    return fig


def draw_balance(ratio: float) -> Figure:
    """The usage of the assumed web's panels against λ, for σ = 100 MPa and τ = `ratio`·σ."""
    stresses = 100, 100 * ratio
    trial = np.linspace(0.1, 0.4, 61)
    upper, lower = np.transpose([panels.usages(WEB, at, *stresses) for at in trial])
    best = panels.balance(WEB, *stresses)
    least, at_code = (panels.usage(WEB, at, *stresses) for at in (best, 0.2))
    fig, ax = figure()
    ax.plot(trial, upper, color=BLUE, label="upper panel")
    ax.plot(trial, lower, "-.", color=RED, label="lower panel")
    ax.axvline(0.2, color=GREY, lw=0.8, ls=":")
    ax.plot(best, least, "ko")
    ax.set(xlim=(0.1, 0.4), ylim=(0, 0.9), xlabel="stiffener position λ", ylabel="usage U")
    ax.set_title(f"Balance at {best:.3f}, U = {least:.2f}; at 0.2, U = {at_code:.2f}")
    ax.legend(loc="lower right")
    return fig


def draw_cut() -> Figure:
    """The whole span under a unit load, and the free body to the left of a cut."""
    fig, ax = sheet((-1, 11), (-4.3, 1.9), height=2.9)
    ax.plot([0, 10], [0, 0], "k", lw=3)
    support(ax, (0, 0), 0.35)
    support(ax, (10, 0), 0.35, roller=True)
    force(ax, (6.5, 1.2), (6.5, 0.05), "1")
    ax.plot([4, 4], [0.4, -2.6], ":", color=GREY, lw=1)
    dimension(ax, (0, 0.7), (6.4, 0.7), "$x$")
    dimension(ax, (0, -1.2), (10, -1.2), "$L$")
    ax.plot([0, 4], [-2.6, -2.6], "k", lw=3)
    dimension(ax, (0, -2.2), (4, -2.2), "$x_0$")
    force(ax, (0, -3.7), (0, -2.65), "$F$", color="k")
    force(ax, (4.2, -2.1), (4.2, -3.4), color=BLUE)
    ax.text(4.2, -3.9, "$i_T$", ha="center", color=BLUE)
    turning = {"arrowstyle": "->", "color": BLUE, "lw": 1.6, "connectionstyle": "arc3,rad=0.7"}
    ax.annotate("", (4.6, -2), (4.6, -3.2), arrowprops=turning)
    ax.text(5.2, -2.7, "$i_M$", color=BLUE)
    return fig


def draw_influence(
    span: float, point: float, axles: Array, loads: Sequence[float], unit: str = "tf"
) -> Figure:
    """Axles of `loads` at `axles` (m), over the influence lines of `point` (m)."""
    fig, (beam, *axes) = figure(3, height=4.4, sharex=True, height_ratios=[0.8, 1, 1])
    beam.plot([0, span], [0, 0], "k", lw=3)
    beam.plot([0, span], [-0.22, -0.22], "k^", mfc="white", ms=10)
    for at, load in zip(axles, loads, strict=True):
        force(beam, (at, 1), (at, 0.05), f"{load:.4g}")
    beam.set(ylim=(-0.5, 1.6), title=f"Axle loads ({unit})")
    beam.set_axis_off()
    x = np.sort([0, point - 1e-9, point, span])
    names = ("moment $i_M$ (m)", "shear $i_T$ (–)")
    for ax, line, name in zip(axes, (moment_influence, shear_influence), names, strict=True):
        ordinates = line(span, point, axles)
        ax.plot(x, line(span, point, x), color=BLUE)
        ax.axhline(0, color="k", lw=0.6)
        ax.vlines(axles, 0, ordinates, color=RED, ls=":")
        ax.plot(axles, ordinates, "o", color=RED)
        for at, value in zip(axles, ordinates, strict=True):
            ax.annotate(f"{value:.3f}", (at, value), (2, 5), textcoords="offset points", size=9.5)
        ax.margins(y=0.25)
        ax.set(ylabel=name)
    axes[1].set(xlabel="distance x from the left support (m)")
    return fig


def draw_reserve(position: float) -> Figure:
    """A bay whose lower panel has buckled, beside the further bending stress that it takes."""
    eta, level = neutral_axis(position), 1 - position
    fig, ax = sheet((-0.15, 2.0), (-0.1, 1.14), height=3.3)
    ax.fill([0, 0.57, 0.57, 0], [0, 0, 1, 1], fc="#E8E8E8", ec=GREY)
    ax.fill([0, 0.14, 0.57, 0.57, 0.43, 0], [level, level, 0.2, 0, 0, level - 0.2], fc="#BBDDEE")
    ax.hlines([0, 1], -0.04, 0.61, color="k", lw=4)
    ax.plot([0, 0.57], [level, level], color=BLUE, lw=4, solid_capstyle="butt")
    slope = -np.degrees(np.arctan2(level, 0.57))
    ax.text(0.285, level / 2, "← diagonal tension →", rotation=slope, ha="center", va="center")
    dimension(ax, (-0.08, level), (-0.08, 1), r"$\lambda b$")

    axis, scale = 1.2, 0.6
    top, at_stiffener = axis - scale * eta, axis - scale * (eta - position)
    ax.fill([axis, top, at_stiffener, axis], [1, 1, level, level], fc=RED, alpha=0.4)
    ax.fill([axis, axis + scale * (1 - eta), axis], [1 - eta, 0, 0], fc=BLUE, alpha=0.3)
    ax.plot([at_stiffener, axis], [level, 1 - eta], ":", color=GREY, lw=1)
    ax.plot([axis, axis], [0, 1], "k", lw=1)
    ax.plot([0.74, 1.5], [1 - eta] * 2, "k-.", lw=0.8)
    ax.text(top, 1.04, r"$2\eta\,\Delta\sigma$")
    ax.text(axis + 0.04, (1 + level) / 2, "compression", va="center")
    ax.text(axis + 0.04, (level + 1 - eta) / 2, "takes no more", va="center")
    ax.text(1.52, 1 - eta, "neutral axis", va="center")
    ax.text(axis + 0.26, 0.1, "tension")
    dimension(ax, (0.78, 1 - eta), (0.78, 1), r"$\eta b$")
    return fig


def draw_regions(position: float) -> Figure:
    """The assumed web's limits in the plane of σ and τ, with the paper's points (σ1, τ1)."""
    angle = np.linspace(0, np.pi / 2, 120)
    sigma, tau = 4 * np.cos(angle), np.sin(angle)
    upper, lower = panel_usages(WEB, position, sigma, tau)
    first, last = np.maximum(upper, lower), ultimate_usage(WEB, position, sigma, tau)
    fig, ax = figure(height=4.2)
    ax.fill_between(sigma / first, tau / first, color=GREY, alpha=0.2, label="no buckling")
    ax.plot(sigma / upper, tau / upper, color=BLUE, label="upper panel")
    ax.plot(sigma / lower, tau / lower, color=RED, label="lower panel")
    ax.plot(sigma / last, tau / last, "k--", lw=1.2, label="ultimate")
    yields = YIELD_STRESS / MPA_PER_KGF_CM2 / np.sqrt(sigma**2 + 3 * tau**2)
    ax.plot(sigma * yields, tau * yields, ":", color=GREEN, lw=2.5, label="steel yields")
    points = [row[2:] for row in TABLE_2 + TABLE_3 if np.isclose(row[0], position)]
    ax.plot(*np.reshape(points, (-1, 2)).T, "o", color=RED, mfc="white")
    ax.set(xlim=(0, 19000), ylim=(0, 4700), xticks=range(0, 19000, 5000))
    ax.set(xlabel="bending stress σ (kgf/cm²)", ylabel="shear stress τ (kgf/cm²)")
    buckles, ends = (1 / limit(WEB, position, 1, 0) for limit in (elastic_usage, ultimate_usage))
    ax.set_title(f"Pure bending: buckles at {buckles:.0f}, ultimate {ends:.0f} kgf/cm²")
    fig.legend(loc="outside lower center", ncols=3)
    return fig


@cache
def _coefficient_curves() -> tuple[Array, Array]:
    positions = np.linspace(0.1, 0.42, 33)
    return positions, np.array([plate.web_coefficients(position) for position in positions])


def draw_buckle(position: float, *, published: bool = True) -> Figure:
    """Both panels' coefficients in pure bending, and the buckled shape of the weaker panel.

    With `published`, the lesser coefficient by Kasai and Sato's formulas is drawn too.
    """
    trial, theory = _coefficient_curves()
    coefficients = plate.web_coefficients(position)
    weaker = int(np.argmin(coefficients))
    mode = plate.web_buckles(position)[weaker]
    top, depth = [(0, position), (position, 1 - position)][weaker]
    fig, (ax, strip) = figure(1, 2, height=4, width_ratios=[2.2, 1])
    ax.plot(trial, theory[:, 0], color=BLUE, label="upper panel")
    ax.plot(trial, theory[:, 1], "-.", color=RED, label="lower panel")
    if published:
        formulas = 23.9 / np.maximum(trial**2, (1 - 2 * trial) * (1 - trial) ** 2)
        ax.plot(trial, formulas, "--", color=GREY, label="23.9 for both panels")
    ax.plot(position, min(coefficients), "ko")
    ax.set(xlim=(0.1, 0.42), ylim=(0, 300))
    ax.set(xlabel="stiffener position λ", ylabel=r"$k_\mathrm{panel}$")
    ax.set_title(f"k = {min(coefficients):.1f}: the {['upper', 'lower'][weaker]} panel buckles")
    fig.legend(loc="outside lower center", ncols=3)
    along, down = np.linspace(0, 0.6, 80), np.linspace(0, 1, 40)
    shape = np.outer(mode.shape(down), np.sin(np.pi * along / (mode.half_wave * depth)))
    levels = np.linspace(-1.01, 1.01, 10)
    strip.contourf(along, top + depth * down, shape / abs(shape).max(), levels, cmap="RdBu")
    strip.axhline(position, color="k", lw=2)
    strip.set(xlim=(0, 0.6), ylim=(1, 0), xlabel="length / b", ylabel="depth / b")
    return fig
