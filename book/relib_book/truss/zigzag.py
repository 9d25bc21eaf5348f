"""The drawing of the paper's search as it zigzags about the optimum. Areas are in mm²."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relib._types import Array
from relib.optimize import Optimum
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure
from relib_book.truss.cost import expected_cost
from relib_book.truss.search import count_matches, paper_search
from relib_book.truss.source import PROBLEM, STEPS, TABLE_1

# One member of each mirror pair, counted from 0, by its label.
_MEMBERS = {"1": 0, "2, 4": 1, "3": 2, "5, 6": 4, "7, 10": 6, "8, 9": 7}
_DESIGNS = dict(zip(("heavy", "light"), TABLE_1, strict=True))
_MARKS = {"heavy": ("o", BLUE), "light": ("s", GREEN)}


@dataclass(frozen=True, eq=False)
class Zigzag:
    """The paper's two searches, carried on to the last of `steps`, beside the `optimum`."""

    optimum: Optimum

    # By step 30 every area has come down to about its final size.
    steps: ClassVar[range] = range(30, 56)
    starts: ClassVar[dict[str, float]] = {f"{start:,.0f} mm²": start for start in STEPS}

    @cached_property
    def paths(self) -> dict[float, Array]:
        """By the starting area, the areas after each step."""
        return {
            start: paper_search(PROBLEM, start, (coarse, self.steps[-1] - coarse))
            for start, (coarse, _) in STEPS.items()
        }

    @cached_property
    def excesses(self) -> dict[float, Array]:
        """By the starting area, how far the cost is above the least after each step, per cent."""
        return {
            start: np.array([self._excess(areas) for areas in path])
            for start, path in self.paths.items()
        }

    def draw(self, start: str, step: int) -> Figure:
        """The areas at one of the `steps` from one of the `starts`, over that search's costs."""
        areas = self.paths[self.starts[start]][step]
        cost = expected_cost(PROBLEM, areas)[0]
        title = f"Step {step}: M₀ = {cost / 1e6:,.3f} million yen"
        for name, design in _DESIGNS.items():
            if count_matches(areas, design.areas) == len(areas):
                title += f", the {name} design"
        fig, (top, bottom) = figure(2, height=5)
        top.set_title(title)
        self._draw_areas(top, areas)
        self._draw_costs(bottom, self.starts[start], step)
        return fig

    def _excess(self, areas: Array) -> float:
        return 100 * (expected_cost(PROBLEM, areas)[0] / self.optimum.cost - 1)

    def _draw_areas(self, ax: Axes, areas: Array) -> None:
        def offsets(areas: Array) -> Array:
            return 100 * (areas / self.optimum.x - 1)[list(_MEMBERS.values())]

        ax.axhline(0, color=GREY, lw=0.8)
        for name, design in _DESIGNS.items():
            marker, colour = _MARKS[name]
            printed = offsets(np.array(design.areas))
            ax.plot(printed, marker, color=colour, mfc="none", ms=11, mew=1.4, label=name)
        ax.plot(offsets(areas), "x", color=RED, ms=7, mew=2)
        ax.set_xticks(range(len(_MEMBERS)), _MEMBERS)
        ax.set(xlim=(-0.4, 5.4), ylim=(-20, 25), xlabel="member", ylabel="area over\noptimum (%)")
        ax.legend(loc="upper right", ncols=2, handletextpad=0.1, columnspacing=0.8, borderpad=0.2)

    def _draw_costs(self, ax: Axes, start: float, step: int) -> None:
        excess = self.excesses[start]
        ax.semilogy(self.steps, excess[self.steps.start :], ".-", color=GREY, lw=1)
        for name, design in _DESIGNS.items():
            if design.start == start:
                marker, colour = _MARKS[name]
                stop = sum(STEPS[start])
                ax.plot(stop, excess[stop], marker, color=colour, mfc="none", ms=11, mew=1.4)
        ax.plot(step, excess[step], "x", color=RED, ms=7, mew=2)
        ax.set(xlim=(self.steps[0] - 1, self.steps[-1] + 1), ylim=(0.3, 3e5))
        ax.set(xlabel="step", ylabel="cost over\noptimum (%)")
        ax.set_yticks([1, 100, 10_000], ["1", "100", "10,000"])
        ax.minorticks_off()
