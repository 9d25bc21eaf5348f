"""The numbers in the text of Yamada, Furukawa and Fukuhara (山田・古川・福原).

Their dimensions, masses and spectra were in the lost figures, and damping and duration are not
given, so the results are for the structures assumed in `relib_book.earthquake.design`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.seismic import kanai_tajimi
from relib_book.earthquake.design import (
    DURATION,
    FRAME_LIMITS,
    GROUNDS,
    PEAK,
    TOWER_LIMITS,
    Design,
    FrameDesign,
    TowerDesign,
    ground,
)
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.motions import synthetic_motions
from relib_book.published.comparison import Cause, Row, in_band
from relib_book.published.verdict import Verdict, extent, gap_sizes, named

__all__ = ["LOSS_RATIOS", "SOILS", "Sweep", "frame_sweep", "rows", "sweep", "tower_sweep"]

LOSS_RATIOS = (2, 4, 6, 8, 10)
SOILS = (10e4, 30e4)  # tf/m²
_ENDS = ("least", "greatest")

# By ground and case, ω1 at α = 2 and at α = 10, rad/s: the paper's, and then ours on record.
FREQUENCIES = {
    ("filtered noise", 1): (12.5, 13.0),
    ("filtered noise", 2): (8.5, 9.1),
    ("El Centro", 1): (11.4, 11.8),
    ("El Centro", 2): (9.0, 9.3),
}
_OUR_FREQUENCIES = {
    ("filtered noise", 1): (17.89, 18.82),
    ("filtered noise", 2): (12.53, 13.47),
    ("El Centro", 1): (17.39, 18.09),
    ("El Centro", 2): (12.60, 13.89),
}
_CUSTOMARY_SOIL = 15.6  # rad/s; this filter peaks at 12.8, where the paper's case 1 lies
_TOWER_PRODUCT = 0.1  # the paper's rough value of α·D̄r for all its towers
# Ours on record for the frame's ratios that miss the paper's words, by the filter's frequency.
_FRAME_MISSES: dict[float | None, dict[str, float]] = {
    None: {"case 2, growth of weight from α = 2 to 10": 0.076, "greatest α·D̄r": 0.046},
    _CUSTOMARY_SOIL: {
        "weight of case 1 over case 2, mean": 1.548,
        "total cost of case 1 over case 2, mean": 1.515,
        "case 1, growth of weight from α = 2 to 10": 0.062,
        "case 2, growth of weight from α = 2 to 10": 0.115,
        "greatest α·D̄r": 0.070,
    },
}

_STIFFER = Cause(
    "Our frames are stiffer",
    "The paper gives neither its damping nor its duration, and its spectra are lost; we assume "
    "5 % and 30 s. More damping or a weaker spectrum would lower our frequencies, but no single "
    "change that we tried fits both of its cases. So the cause is not established.",
)
_OUR_FRAME = Cause(
    "Our own frame",
    "The frame's sizes and mass are assumed. These ratios follow the paper's trend, and fall "
    "outside its words when we read them to their last digit.",
)
_FILTER = Cause(
    "Noise filter lost",
    "The filter that shapes the noise was in a lost figure. Ours, with ωg = 4π, peaks lower than "
    "the paper's. One with ωg = 15.6 peaks in the right place, and fits the paper's ratios worse.",
)
_EL_CENTRO = Cause(
    "El Centro's spectrum lost",
    "Under El Centro the paper's two frames differ little in weight and have almost the same "
    "damage, which it puts down to equal values of the spectrum at their frequencies. Our "
    "spectrum is made afresh from the record, and our frames lie elsewhere on it.",
)
_OUR_TOWER = Cause(
    "Our own tower",
    "The paper finds α·D̄r of roughly 10 % for its towers, and says that the values are "
    "scattered. Its tower was in a lost figure. Ours is assumed, and scatters far more widely "
    "than 'roughly' allows, mostly with the soil.",
)
_NO_START = Cause(
    "Start of search not given",
    "The paper gives neither its starting design nor its penalty weights.",
)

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
def frame_sweep(name: str, case: int, soil_frequency: float | None = None) -> Sweep:
    """One curve of the paper's figure 6; `name` is one of the `GROUNDS`.

    `soil_frequency`, rad/s, replaces the 4π of the filter that makes the filtered noise.
    """
    if soil_frequency is None:
        return sweep(FrameDesign(case=case, spectrum=ground(name)))
    if name != GROUNDS[0]:
        raise ModelError(f"soil_frequency belongs to {GROUNDS[0]!r}, not to {name!r}")
    spectrum = kanai_tajimi(soil_frequency).scaled_to(PEAK, DURATION)
    return sweep(FrameDesign(case=case, spectrum=spectrum))


@cache
def tower_sweep(soil_modulus: float, case: int, damping: float = 0.05) -> Sweep:
    """One curve of the paper's figure 8 or 9."""
    return sweep(TowerDesign(case=case, soil_modulus=soil_modulus, damping=damping))


def rows() -> tuple[Row, ...]:
    """The relations among the paper's inputs, and each result that its text states."""
    return (*_input_rows(), *_noise_rows(), *_record_rows(), *_frequency_rows(), _tower_row())


def verdict(rows: Sequence[Row]) -> Verdict:
    """Whether the paper matches, from its `rows`."""
    frame, (tower,) = named(rows, "ωg = 4π", "α·D̄r"), named(rows, "Tower", "α·D̄r")
    frequencies = [row for row in rows if row.cause == _STIFFER]
    return Verdict(
        "trend matches, numbers do not",
        "We must assume its structures, spectra and damping. Our frame's expected loss is "
        f"{extent((row.computed for row in frame), '.1f', 100)} % of its cost, near the paper's "
        f"{extent((row.published for row in frame), '.0f', 100)} %. But our frequencies are "
        f"{extent(gap_sizes(frequencies), '.0f')} % higher, and our tower's loss is "
        f"{extent(tower.span or (), '.0f', 100)} %, where the paper has roughly "
        f"{100 * _TOWER_PRODUCT:.0f} %.",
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
        ("Frame, allowable stress of case 2 over case 1", 2, strong_stress[0] / stress[0], 0.5),
        ("Frame, collapse stress of case 2 over case 1", 2, strong_stress[1] / stress[1], 0.5),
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
            standing="checked",
            note="Arithmetic on the inputs, to the last digit printed. The steels are SS41 in the "
            "frame's case 1 and SM58 elsewhere. The paper takes the tower's allowable 0.042 m "
            "from the draft specification for the Honshu–Shikoku bridges.",
        )
    yield _row(
        item="Frame, case 1, allowable sway (m), height/300",
        published=sway[0],
        computed=Frame(1, 1).height / 300,
        tolerance=1e-9,
        standing="checked",
        note="The frame's height of 4.5 m is inferred from this.",
    )
    for name in GROUNDS:
        peaks = abs(synthetic_motions(ground(name), DURATION, 0.005, 100, seed=1)).max(axis=1)
        yield _row(
            item=f"Expected peak (gal), {name}, mean of 100 synthetic motions",
            published=180,
            computed=100 * peaks.mean(),
            tolerance=10,
            standing="checked",
            note="An input. Each spectrum is scaled to it by a formula, tested here by simulation.",
        )


def _noise_rows() -> Iterator[Row]:
    over, about = ("1.4 and a little more", 1.4, (1.4, 1.5)), ("about 5 %", 0.05, (0.045, 0.055))
    for soil_frequency, misses in _FRAME_MISSES.items():
        first, second = (frame_sweep(GROUNDS[0], case, soil_frequency) for case in (1, 2))
        products = np.concatenate([first.product, second.product])
        growth = [each.initial_cost[-1] / each.initial_cost[0] - 1 for each in (first, second)]
        for item, computed, (words, printed, band) in (
            (
                "weight of case 1 over case 2, mean",
                np.mean(first.initial_cost / second.initial_cost),
                over,
            ),
            (
                "total cost of case 1 over case 2, mean",
                np.mean(first.total_cost / second.total_cost),
                over,
            ),
            ("case 1, growth of weight from α = 2 to 10", growth[0], about),
            ("case 2, growth of weight from α = 2 to 10", growth[1], about),
            ("least α·D̄r", products.min(), ("3 to 4 %", 0.03, (0.025, 0.045))),
            ("greatest α·D̄r", products.max(), ("3 to 4 %", 0.04, (0.025, 0.045))),
        ):
            yield in_band(
                "seismic",
                f"Frame, noise with ωg = {soil_frequency or '4π'}, {item}",
                float(computed),
                band,
                words,
                published=printed,
                miss=(misses[item], 0.003) if item in misses else None,
                counted=soil_frequency is None and not item.startswith("case 2"),
                cause=_FILTER if soil_frequency else _OUR_FRAME,
            )
    words = "case 1, at 12.5 to 13.0 rad/s, lies on the spectrum's peak and case 2 off it"
    for name, spectrum, miss in (
        ("4π", kanai_tajimi(), (10.29, 0.1)),
        (_CUSTOMARY_SOIL, kanai_tajimi(_CUSTOMARY_SOIL), None),
    ):
        peak = spectrum.omega[spectrum.density.argmax()]
        item = f"Noise with ωg = {name}, frequency of its peak (rad/s)"
        yield in_band("seismic", item, peak, (12.5, 13.0), words, miss=miss, cause=_FILTER)


def _record_rows() -> Iterator[Row]:
    for name in GROUNDS[1:]:
        products = np.concatenate([frame_sweep(name, case).product for case in (1, 2)])
        for end, value in zip(_ENDS, (products.min(), products.max()), strict=True):
            item = f"Frame, {name}, {end} α·D̄r"
            yield in_band("seismic", item, value, (0.01, 0.09), "a few per cent")
    first, second = (frame_sweep("El Centro", case) for case in (1, 2))
    for item, ratios, recorded in (
        ("weight", first.initial_cost / second.initial_cost, (1.31, 1.38)),
        ("damage", first.damage / second.damage, (0.40, 0.89)),
    ):
        for end, value, expected in zip(_ENDS, (ratios.min(), ratios.max()), recorded, strict=True):
            yield _row(
                item=f"Frame, El Centro, {item} of case 1 over case 2, {end}",
                computed=value,
                expected=expected,
                tolerance=0.01,
                standing="differs",
                cause=_EL_CENTRO,
                implied=1,
                note="The paper prints no ratio, so we measure the gap from 1.",
            )


def _frequency_rows() -> Iterator[Row]:
    for (name, case), printed in FREQUENCIES.items():
        for end, i in zip(_ENDS, (0, -1), strict=True):
            yield _row(
                item=f"Frame, {name}, case {case}, {end} ω1 (rad/s)",
                published=printed[i],
                computed=frame_sweep(name, case).omega[i],
                expected=_OUR_FREQUENCIES[name, case][i],
                tolerance=0.05,
                standing="differs",
                cause=_STIFFER,
            )
    for item, omega, result in (
        ("at the start of SUMT", 22, False),
        ("highest during SUMT", 39, True),
    ):
        yield _row(
            item=f"Frame, ω1 (rad/s) {item}",
            published=omega,
            standing="unavailable",
            counted=result,
            cause=_NO_START,
        )


def _tower_row() -> Row:
    products = np.concatenate(
        [tower_sweep(soil, case, 0.05).product for soil in SOILS for case in TOWER_LIMITS]
    )
    return _row(
        item="Tower, α·D̄r over both soils, both cases and every α",
        published=_TOWER_PRODUCT,
        computed=products[abs(products - _TOWER_PRODUCT).argmax()],
        span=(products.min(), products.max()),
        expected=0.376,
        tolerance=0.003,
        standing="differs",
        cause=_OUR_TOWER,
        note="The gap is that of our value furthest from the paper's. We assume 5 % damping.",
    )
