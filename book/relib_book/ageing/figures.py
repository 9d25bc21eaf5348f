"""Drawings of the ageing details, and of the ideas of chapter 15."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.stats import lognorm

from relib._types import Array
from relib_book.ageing.mechanics import chloride_share, crack_life, lasting_depth
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREEN, GREY, RED, SKY, figure

__all__ = [
    "draw_crossings",
    "draw_details",
    "draw_growth",
    "draw_inspection",
    "draw_life",
    "draw_profiles",
    "draw_ranges",
    "draw_sn_curve",
]


def draw_details(thickness: float, cover: float) -> Figure:
    """A welded plate with a crack, beside a bar under its cover. The sizes, in mm, are labels."""
    fig, ax = sheet((-28, 222), (-22, 72), height=2.3)
    ax.fill([0, 100, 100, 0], [0, 0, 20, 20], fc="lightgrey", ec="k")
    ax.fill([55, 65, 65, 55], [20, 20, 55, 55], fc="lightgrey", ec="k")
    for foot, toe in ((55, 45), (65, 75)):
        ax.fill([foot, toe, foot], [20, 20, 30], fc=GREY, ec="k")
    ax.fill([43.8, 46.2, 45], [20, 20, 9], color=RED)
    dimension(ax, (39, 9), (39, 20), "")
    ax.text(36, 14, "$a$", ha="right", va="center")
    dimension(ax, (12, 0), (12, 20), "")
    ax.text(12, -8, f"{thickness:g} mm", ha="center", va="center", fontsize=10)
    ax.text(42, 26, "crack", color=RED, ha="right")
    for tail, tip in ((0, -18), (100, 118)):
        force(ax, (tail, 10), (tip, 10), color=BLUE)
        ax.text((tail + tip) / 2, 16, "$S$", color=BLUE, ha="center")
    ax.text(55, -20, "welded steel", ha="center")

    ax.fill([140, 215, 215, 140], [-8, -8, 45, 45], fc="whitesmoke", ec="k")
    ax.add_patch(Circle((190, 4), 7, fc=GREY, ec="k"))
    ax.plot([163, 190], [11, 11], color=GREY, lw=0.6)
    dimension(ax, (167, 11), (167, 45), f"{cover:g} mm")
    ax.text(171, 27, "cover $d$", fontsize=10)
    for x in (152, 177, 202):
        force(ax, (x, 61), (x, 46), color=GREEN)
    ax.text(177, 64, "salt", color=GREEN, ha="center")
    ax.text(177, -20, "reinforced concrete", ha="center")
    return fig


def draw_life() -> Figure:
    """The density of a life, cut into the past, one year and the future."""
    fig, ax = figure(height=2.9)
    life = lognorm(0.45, scale=14)
    for start, end, colour in ((0, 9, GREY), (9, 10, RED), (10, 35, SKY)):
        t = np.linspace(start, end, 150)
        ax.fill_between(t, life.pdf(t), color=colour, alpha=0.6, lw=0)
    t = np.linspace(0, 35, 300)
    ax.plot(t, life.pdf(t), "k")
    arrow = {"arrowstyle": "-", "color": "k", "lw": 0.8}
    ax.annotate("failed\nearlier", (7, 0.015), (0.6, 0.04), arrowprops=arrow)
    ax.annotate("fail in year 10", (9.5, 0.055), (1, 0.076), arrowprops=arrow)
    ax.text(15.5, 0.015, "fail later", ha="center")
    ax.set(xlim=(0, 35), ylim=(0, 0.085), xlabel="life T (years)", ylabel="density (1/year)")
    return fig


def draw_sn_curve(median: float, scatter: float, slope: float) -> Figure:
    """An S–N curve with the band that holds 95 % of welds; `scatter` is that of ln A."""
    fig, ax = figure(height=2.9)
    ranges = np.array([25.0, 300.0])
    cycles, spread = median / ranges**slope, np.exp(1.96 * scatter)
    ax.loglog(cycles, ranges, color=BLUE, label="median weld")
    ax.fill_betweenx(ranges, cycles / spread, cycles * spread, color=SKY, alpha=0.4, lw=0)
    for level in (50, 100):
        life = median / level**slope
        ax.plot([1e5, life, life], [level, level, 25], ":", color=GREY, lw=1.2)
    ax.set_yticks([25, 50, 100, 200], ["25", "50", "100", "200"])
    ax.tick_params(axis="y", which="minor", left=False, labelleft=False)
    ax.set(xlim=(1e5, 1e9), ylim=(25, 300), xlabel="cycles to failure, N")
    ax.set_ylabel("stress range S (MPa)")
    ax.legend()
    return fig


def draw_ranges(mean: float, slope: float) -> Figure:
    """Where the cycles lie, and where the damage does, if stress ranges are exponential."""
    fig, ax = figure(height=2.9)
    ranges = np.linspace(0, 10 * mean, 300)
    cycles = np.exp(-ranges / mean) / mean
    damage = cycles * ranges**slope
    ax.plot(ranges, cycles, color=BLUE, label="cycles")
    ax.plot(ranges, damage / (damage.sum() * ranges[1]), "--", color=RED, label="damage")
    ax.set(xlim=(0, 10 * mean), ylim=(0, None), xlabel="stress range S (MPa)")
    ax.set_ylabel("share (1/MPa)")
    ax.legend()
    return fig


def draw_growth(rate: float, k: float, critical: float, years: float) -> Figure:
    """Cracks of several initial depths, and the one that fails after just so many `years`."""
    fig, ax = figure(height=3.2)
    boundary = float(lasting_depth(years, rate, k, critical))
    for share in (0.25, 0.5, 1, 1.7):
        start = min(share * boundary, (boundary + critical) / 2)
        life = crack_life(start, rate, k, critical)
        t = np.linspace(0, life, 200)
        colour = "k" if share == 1 else BLUE if share < 1 else RED
        ax.plot(t, lasting_depth(life - t, rate, k, critical), color=colour)
    ax.axhline(critical, color=GREY, ls="--", lw=1)
    ax.axvline(years, color=GREY, ls=":", lw=1)
    ax.plot(0, boundary, "ko", clip_on=False)
    ax.annotate("$a_t$", (0, boundary), (8, -9), textcoords="offset points")
    ax.text(4 * years, 1.03 * critical, "critical depth $a_c$", color=GREY, ha="right")
    ax.text(1.04 * years, 0.02 * critical, f"t = {years:g} years", color=GREY)
    ax.set(xlim=(0, 4 * years), ylim=(0, 1.12 * critical))
    ax.set(xlabel="time (years)", ylabel="crack depth a (mm)")
    return fig


def draw_inspection(
    rate: float, k: float, critical: float, detection: float, ages: tuple[float, float]
) -> Figure:
    """A crack traced back from its failure to an inspection, the two `ages`, and there missed."""
    inspected, failed = ages
    fig, (ax, side) = figure(1, 2, height=3.0, sharey=True, width_ratios=(2, 1))
    t = np.linspace(0, failed, 200)
    seen = float(lasting_depth(failed - inspected, rate, k, critical))
    ax.plot(t, lasting_depth(failed - t, rate, k, critical), "k")
    ax.axvline(inspected, color=GREEN, lw=1)
    ax.annotate(
        "inspection",
        (inspected, 0.6 * critical),
        (-13, 0),
        textcoords="offset points",
        color=GREEN,
        rotation=90,
    )
    ax.plot([failed, failed], [0, critical], ":", color=GREY, lw=1)
    dimension(ax, (inspected, 0.06 * critical), (failed, 0.06 * critical), r"$\tau$")
    ax.annotate(r"$a_\tau$", (inspected, seen), (-18, 6), textcoords="offset points")
    ax.plot([inspected, 1.1 * failed], [seen, seen], "--o", color=RED, lw=1, markevery=[0])
    ax.set(xlim=(0, 1.1 * failed), ylim=(0, critical), xlabel="age (years)")
    ax.set_ylabel("crack depth a (mm)")
    ax.locator_params(nbins=5, steps=[1, 2, 5, 10])

    depths, missed = np.linspace(0, critical, 100), np.exp(-seen / detection)
    side.plot(np.exp(-depths / detection), depths, color=GREEN)
    side.plot([0, missed, missed], [seen, seen, 0], "--o", color=RED, lw=1, markevery=[1])
    side.set(xlim=(0, 1), xlabel="chance of a miss, L")
    return fig


def draw_profiles(diffusion: float, critical_share: float, cover: float) -> Figure:
    """The chloride content against depth at three ages, with the steel and its critical content."""
    fig, ax = figure(height=3.0)
    x = np.linspace(0, 2 * cover, 200)
    for years, colour, style in ((5, BLUE, ":"), (20, GREEN, "--"), (80, RED, "-")):
        share = chloride_share(x, diffusion, years)
        ax.plot(x, share, style, color=colour, label=f"{years} years")
    ax.axhline(critical_share, color=GREY, lw=1)
    ax.axvline(cover, color="k", lw=1)
    ax.text(1.02 * cover, 0.9, "steel")
    ax.text(2 * cover, critical_share + 0.03, "critical", color=GREY, ha="right")
    ax.set(xlim=(0, 2 * cover), ylim=(0, 1), xlabel="depth x (mm)", ylabel="content, $c/c_s$")
    ax.legend(loc="upper right")
    return fig


def draw_crossings(t: Array, resistance: Array, load: Array) -> Figure:
    """One history of a load, shaded where it is above a falling resistance."""
    fig, ax = figure(height=2.9)
    ax.plot(t, resistance, color=BLUE, label="resistance")
    ax.plot(t, load, "--", color=RED, label="load")
    ax.fill_between(t, resistance, load, where=list(load > resistance), color=RED, alpha=0.6, lw=0)
    ax.set(xlim=(t[0], t[-1]), ylim=(1, None), xlabel="time (years)", ylabel="force (MN)")
    ax.legend(loc="lower left", ncols=2)
    return fig
