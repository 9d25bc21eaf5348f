"""Two published answers to how safe is safe enough, each found by a search for the least cost."""

import numpy as np
from scipy.optimize import minimize_scalar

from relib import Exponential, Lognormal, Model, form
from relib_book.published.comparison import Row

__all__ = ["cheapest_dike", "life_safety_index", "rows"]

LIFE_SAFETY_TARGETS = {1e-3: 3.1, 1e-4: 3.7, 1e-5: 4.2}  # for one year, by the cost ratio K1

_DIKE = "Second-hand, as quoted in TU Delft's MUDE textbook."
_LIFE = (
    "Second-hand, as quoted in Pystra's documentation, for the class of costs that starts at this "
    "K1. The c.o.v. of 0.4 in both variables is Pystra's choice."
)


def cheapest_dike(
    mode: float, scale: float, per_metre: float, loss: float, rate: float
) -> tuple[float, float]:
    """The height of least cost, with floods discounted at `rate`, and its annual probability."""
    surge = Exponential(mean=scale)  # above the mode

    def cost(rise: float) -> float:
        return rise + float(surge.sf(rise)) * loss / (rate * per_metre)

    rise = float(minimize_scalar(cost, bounds=(0, 40 * scale)).x)
    return mode + rise, float(surge.sf(rise))


def life_safety_index(cost_ratio: float, cov: float) -> float:
    """The annual β at the least K1 × (ratio of the means) + Pf, for two lognormals of one `cov`."""

    def analysed(log_ratio: float) -> tuple[float, float]:
        means = {"R": np.exp(log_ratio), "S": 1.0}
        model = Model({name: Lognormal(mean=mean, cov=cov) for name, mean in means.items()})
        found = form(lambda R, S: np.log(R / S), model)
        return found.beta, np.log(cost_ratio * means["R"] + found.pf)

    search = minimize_scalar(lambda log_ratio: analysed(log_ratio)[1], bounds=(cov, 10 * cov))
    return analysed(search.x)[0]


def rows() -> tuple[Row, ...]:
    """Van Dantzig's dike, and the three targets of the life quality index."""
    height, chance = cheapest_dike(1.96, 0.33, 40.1e6, 24.2e9, 0.015)
    return (
        Row(
            source="other",
            item="Van Dantzig's dike, annual probability of a flood",
            standing="reproduced",
            published=8e-6,
            computed=chance,
            tolerance=0.5e-6,
            note=_DIKE,
        ),
        Row(
            source="other",
            item="Van Dantzig's dike, height (m)",
            standing="differs",
            published=5.83,
            computed=height,
            expected=5.8247,
            tolerance=0.005,
            note=f"{_DIKE} The printed height follows from the probability rounded to one figure.",
        ),
        *(
            Row(
                source="other",
                item=f"Fischer, Barnardo and Faber (2012), annual β for K1 = {ratio:.5f}".rstrip(
                    "0"
                ),
                standing="recovered",
                published=printed,
                computed=life_safety_index(ratio, 0.4),
                tolerance=0.05,
                note=_LIFE,
            )
            for ratio, printed in LIFE_SAFETY_TARGETS.items()
        ),
    )
