"""Draw the README's picture: all the levels of chapter 4's subset simulation at once."""

from pathlib import Path

import numpy as np

import relib
from relib_book.page import BLUE, GREEN, GREY, ORANGE, RED, SKY, figure
from relib_book.simulation.benchmarks import PROBLEMS


def main() -> None:
    problem = PROBLEMS["four-branch"]

    def g(x1: np.ndarray, x2: np.ndarray) -> np.ndarray:
        return np.add(problem.g(x1, x2), 1.5)

    result = relib.subset_simulation(g, problem.model, samples=1500, seed=1)
    mesh = np.meshgrid(*[np.linspace(-6, 6, 200)] * 2)
    fig, ax = figure(height=4.2)
    ax.contourf(*mesh, g(*mesh), [-99, 0], colors=[RED], alpha=0.15)
    for i, (level, colour) in enumerate(
        zip(result.levels, (GREY, SKY, BLUE, GREEN, ORANGE, RED), strict=False), 1
    ):
        ax.plot(*level.u.T, ".", ms=2, color=colour, label=f"level {i}")
    ax.set(
        aspect="equal",
        xlabel="$u_1$",
        ylabel="$u_2$",
        title="Subset simulation finds rare failures",
    )
    fig.legend(loc="outside right center", markerscale=5)
    fig.savefig(Path(__file__).parents[1] / "_static" / "levels.png", dpi=100)


if __name__ == "__main__":
    main()
