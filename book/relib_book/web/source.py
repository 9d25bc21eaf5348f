"""The web stiffener of Kasai and Sato (笠井・佐藤). Stresses are in kgf/cm²."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from scipy.optimize import least_squares

from relib import subset_simulation
from relib_book.published.comparison import Cause, Row, in_band
from relib_book.published.verdict import Verdict, gap_sizes, named
from relib_book.web import bridge
from relib_book.web import mechanics as web
from relib_book.web.mechanics import (
    Web,
    balance_position,
    elastic_usage,
    panel_usages,
    ultimate_usage,
)
from relib_book.web.plate import bending_balance

__all__ = ["CODE_POSITION", "TABLE_1", "TABLE_2", "TABLE_3", "fit_web", "rows"]

CODE_POSITION = 0.2

# At each of four points: Pf at the code's position, the best λ, and Pf there.
TABLE_1 = ((5.39e-2, 0.40, 9e-6), (0.309, 0.37, 1e-5), (0.173, 0.37, 5e-6), (0.145, 0.36, 2e-6))
# λ, ultimate Pf, σ1 and τ1, near the support and at midspan. 1e-7 is printed as an upper bound.
TABLE_2 = (
    (0.20, 2.15e-7, 1000, 500),
    (0.25, 6.79e-7, 900, 700),
    (0.30, 4.31e-5, 1300, 600),
    (0.35, 7.48e-6, 1200, 750),
)
TABLE_3 = (
    (0.20, 1e-7, 1800, 250),
    (0.25, 1e-7, 2300, 350),
    (0.30, 1.06e-6, 3500, 300),
    (0.35, 1e-7, 4400, 400),
)
_CAPTION_STRESSES = {"Table 2": (1500, 1000), "Table 3": (6000, 600)}

# Ours on record, where they miss: the best λ by point, and σ1 by the printed σ1.
_OPTIMA_MISSED = {0: (0.4066, 1e-3), 3: (0.3529, 1e-3)}
_STRESSES_MISSED = {1000: 1055, 900: 817, 1300: 1425, 2300: 2237, 3500: 3402, 4400: 4756}

_UPPER_PANEL = Cause(
    "Upper panel overrated",
    "The paper gives the upper panel the buckling coefficient for pure bending, but that panel is "
    "almost uniformly compressed. With the true stress gradient, the two panels balance close to "
    "the code's position of 0.2.",
)
_CONSTANT = Cause(
    "Origin of a constant",
    "The paper does not derive its constants. Plate theory, over a safety factor of 1.25 that we "
    "infer, gives those for shear and narrowly misses that for bending.",
)
_OUR_TRAFFIC = Cause(
    "Our own traffic",
    "We find the best positions for a girder and a traffic that we assume. At the first and the "
    "last point they fall just outside the paper's range.",
)
_FITTED_WEB = Cause(
    "Web sizes only fitted",
    "The web's sizes are lost, so we fit b/t and b/a to the buckling stresses of Tables 2 and 3. "
    "No one web passes through them all, and these miss by more than their rounding.",
)
_PEAK = Cause(
    "Peak unexplained",
    "The printed ultimate Pf peaks at λ = 0.30 and falls at 0.35, where ours goes on rising. The "
    "paper chooses a different (σ1, τ1) for each λ, and does not discuss the peak.",
)
_NO_BRIDGE = Cause(
    "Bridge and traffic lost",
    "The probabilities of first buckling come from a bridge and from measured traffic that our "
    "copy does not describe.",
)
_NO_DISTRIBUTION = Cause(
    "Stress distribution lost",
    "The ultimate probabilities come from a 'virtual distribution' of the stress increments, "
    "which our copy does not define.",
)

_row = partial(Row, source="web")


def fit_web() -> Web:
    """The proportions whose lower panel best fits the eight (σ1, τ1) of Tables 2 and 3."""

    def misfit(proportions: np.ndarray) -> list[np.ndarray]:
        return [
            panel_usages(Web(*proportions), at, s, t)[1] - 1 for at, _, s, t in TABLE_2 + TABLE_3
        ]

    return Web(*least_squares(misfit, [150, 1], bounds=(0.1, 1000)).x.tolist())


def rows() -> tuple[Row, ...]:
    """The constants, the balance points, every number of the three tables, and the claims."""
    return (*_formula_rows(), *_elastic_rows(), *_ultimate_rows())


def verdict(rows: Sequence[Row]) -> Verdict:
    """Whether the paper matches, from its `rows`."""
    lost = [row for row in rows if row.is_printed_result and row.standing == "unavailable"]
    optima, stresses = named(rows, "optimum λ"), named(rows, "σ1")
    (balance,) = named(rows, "by plate theory")
    return Verdict(
        "only a partial match",
        f"Its bridge and loads are lost, so its {len(lost)} probabilities cannot be recomputed. "
        f"With inputs of our own, we come within {np.ceil(max(gap_sizes(optima))):.0f} % of its "
        f"best stiffener positions and {np.ceil(max(gap_sizes(stresses))):.0f} % of its stresses. "
        "It overrates the upper panel: in bending, its formulas put the stiffener at "
        f"{balance.published:.2f} of the depth, and plate theory at {balance.computed:.2f}.",
    )


def _formula_rows() -> Iterator[Row]:
    unit_stress = np.pi**2 * 2.1e6 / (12 * (1 - 0.3**2)) * 1e-4 / 1.25
    note = "From plate theory, over a safety factor of 1.25 that we infer; the paper states none."
    yield _row(
        item="Constant (kgf/cm²), bending",
        published=web.BENDING,
        computed=23.9 * unit_stress,
        expected=3629,
        tolerance=1,
        standing="differs",
        counted=False,
        cause=_CONSTANT,
    )
    for name, printed, k in (("first", web.SHEAR, 5.34), ("second", web.SHEAR_SHORT, 4.0)):
        yield _row(
            item=f"Constant (kgf/cm²), shear, {name}",
            published=printed,
            computed=k * unit_stress,
            tolerance=5,
            standing="checked",
            note=note,
        )
    yield _row(
        item="Balance point λ in bending, by the paper's formulas",
        published=0.35,
        computed=balance_position(bridge.WEB, sigma=1, tau=0),
        tolerance=0.005,
        standing="reproduced",
        note="The paper gives 0.35 as the λ beyond which the upper panel can buckle first.",
    )
    yield _row(
        item="Balance point λ in bending, by plate theory",
        published=0.35,
        computed=bending_balance(),
        expected=0.206,
        counted=False,
        tolerance=1e-3,
        standing="differs",
        cause=_UPPER_PANEL,
    )


def _pf(point: int, position: float, usage: bridge.Usage) -> float:
    g = bridge.limit_state(point, position, usage)
    return subset_simulation(g, bridge.MODEL, seed=1).pf


def _elastic_rows() -> Iterator[Row]:
    stresses, _ = bridge.simulate(40_000, seed=1)
    upper, lower = panel_usages(bridge.WEB, CODE_POSITION, stresses[:, 0], stresses[:, 1])
    yield _row(
        item="Table 1, the code's λ: largest upper over lower usage",
        computed=(upper / lower).max(),
        claim=bool((upper < lower).all()),
        standing="indicative",
        note="Claim: at the code's λ = 0.20 the lower panel governs in every event.",
    )
    for point, (code_pf, printed_best, best_pf) in enumerate(TABLE_1):
        name, best = f"Table 1, point {point + 1}", bridge.best_position(stresses[point])
        for label, printed in (("λ = 0.20", code_pf), ("the optimum", best_pf)):
            yield _row(
                item=f"{name}, Pf at {label}",
                published=printed,
                standing="unavailable",
                cause=_NO_BRIDGE,
            )
        yield in_band(
            "web",
            f"{name}, optimum λ under our traffic",
            best,
            (0.355, 0.405),
            "the optima run from 0.36 to 0.40",
            published=printed_best,
            miss=_OPTIMA_MISSED.get(point),
            cause=_OUR_TRAFFIC,
        )
        ratio = _pf(point, best, elastic_usage) / _pf(point, CODE_POSITION, elastic_usage)
        yield _row(
            item=f"{name}, Pf at the optimum over Pf at 0.20",
            computed=ratio,
            claim=ratio <= best_pf / code_pf,
            standing="indicative",
            note="Claim: Pf falls at least as far as in Table 1, which has four or five orders of "
            "magnitude. Ours falls much further, so only the direction agrees.",
        )


def _ultimate_rows() -> Iterator[Row]:
    fitted = fit_web()
    for name, table in (("Table 2", TABLE_2), ("Table 3", TABLE_3)):
        for symbol, printed in zip("στ", _CAPTION_STRESSES[name], strict=True):
            yield _row(
                item=f"{name}, caption, {symbol} (kgf/cm²)",
                published=printed,
                standing="unavailable",
                counted=False,
                cause=_NO_DISTRIBUTION,
                note="An input of that distribution; the symbol is our reading.",
            )
        for position, pf, sigma, tau in table:
            yield _row(
                item=f"{name}, λ = {position:.2f}, Pf" + (" (upper bound)" if pf == 1e-7 else ""),
                published=pf,
                standing="unavailable",
                cause=_NO_DISTRIBUTION,
            )
            missed = _STRESSES_MISSED.get(sigma)
            yield _row(
                item=f"{name}, λ = {position:.2f}, σ1 (kgf/cm²) beside τ1 = {tau}",
                published=sigma,
                computed=sigma / float(panel_usages(fitted, position, sigma, tau)[1]),
                expected=missed,
                tolerance=1 if missed else 50,
                standing="differs" if missed else "recovered",
                cause=_FITTED_WEB if missed else None,
                note="Where the printed ratio of σ1 to τ1 meets the lower panel's curve, with b/t "
                "and b/a fitted to these eight points. A match is within the rounding of σ1.",
            )
    yield from _reserve_rows()


def _reserve_rows() -> Iterator[Row]:
    for name, table, point in (("Table 2", TABLE_2, 0), ("Table 3", TABLE_3, 3)):
        ours = {position: _pf(point, position, ultimate_usage) for position, *_ in table}
        yield _row(
            item=f"{name}, the λ of greatest ultimate Pf",
            published=max(table, key=lambda line: line[1])[0],
            computed=max(ours, key=ours.__getitem__),
            expected=0.35,
            tolerance=0.01,
            standing="differs",
            counted=False,
            cause=_PEAK,
        )
        if point == 0:
            yield _row(
                item=f"{name}, ultimate Pf at λ = 0.20 over that at 0.35",
                computed=ours[0.20] / ours[0.35],
                claim=ours[0.20] < ours[0.35],
                standing="indicative",
                note="Our claim, not the paper's, which draws no conclusion from this table: "
                "against collapse, the small λ is the safer. Its two values have the ratio 0.029.",
            )
