"""The retaining wall of Kawamura, Nakayama and Aida (河村・中山・相田)."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from functools import partial

import numpy as np
from scipy.optimize import least_squares

from relib import Model, Normal, form, monte_carlo, sorm
from relib._types import Array
from relib_book.published.comparison import Cause, Row
from relib_book.published.verdict import Verdict, named, tally
from relib_book.wall.mechanics import Wall, sliding_gradient, sliding_margin

__all__ = [
    "TABLE_2",
    "WALL",
    "fit_wall",
    "margin",
    "model",
    "paper_iteration",
    "rows",
    "table_misfit",
]

# Lost with the paper's drawing, and recovered from Table 2 by `fit_wall`.
WALL = Wall(height=4.5, concrete_area=2.425, soil_area=5.33)

# β at each iteration, by the difference step over the mean. None is the exact gradient.
TABLE_2: dict[float | None, tuple[float, ...]] = {
    1e-1: (2.5733, 3.1479, 3.1804, 3.1727, 3.1710, 3.1709, 3.1709),
    1e-2: (2.6593, 3.1520, 3.1607, 3.1522, 3.1511, 3.1511),
    1e-3: (2.6675, 3.1520, 3.1587, 3.1502, 3.1491, 3.1491),
    1e-4: (2.6683, 3.1519, 3.1585, 3.1500, 3.1490, 3.1490),
    None: (2.6684, 3.1520, 3.1584, 3.1500, 3.1490, 3.1490),
}
_CPU_SECONDS = (1.9, 1.7, 1.7, 1.8, 9.1)

_OFF_THE_SURFACE = Cause(
    "Iteration stops short",
    "The iteration that gives Table 2 leaves the correlations out of its direction, so it comes "
    "to rest before it reaches the limit surface. Its β is too low, which is on the safe side. "
    "The paper's conclusion about the difference step stands.",
)
_NO_COMPUTER = Cause(
    "Computer not named",
    "The paper times its runs, and names neither its computer nor its program.",
)

margin = partial(sliding_margin, WALL)


def model(friction: float = 30.0, correlation: float = 1.0) -> Model:
    """The paper's Table 1, with the mean of both angles in degrees and a factor on every ρ."""
    return Model(
        {
            "gamma_c": Normal(mean=2.5, cov=0.005),
            "gamma_s": Normal(mean=1.9, cov=0.1),
            "q": Normal(mean=1.0, cov=0.06),
            "phi": Normal(mean=friction, cov=0.1),
            "delta": Normal(mean=friction, cov=0.1),
        },
        correlation={
            ("gamma_s", "phi"): 0.9 * correlation,
            ("gamma_s", "delta"): 0.9 * correlation,
            ("phi", "delta"): 0.95 * correlation,
        },
    )


def paper_iteration(h: float | None, iterations: int, wall: Wall = WALL) -> tuple[Array, Array]:
    """The iteration that gives the paper's Table 2. It is not FORM; use `relib.form` for that.

    Its β uses the full covariance but its direction leaves the correlation out, so it comes to
    rest off the limit surface. The paper's flow chart is lost: this scheme is inferred.

    Parameters
    ----------
    h : float or None
        Forward-difference step over each variable's mean; None for the exact gradient.
    iterations : int
    wall : Wall

    Returns
    -------
    betas : ndarray, shape (iterations,)
    points : ndarray, shape (iterations, 5)
        Where each β was computed, in the order of the model's variables.
    """
    variables = model()
    mean, std, covariance = variables.means, variables.stds, variables.covariance
    x, betas, points = mean, [], []
    for _ in range(iterations):
        Z = sliding_margin(wall, *x)
        if h is None:
            slope = sliding_gradient(wall, *x)
        else:
            slope = (sliding_margin(wall, *(x + np.diag(h * mean)).T) - Z) / (h * mean)
        beta = (Z + slope @ (mean - x)) / np.sqrt(slope @ covariance @ slope)
        betas.append(beta)
        points.append(x)
        x = mean - beta * std * (std * slope) / np.linalg.norm(std * slope)
    return np.array(betas), np.array(points)


def table_misfit(wall: Wall) -> Array:
    """Computed minus printed β, for the 31 entries of Table 2."""
    return np.concatenate(
        [paper_iteration(h, len(printed), wall)[0] - printed for h, printed in TABLE_2.items()]
    )


def fit_wall(start: Wall, *, keep_height: bool = False) -> Wall:
    """The dimensions that fit Table 2 best by least squares, searched from `start`."""
    sizes = astuple(start)
    kept, free = (sizes[:1], sizes[1:]) if keep_height else ((), sizes)
    fit = least_squares(
        lambda x: 1e4 * table_misfit(Wall(*kept, *x)), free, bounds=(0.01, 100), x_scale="jac"
    )
    return Wall(*kept, *fit.x.tolist())


def rows() -> tuple[Row, ...]:
    """Table 2 entry by entry, its timings, and the wall's true reliability index."""
    return (*_table_rows(), *_index_rows())


def verdict(rows: Sequence[Row]) -> Verdict:
    """Whether the paper matches, from its `rows`."""
    (index,) = named(rows, "by FORM")
    return Verdict(
        "table matches, final β does not",
        f"We match {tally(named(rows, 'Table 2, β'))} values of β in its table, with a wall and "
        "an iteration inferred from them. That iteration stops short of the failure surface, and "
        f"ends at {index.published:.3f}. FORM gives {index.computed:.3f}, and simulation agrees.",
    )


def _table_rows() -> Iterator[Row]:
    labels = ["exact gradient" if h is None else f"h = {h:g}" for h in TABLE_2]
    for label, (h, printed) in zip(labels, TABLE_2.items(), strict=True):
        for i, beta in enumerate(paper_iteration(h, len(printed))[0]):
            yield Row(
                source="wall",
                item=f"Table 2, β, {label}, iteration {i + 1}",
                published=printed[i],
                computed=beta,
                tolerance=1.5e-4,
                standing="recovered",
                note="The wall's three dimensions and the iteration are inferred from this table. "
                "The tolerance is its rounding and one unit of its last digit.",
            )
    for label, seconds in zip(labels, _CPU_SECONDS, strict=True):
        yield Row(
            source="wall",
            item=f"Table 2, CPU time (s), {label}",
            published=seconds,
            standing="unavailable",
            cause=_NO_COMPUTER,
        )


def _index_rows() -> Iterator[Row]:
    row = partial(
        Row,
        source="wall",
        published=TABLE_2[None][-1],
        standing="differs",
        counted=False,
        cause=_OFF_THE_SURFACE,
    )
    yield row(
        item="Reliability index by FORM",
        computed=form(margin, model()).beta,
        expected=3.275786,
        tolerance=1e-5,
        note="OpenTURNS and Pystra give the same index as ours.",
    )
    yield row(
        item="Reliability index by SORM",
        computed=sorm(margin, model()).beta,
        expected=3.2779,
        tolerance=2e-4,
        note="The surface is nearly flat, so its curvature does not account for the difference.",
    )
    yield row(
        item="Reliability index by Monte Carlo",
        computed=monte_carlo(margin, model(), samples=4 * 10**6, seed=1).beta,
        expected=3.2779,
        tolerance=0.025,
        note="Four million samples agree with FORM, within four standard errors.",
    )
