"""The published examples of chapter 17. All their printed numbers are at second hand.

The truss is from Marelli and Sudret (2018), as quoted in Pystra's documentation. The oscillator and
the four branches are from Echard and others (2011, 2013), as quoted in that of UQTestFuns.
"""

import math
from functools import cache, partial

import numpy as np
from scipy.stats import norm

from relib import Gumbel, Lognormal, Model, Normal, form, importance_sampling, sorm
from relib._types import Array
from relib_book.published.comparison import Row
from relib_book.surrogates.mechanics import deflection
from relib_book.systems.examples import four_branch_exact

__all__ = ["TRUSS", "oscillator", "oscillator_model", "rows", "truss_margin"]

TRUSS = Model(
    {
        "E1": Lognormal(mean=2.1e11, cov=0.1),
        "A1": Lognormal(mean=2e-3, cov=0.1),
        "E2": Lognormal(mean=2.1e11, cov=0.1),
        "A2": Lognormal(mean=1e-3, cov=0.1),
        **{f"P{i}": Gumbel(mean=50e3, std=7.5e3) for i in range(1, 7)},
    }
)
"""The ten variables of the 23-bar truss, in newtons and metres."""

SAMPLES = 100_000  # round the design point; they give each probability to about 1 %

_row = partial(Row, source="other", standing="reproduced")


def truss_margin(**variables: Array) -> Array:
    """The limit of 0.12 m less the deflection by virtual work, for the variables of `TRUSS`."""
    return 0.12 - deflection(*(variables[name] for name in TRUSS.names))


def oscillator(m: Array, c1: Array, c2: Array, r: Array, F: Array, t: Array) -> Array:
    """Three yield displacements r, less the swing of a mass on two springs after a pulse."""
    omega = np.sqrt((c1 + c2) / m)
    return 3 * r - abs(2 * F * np.sin(omega * t / 2) / (m * omega**2))


def oscillator_model(force: float = 1.0, std: float = 0.2) -> Model:
    """The oscillator's six normal variables, given the mean and the deviation of the force."""
    moments = {"m": (1, 0.05), "c1": (1, 0.1), "c2": (0.1, 0.01), "r": (0.5, 0.05)}
    moments |= {"F": (force, std), "t": (1, 0.2)}
    return Model({name: Normal(mean=mean, std=s) for name, (mean, s) in moments.items()})


def _counted(item: str, published: float, its_cov: float, computed: float, cov: float) -> Row:
    """A printed result of Monte Carlo beside our own value, each with its c.o.v."""
    error = math.hypot(its_cov * published, cov * computed)
    return _row(
        item=f"{item}, Pf by simulation",
        published=published,
        computed=computed,
        tolerance=float(f"{2 * error:.2g}"),
        note="At second hand. The tolerance is two standard errors of the difference.",
    )


def _truss_rows() -> tuple[Row, ...]:
    item = "Marelli and Sudret (2018) in Pystra's notebook, 23-bar truss"
    curved = sorm(truss_margin, TRUSS)
    beta = curved.form.beta
    factors = 1 + norm.pdf(beta) / norm.sf(beta) * np.array(curved.curvatures)
    sampled = importance_sampling(truss_margin, TRUSS, samples=SAMPLES, seed=1)
    means = {name: variable.mean for name, variable in TRUSS.variables.items()}
    return (
        _row(
            item="Pystra's notebook, 23-bar truss, deflection at the means (mm)",
            published=77.836,
            computed=1000 * float(deflection(*map(np.asarray, means.values()))),
            tolerance=5e-4,
        ),
        _row(
            item=f"{item}, Pf by FORM",
            published=0.76e-3,
            computed=curved.form.pf,
            tolerance=5e-6,
            note="At second hand.",
        ),
        _row(
            item=f"{item}, Pf by SORM",
            standing="recovered",
            published=1.63e-3,
            computed=float(norm.sf(beta) / np.sqrt(factors.prod())),
            tolerance=5e-6,
            note="At second hand, and the formula is not named. Hohenbichler and Rackwitz's gives "
            f"this value, as Pystra's notebook found; Breitung's gives {curved.pf:.5f}.",
        ),
        _counted(item, 1.52e-3, (1.52e-3 * 1e6) ** -0.5, sampled.pf, sampled.cov),
    )


def _oscillator_rows() -> tuple[Row, ...]:
    item = "Echard et al. ({}) in UQTestFuns, oscillator with a mean force of {:g}".format
    found = []
    for year, force, std, by_form, counted, its_cov in [
        (2011, 1.0, 0.2, None, 2.834e-2, 0.022),
        (2013, 0.6, 0.1, 9.76e-6, 9.09e-6, 0.0247),
        (2013, 0.45, 0.075, 1.56e-8, 1.55e-8, 0.0268),
    ]:
        model = oscillator_model(force, std)
        if by_form:
            found.append(
                _row(
                    item=f"{item(year, force)}, Pf by FORM",
                    published=by_form,
                    computed=form(oscillator, model).pf,
                    tolerance=0.005 * 10 ** math.floor(math.log10(by_form)),
                    note="At second hand.",
                )
            )
        sampled = importance_sampling(oscillator, model, samples=SAMPLES, seed=1)
        found.append(_counted(item(year, force), counted, its_cov, sampled.pf, sampled.cov))
    return tuple(found)


@cache
def rows() -> tuple[Row, ...]:
    """The truss, the oscillator and the four branches."""
    item = "Echard et al. (2011) in UQTestFuns, four branches with p = 6/√2"
    branches = _counted(item, 4.416e-3, (4.416e-3 * 1e6) ** -0.5, four_branch_exact(), 0)
    return (*_truss_rows(), *_oscillator_rows(), branches)
