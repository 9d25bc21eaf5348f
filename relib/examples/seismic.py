"""The numbers in the text of Yamada, Furukawa and Fukuhara (山田・古川・福原).

Their dimensions, masses and spectra were in the lost figures, and damping and duration are not
given, so the results are for the structures assumed in `relib.examples.seismic_design`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from relib._types import Array
from relib.examples.comparison import Row
from relib.examples.seismic_design import (
    DURATION,
    FRAME_LIMITS,
    GROUNDS,
    TOWER_LIMITS,
    Design,
    FrameDesign,
    TowerDesign,
    ground,
)
from relib.seismic import synthetic_motions
from relib.structures.frame import Frame

__all__ = ["LOSS_RATIOS", "SOILS", "Sweep", "frame_sweep", "rows", "sweep", "tower_sweep"]

LOSS_RATIOS = (2, 4, 6, 8, 10)
SOILS = (10e4, 30e4)  # tf/m²

# ω1 at α = 2 and at α = 10, rad/s: the paper's, and ours on record.
_FREQUENCIES = {
    ("filtered noise", 1): ((12.5, 13.0), (17.89, 18.82)),
    ("filtered noise", 2): ((8.5, 9.1), (12.53, 13.47)),
    ("El Centro", 1): ((11.4, 11.8), (17.39, 18.09)),
    ("El Centro", 2): ((9.0, 9.3), (12.60, 13.89)),
}
# Our mean α·D̄r on record, for the towers on which it is not near the paper's 0.1, and why.
_TOWERS_THAT_DIFFER = {
    (10e4, 1): (0.276, "Widening our pier adds mass as well as stiffness, so m is only about 5."),
    (30e4, 1): (
        0.036,
        "Overturning sets our pier's width, so the optimum is safer than 1/(m − 1).",
    ),
    (30e4, 2): (
        0.035,
        "Overturning sets our pier's width, so the optimum is safer than 1/(m − 1).",
    ),
}

_row = partial(Row, source="seismic")


@dataclass(frozen=True, eq=False)
class Sweep:
    """The optima of one `design`, with an entry of each array for each of the `LOSS_RATIOS`.

    Attributes
    ----------
    design : Design
    sizes : ndarray
    total_cost, initial_cost : ndarray
        As tf of steel.
    damage : ndarray
        Expected damage ratio.
    omega : ndarray
        First natural frequency, rad/s.
    """

    design: Design
    sizes: Array
    total_cost: Array
    initial_cost: Array
    damage: Array
    omega: Array

    @property
    def product(self) -> Array:
        """α·D̄r."""
        return self.damage * LOSS_RATIOS


def sweep(design: Design) -> Sweep:
    """Optimise for each of the `LOSS_RATIOS`."""
    optima = [design.optimise(loss_ratio) for loss_ratio in LOSS_RATIOS]
    found = [design.assess(optimum.x) for optimum in optima]
    return Sweep(
        design,
        sizes=np.array([optimum.x for optimum in optima]),
        total_cost=np.array([optimum.cost for optimum in optima]),
        initial_cost=np.array([each.initial_cost for each in found]),
        damage=np.array([each.damage for each in found]),
        omega=np.array([each.omega for each in found]),
    )


@cache
def frame_sweep(name: str, case: int) -> Sweep:
    """One curve of the paper's figure 6; `name` is one of the `GROUNDS`."""
    return sweep(FrameDesign(case=case, spectrum=ground(name)))


@cache
def tower_sweep(soil_modulus: float, case: int) -> Sweep:
    """One curve of the paper's figure 8 or 9."""
    return sweep(TowerDesign(case=case, soil_modulus=soil_modulus))


def rows() -> tuple[Row, ...]:
    """The relations among the paper's inputs, and each result that its text states."""
    return (*_input_rows(), *_frame_rows(), *_frequency_rows(), *_tower_rows())


def _claim(
    item: str, published: float | None, computed: float, low: float, high: float, words: str
) -> Row:
    return _row(
        item=item,
        published=published,
        computed=computed,
        claim=bool(low <= computed <= high),
        standing="indicative",
        note=f"Claim: {words} (tested as {low:g} to {high:g}). The structure is assumed.",
    )


def _input_rows() -> Iterator[Row]:
    (stress, sway), (strong_stress, movement) = FRAME_LIMITS[1], TOWER_LIMITS[1]
    for item, printed, computed, tolerance in (
        ("Frame, case 1, collapse over allowable stress", 1.64, stress[1] / stress[0], 5e-3),
        (
            "Frame, case 1, collapse sway (m), in that ratio",
            0.025,
            sway[0] * stress[1] / stress[0],
            5e-4,
        ),
        ("Frame, case 2, allowable sway (m), twice case 1", 0.03, 2 * sway[0], 1e-9),
        ("Frame, case 2, collapse sway (m), twice case 1", 0.05, 2 * sway[1], 1e-9),
        ("Tower, collapse over allowable stress", 1.8, strong_stress[1] / strong_stress[0], 0.05),
        (
            "Tower, case 1, collapse movement (m), 1.8 times allowable",
            0.0756,
            1.8 * movement[0],
            1e-9,
        ),
    ):
        yield _row(
            item=item,
            published=printed,
            computed=computed,
            tolerance=tolerance,
            standing="reproduced",
        )
    yield _row(
        item="Frame, case 1, allowable sway (m), height/300",
        published=sway[0],
        computed=Frame(1, 1).height / 300,
        tolerance=1e-9,
        standing="recovered",
        note="The frame's height of 4.5 m is inferred from this.",
    )
    for name in GROUNDS:
        peaks = abs(synthetic_motions(ground(name), DURATION, 0.005, 100, seed=1)).max(axis=1)
        item = f"Expected peak (gal), {name}, mean of 100 synthetic motions"
        yield _claim(item, 180, 100 * peaks.mean(), 170, 190, "each input has this expected peak")


def _frame_rows() -> Iterator[Row]:
    first, second = (frame_sweep(GROUNDS[0], case) for case in (1, 2))
    for name, ratios in (
        ("weight", first.initial_cost / second.initial_cost),
        ("total cost", first.total_cost / second.total_cost),
    ):
        yield _claim(
            f"Frame, noise, {name} of case 1 over case 2",
            1.4,
            ratios.mean(),
            1.35,
            1.5,
            "a little over 1.4",
        )
    for case, found in enumerate((first, second), 1):
        growth = found.initial_cost[-1] / found.initial_cost[0] - 1
        yield _claim(
            f"Frame, noise, case {case}, growth of weight from α = 2 to 10",
            0.05,
            growth,
            0.02,
            0.08,
            "about 5 %",
        )
    products = np.concatenate([first.product, second.product])
    yield _claim(
        "Frame, noise, least α·D̄r", 0.03, products.min(), 0.02, 0.05, "nearly constant, at 3 to 4 %"
    )
    yield _claim(
        "Frame, noise, greatest α·D̄r",
        0.04,
        products.max(),
        0.02,
        0.05,
        "nearly constant, at 3 to 4 %",
    )
    for name in GROUNDS[1:]:
        products = np.concatenate([frame_sweep(name, case).product for case in (1, 2)])
        for end, value in (("least", products.min()), ("greatest", products.max())):
            yield _claim(f"Frame, {name}, {end} α·D̄r", None, value, 0.01, 0.1, "a few per cent")


def _frequency_rows() -> Iterator[Row]:
    for (name, case), (printed, recorded) in _FREQUENCIES.items():
        for end, i in (("least", 0), ("greatest", -1)):
            yield _row(
                item=f"Frame, {name}, case {case}, {end} ω1 (rad/s)",
                published=printed[i],
                computed=frame_sweep(name, case).omega[i],
                expected=recorded[i],
                tolerance=0.05,
                standing="differs",
                note="Ours are about √2 higher. The paper gives neither its damping nor its "
                "duration; we assume 5 % and 30 s, and would need near 20 % to match.",
            )
    for item, start in (("at the start of SUMT", 22), ("highest during SUMT", 39)):
        yield _row(
            item=f"Frame, ω1 (rad/s) {item}",
            published=start,
            standing="unavailable",
            note="The paper does not give its starting design or its penalty weights.",
        )


def _tower_rows() -> Iterator[Row]:
    for soil in SOILS:
        for case in (1, 2):
            item = f"Tower, Es = {soil:g} tf/m², case {case}, mean α·D̄r"
            product = tower_sweep(soil, case).product.mean()
            if (soil, case) in _TOWERS_THAT_DIFFER:
                expected, note = _TOWERS_THAT_DIFFER[soil, case]
                yield _row(
                    item=item,
                    published=0.1,
                    computed=product,
                    expected=expected,
                    tolerance=0.003,
                    standing="differs",
                    note=note,
                )
            else:
                yield _claim(item, 0.1, product, 0.05, 0.15, "about 10 %")
