"""Drawings of the portal frame and the bridge tower, and of the search for their optima."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from scipy.ndimage import minimum_filter

from relib._types import Array
from relib.optimize import Optimum
from relib_book.earthquake.bracket import Search
from relib_book.earthquake.design import MOST_DAMAGE, TowerDesign
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.source import LOSS_RATIOS, Sweep
from relib_book.earthquake.tower import SEGMENTS, Tower
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = [
    "LIMITS",
    "draw_balance",
    "draw_barrier",
    "draw_cost_map",
    "draw_frame",
    "draw_powell",
    "draw_search",
    "draw_sweeps",
    "draw_tower",
    "draw_tower_unknowns",
    "draw_whole_cost",
    "tower_optimum",
]

LIMITS = {1: "strict", 2: "loose"}  # the paper's two cases
_INERTIAS, _WIDTHS = np.geomspace(3, 30, 56), np.geomspace(10, 70, 48)
_VALLEY = 15  # a valley's bottom is the cheapest point in a square of so many points a side


def draw_frame() -> Figure:
    """The assumed frame, its masses, and its swayed shape."""
    frame = Frame(1, 1)
    H, L = frame.height, frame.span
    fig, ax = sheet((-1.8, L + 1.6), (-1.6, H + 1.3), height=3.5)
    ax.plot([0, 0, L, L], [0, H, H, 0], color=BLUE, lw=4)
    ax.fill([0, L, L, 0], [H + 0.1, H + 0.1, H + 0.7, H + 0.7], fc="lightgrey", ec="k")
    ax.text(L / 2, H + 0.38, f"deck, {frame.deck:g} tf", ha="center", va="center")
    share = np.linspace(0, 1, 30)
    for x in (0, L):
        ax.plot(x + 0.6 * share**2 * (2.5 - 1.5 * share), H * share, "--", color=GREY, lw=1)
        ax.plot([x, x], [H / 3, 2 * H / 3], "ko", ms=7)
    ax.text(L + 0.7, H - 0.1, "sway", color=GREY)
    ax.text(L / 2, H - 0.6, "beam, $I_b$", ha="center", color=BLUE)
    ax.text(0.55, H / 2, "columns, $I_c$", color=BLUE)
    ax.plot([-0.7, L + 0.7], [0, 0], "k")
    force(ax, (L / 2 - 1, 0.3), (L / 2 + 1, 0.3))
    ax.text(L / 2, 0.55, "ground shaking", ha="center", color=RED)
    dimension(ax, (-1, 0), (-1, H), f"{H:g} m")
    dimension(ax, (0, -0.6), (L, -0.6), f"{L:g} m", side=-1)
    return fig


def draw_tower() -> Figure:
    """The assumed tower and pier, seen from the side of the bridge."""
    tower = Tower(1, 30, 1)
    pier, top, half = tower.pier_height, tower.pier_height + tower.height, tower.width / 2
    fig, ax = sheet((-75, 110), (-32, top + 28), height=4.8)
    ax.fill([-half, half, half, -half], [0, 0, pier, pier], fc="lightgrey", ec="k")
    ax.plot([0, 0], [pier, top], color=BLUE, lw=4)
    ax.plot(np.zeros(SEGMENTS - 1), np.linspace(pier, top, SEGMENTS + 1)[1:-1], "ko", ms=7)
    x = np.linspace(-38, 60, 50)
    ax.plot(x, top - 0.6 * abs(x) + 0.002 * x**2, color=GREY, lw=1.2)
    force(ax, (0, top + 18), (0, top))
    ax.text(4, top + 12, f"cable load, {tower.cable_load:,.0f} tf", color=RED)
    ax.text(8, 92, "steel tower, $I$", color=BLUE)
    ax.text(half + 5, 22, f"concrete pier,\n{tower.pier_length:g} m across")

    zigzag, run = np.array([0, 0, 2, -2, 2, -2, 0, 0]), np.linspace(0, 1, 8)
    for edge in (-half + 3, half - 3):
        ax.plot(edge + zigzag, -12 * run, color=GREEN, lw=1.2)
    ax.plot(half + 14 * run, 2 + zigzag, color=GREEN, lw=1.2)
    ax.plot([-half - 5, half + 14, half + 14], [-12, -12, 7], "k", lw=1)
    ax.text(half + 18, -6, "soil springs, $E_s$", color=GREEN)
    dimension(ax, (-50, 0), (-50, pier), f"{pier:g} m")
    dimension(ax, (-50, pier), (-50, top), f"{tower.height:g} m")
    dimension(ax, (-half, -18), (half, -18), "width $B$", side=-1)
    return fig


def draw_tower_unknowns() -> Figure:
    """The tower in a displaced position, much exaggerated, with its seven unknowns."""
    tower = Tower(1, 30, 1)
    pier, half, shift, turn = tower.pier_height, tower.width / 2, 20, 0.25
    fig, ax = sheet((-50, 100), (-16, pier + tower.height + 14), height=4.8)
    block = np.array([[-half, half, half, -half], [-pier, -pier, 0, 0]])
    turned = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]]) @ block
    ax.fill(block[0], block[1] + pier, fc="none", ec=GREY, ls="--")
    ax.fill(turned[0] + shift, turned[1] + pier, fc="lightgrey", ec="k", alpha=0.8)
    ax.plot([0, 0], [pier, pier + tower.height], "--", color=GREY, lw=1)

    share = np.linspace(0, 1, 10 * SEGMENTS + 1)
    sway = (1 - share) * (shift + (turn * tower.height + shift) * share + 110 * share**2)
    level = pier + tower.height * share
    ax.plot(sway, level, color=BLUE, lw=3)
    for i, (x, y) in enumerate(zip(sway[:-1:10], level[:-1:10], strict=True)):
        force(ax, (0, y), (x, y))
        ax.text(-4, y + 5 * (i == 0), f"$v_{i}$" if i else "$u$", ha="right", va="center", c=RED)
    ax.plot(sway[10:-1:10], level[10:-1:10], "ko", ms=6, zorder=1.5)
    ax.plot(0, level[-1], "s", color=GREY)
    ax.text(5, level[-1] + 3, "held by the cables", color=GREY)

    corner = turned[:, 1] + [shift, pier]
    angles = np.linspace(0, turn, 10)
    ax.plot(*(corner + [[0, 0], [0, 34]]).T, ":", color="k", lw=1)
    ax.plot(*(corner + 30 * np.column_stack([np.sin(angles), np.cos(angles)])).T, color=RED)
    ax.text(corner[0] + 11, corner[1] + 25, r"rotation $\theta$", color=RED)
    ax.text(-half - 3, 15, "at rest", ha="right", color=GREY)
    return fig


def draw_search(search: Search, omegas: Array) -> Figure:
    """A search's trials, over the total cost that relib finds at the frequencies `omegas`."""
    problem, best = search.problem, search.best
    tried = np.array([(t.omega, t.total) for t in search.table.values() if t])
    fig, ax = figure(height=3.4)
    ax.plot(omegas, [problem.initial(w) for w in omegas], "--", color=GREY, label="initial cost")
    ax.plot(omegas, problem.costs(omegas), color=BLUE, label="total cost")
    ax.plot(*tried.T, "o", color=RED, ms=5, label="trials by hand")
    ax.axhline(best.total, color=RED, ls=":", lw=1)
    top = 1.1 * tried[tried[:, 1] < 1.4 * best.total, 1].max(initial=1.1 * best.total)
    ax.set(xlim=omegas[[0, -1]], ylim=(0.95 * problem.initial(omegas[0]), top))
    ax.set(xlabel="natural frequency (rad/s)", ylabel="cost (tonnes of steel)")
    ax.legend(loc="upper center", bbox_to_anchor=(0.62, 1))
    return fig


def draw_sweeps(sweeps: Mapping[str, Sequence[Sweep]]) -> Figure:
    """Cost, weight, damage and α·D̄r against the loss ratio: a column for each pair of cases."""
    fig, axes = figure(4, len(sweeps), height=6.4, sharex=True, sharey="row", squeeze=False)
    for column, (name, cases) in zip(axes.T, sweeps.items(), strict=True):
        column[0].set_title(name)
        for found, style, colour in zip(cases, ("o-", "x--"), (BLUE, RED), strict=True):
            curves = (found.total_cost, found.initial_cost, 100 * found.damage, 100 * found.product)
            for ax, values in zip(column, curves, strict=True):
                ax.plot(
                    LOSS_RATIOS,
                    values,
                    style,
                    color=colour,
                    ms=4,
                    lw=1.2,
                    label=f"{LIMITS[found.design.case]} limits",
                )
        column[-1].set(xlabel=r"loss ratio $\alpha_L$", xticks=LOSS_RATIOS)
    labels = ("total cost (tf)", "weight (tf)", r"$\bar D_r$ (%)", r"$\alpha_L \bar D_r$ (%)")
    for ax, label in zip(axes[:, 0], labels, strict=True):
        ax.set(ylabel=label, ylim=(0, 1.1 * ax.get_ylim()[1]))
    axes[2, -1].legend()
    return fig


def draw_balance(omega: Array, initial: Array, damage: Array, loss_ratio: float) -> Figure:
    """An oscillator's costs, tf, against its natural frequency, near the optimum."""
    total = initial * (1 + loss_ratio * damage)
    i = total.argmin()
    fig, ax = figure(height=3.4)
    ax.fill_between(omega, initial, total, color=RED, alpha=0.2, lw=0, label="expected loss")
    ax.plot(omega, initial, "--", color=GREY, label="initial cost")
    ax.plot(omega, total, color=BLUE, label="total cost")
    ax.plot(omega[i], total[i], "o", color=RED)
    ax.set(xlim=omega[[0, -1]], ylim=(initial[0], 1.2 * initial[-1]))
    ax.set(xlabel="natural frequency (rad/s)", ylabel="cost (tonnes of steel)")
    ax.set_title(
        f"{omega[i]:.1f} rad/s: damage {100 * damage[i]:.2f} %, "
        f"loss share {100 * loss_ratio * damage[i]:.1f} %"
    )
    ax.legend(loc="lower right")
    return fig


def draw_whole_cost(weights: Array, damage: Array, loss_ratio: float) -> Figure:
    """The total cost of frames of every weight, down to none."""
    total = weights * (1 + loss_ratio * damage)
    allowed = damage <= MOST_DAMAGE
    i = np.where(allowed, total, np.inf).argmin()
    fig, ax = figure(height=3.4)
    label = f"damage over {MOST_DAMAGE}"
    ax.axvspan(0, weights[allowed].min(), color=GREY, alpha=0.15, label=label)
    ax.plot(weights, weights, "--", color=GREY, lw=1, label="initial cost")
    ax.plot(weights, total, color=BLUE, label="total cost")
    ax.plot(weights[i], total[i], "o", color=RED)
    ax.set(xlim=(0, 3), ylim=(0, 9), xlabel="weight of steel (tf)", ylabel="cost (tf of steel)")
    ax.set_title(f"Damage {100 * damage[i]:.2f} %, loss share {100 * loss_ratio * damage[i]:.1f} %")
    ax.legend(loc="upper right")
    return fig


def draw_powell() -> Figure:
    """One round of Powell's method on x² − xy + y² − 3x."""
    x, y = np.meshgrid(np.linspace(-0.3, 3.3, 80), np.linspace(-0.4, 1.9, 80))
    fig, ax = figure(height=3.5)
    levels = [-2.8125, -2.25, -1.3, 0]
    ax.contour(x, y, x**2 - x * y + y**2 - 3 * x, levels, colors="silver", linestyles="-")
    ax.plot([0, 1.5, 1.5], [0, 0, 0.75], "o-", color=BLUE, label="along each axis")
    ax.plot([0, 2], [0, 1], "--", color=RED, label="along the net move")
    ax.plot(2, 1, "*", color=RED, ms=14)
    ax.set(xlabel="size x", ylabel="size y", aspect="equal")
    ax.legend(loc="upper left")
    return fig


def draw_barrier() -> Figure:
    """ln x − w ln(1 − 2/x) for three weights w."""
    x = 2 + np.geomspace(1e-9, 3, 600)
    fig, ax = figure(height=3.3)
    ax.axvspan(1.6, 2, color=GREY, alpha=0.15)
    ax.text(1.8, 1.6, "not allowed", rotation=90, ha="center", va="center")
    for weight, line, colour in ((1, "--", GREY), (0.1, "-", BLUE), (0.01, ":", RED)):
        ax.plot(x, np.log(x) - weight * np.log(1 - 2 / x), line, c=colour, label=f"w = {weight}")
        best = 2 * (1 + weight)
        ax.plot(best, np.log(best) - weight * np.log(1 - 2 / best), "o", color=colour)
    ax.set(xlim=(1.6, 5), ylim=(0.5, 2.8), xlabel="size x", ylabel="penalised cost")
    ax.legend(loc="lower right")
    return fig


def tower_optimum(soil: float, case: int, damping: float) -> tuple[TowerDesign, Optimum]:
    """The tower's problem on soil of modulus `soil`, tf/m², and its optimum for α = 6."""
    design = TowerDesign(soil_modulus=soil, case=case, damping=damping)
    return design, design.optimise(6)


def _costs(design: TowerDesign, sizes: Array) -> Array:
    """The total cost of each row of sizes, or NaN where it is not allowed."""
    found = design.assess_all(sizes)
    return np.array([each.total_cost(6) if each.allowed else np.nan for each in found])


def _zoom(design: TowerDesign, sizes: Array) -> tuple[Array, float]:
    """The cheapest sizes near these, and their cost. Finer maps are quicker than a search."""
    for step in (0.025, 0.01, 0.003):
        near = sizes * np.exp(step * np.mgrid[-2:3, -2:3].reshape(2, -1).T)
        costs = _costs(design, near)
        sizes = near[np.nanargmin(costs)]
    return sizes, np.nanmin(costs)


def _cost_map(soil: float, cross_terms: bool) -> tuple[Array, list[tuple[Array, float]]]:
    """The map, and the sizes and cost at the bottom of each valley, the cheapest first."""
    design = TowerDesign(soil_modulus=soil, cross_terms=cross_terms)
    sizes = np.array([(inertia, width) for width in _WIDTHS for inertia in _INERTIAS])
    costs = _costs(design, sizes).reshape(len(_WIDTHS), -1)
    filled = np.nan_to_num(costs, nan=np.inf)
    lowest = (costs == minimum_filter(filled, size=_VALLEY, mode="nearest")).ravel()
    bottoms = sorted((_zoom(design, start) for start in sizes[lowest]), key=lambda found: found[1])
    return costs, bottoms[:2]


def draw_cost_map(soil: float, cross: str) -> Figure:
    """The tower's total cost over its least, "with" or "without" cross terms; `soil` in tf/m²."""
    costs, ((best, least), *others) = _cost_map(soil, cross == "with")
    excess = np.maximum(100 * (costs / least - 1), 0)
    steps = [0, 2, 5, 10, 15, 25, 50, 100]
    fig, ax = figure(height=3.9)
    scale = BoundaryNorm(steps, 256, extend="max")
    mesh = ax.contourf(
        _INERTIAS, _WIDTHS, excess, steps, norm=scale, cmap="viridis_r", extend="max"
    )
    ax.plot(*best, "*", color=RED, mec="k", ms=15)
    for sizes, _ in others:
        ax.plot(*sizes, "o", color="white", mec="k", ms=7)
    ax.set(xscale="log", yscale="log", xlim=(3, 30), ylim=(10, 70))
    ax.set(xlabel="tower's I (m⁴)", ylabel="pier's width B (m)")
    for axis, ticks in ((ax.xaxis, (3, 5, 10, 20, 30)), (ax.yaxis, (10, 20, 30, 50, 70))):
        axis.set_ticks(ticks, [str(tick) for tick in ticks])
    ax.minorticks_off()
    ax.set_title(f"Least cost about {round(least, -1):,.0f} tf")
    fig.colorbar(mesh, label="total cost above the least (%)")
    return fig
