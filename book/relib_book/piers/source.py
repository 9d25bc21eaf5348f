"""Load combination and load factors, after an appendix to a Japanese design guideline.

The source has no numerical example. The loads and piers here are all our assumptions.
"""

import itertools
from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np
from scipy.special import ndtri

from relib import Gumbel, Lognormal, Model, Normal, form
from relib.loads import (
    Calibration,
    Combination,
    Process,
    PulseProcess,
    SpikeProcess,
    calibrate,
    combinations,
    design_betas,
    equivalent_normal,
    exact_exceedance,
    governing,
    size_for_beta,
    sum_beta,
    sum_exceedance,
    turkstra,
)
from relib.methods import FormResult
from relib.probability import Variable
from relib_book.piers.mechanics import Pier
from relib_book.published.comparison import Cause, Row
from relib_book.published.verdict import Verdict, tally

__all__ = [
    "ACTIONS",
    "CASES",
    "DEAD_LOAD_FACTOR",
    "PIER",
    "PIERS",
    "STRENGTH",
    "TARGET",
    "THREE_LOADS",
    "actions_in",
    "allowable_stress_factors",
    "calibrate_formula",
    "calibration_rows",
    "combination_rows",
    "nominal_stresses",
    "pier_case",
    "rows",
    "sorensen",
    "sorensen_rows",
]

THREE_LOADS = (
    PulseProcess(Normal(mean=1, std=0.3), repetitions=5),
    PulseProcess(Normal(mean=0.5, std=0.4), repetitions=50),
    PulseProcess(Normal(mean=0, std=0.6), repetitions=1000),
)

# Each load over its nominal value, through a life of 50 years.
ACTIONS: dict[str, Process | float] = {
    "D": 1.0,
    "L": PulseProcess(Lognormal(mean=0.25, cov=0.35), repetitions=50 * 8760, presence=0.5),
    "T": PulseProcess(Gumbel(mean=0.4, cov=0.2), repetitions=50 * 1460, presence=0.75),
    "E": SpikeProcess(Lognormal(mean=0.2, cov=0.6), rate=0.5, duration=0.01, life=50),
}
CASES = ("DL", "DT", "DLT", "DE", "DLE", "DTE", "DLTE")  # the source's cases and formulas 1 to 7

# Height (m), weight of deck carried (kN), and length of deck that expands towards the pier (m).
PIERS = tuple(itertools.product((8, 12, 16), (4000, 8000), (40, 120)))
PIER = (12, 8000, 120)
STRENGTH = 355.0  # MPa
TARGET = 3.5
DEAD_LOAD_FACTOR = 1.05

_MISCOUNT = Cause(
    "Slip in equation 3",
    "Our copy takes the last maximum of the sum Z3 over n3/n2 pulses, and it must range over "
    "n3/n1. As printed, the sum misses most of the pulses and understates the risk. The slip may "
    "be the scan's.",
)

_row = partial(Row, source="loads")


def nominal_stresses(height: float, deck: float, expansion: float) -> dict[str, float]:
    """Stress at a pier's base under each nominal load, MPa; the arguments are as in `PIERS`."""
    pier = Pier(height, width=1.6, thickness=0.025)
    return {
        "D": pier.base_stress(vertical=deck, eccentricity=0.5),
        "L": pier.base_stress(vertical=1500, eccentricity=3),
        # 25 °C of expansion, through bearings of 8000 kN/m.
        "T": pier.base_stress(horizontal=8000 * 1.2e-5 * 25 * expansion),
        "E": pier.base_stress(horizontal=0.15 * deck),
    }


def actions_in(case: str) -> dict[str, Process | float | None]:
    """The `ACTIONS` whose letters are in `case`, and None for the loads that it leaves out."""
    left_out = dict.fromkeys(name for name in ACTIONS if name not in case)
    return {name: ACTIONS[name] for name in case} | left_out


def pier_case(case: str) -> tuple[list[Process], float]:
    """The varying stresses on `PIER` in a case, and the strength left after dead load, MPa."""
    stress = nominal_stresses(*PIER)
    varying = [
        a.scaled(stress[name]) for name, a in actions_in(case).items() if isinstance(a, Process)
    ]
    return varying, STRENGTH - stress["D"]


def allowable_stress_factors(case: str) -> dict[str, float]:
    """One assumed safety factor of 1.7, eased by 1.15 with temperature or 1.5 with earthquake."""
    return dict.fromkeys(case, 1.7 / (1.5 if "E" in case else 1.15 if "T" in case else 1))


@cache
def calibrate_formula(case: str, target: float = TARGET) -> Calibration:
    """Calibrate one checking formula over the twelve piers."""
    piers = [nominal_stresses(*pier) for pier in PIERS]
    return calibrate(piers, actions_in(case), target, fixed={"D": DEAD_LOAD_FACTOR})


def sorensen(z: float, leading: int) -> FormResult:
    """Sørensen's Example 4 at the size `z`, with load 1 or 2 at its maximum."""
    means = {1: (1, 0.77), 2: (0.89, 1)}[leading]
    model = Model(
        {
            "R": Lognormal(mean=1, std=0.15),
            "G": Normal(mean=1, std=0.1),
            "Q1": Gumbel(mean=means[0], std=0.2),
            "Q2": Gumbel(mean=means[1], std=0.4),
        }
    )
    return form(lambda R, G, Q1, Q2: z * R - (0.4 * G + 0.6 * Q1 + 0.3 * Q2), model)


def rows() -> tuple[Row, ...]:
    """The source's formulas and claims."""
    return (*combination_rows(), *calibration_rows())


def verdict(rows: Sequence[Row]) -> Verdict:
    """Whether the source matches, from its `rows`."""
    formulas = [row for row in rows if row.standing == "checked"]
    claims = [row for row in rows if row.standing == "indicative"]
    return Verdict(
        "matches, except for one slip",
        f"It prints no worked example. On loads that we assume, {tally(formulas)} checks of its "
        f"formulas and {tally(claims)} tests of its claims pass. In our copy one formula "
        "miscounts the load pulses, and we mend it first.",
    )


def combination_rows() -> tuple[Row, ...]:
    """The rows on distributions, combination rules and the seven cases."""
    return (*_formula_rows(), _iteration_row(), *_rule_rows(), *_pier_rows())


def _formula_rows() -> Iterator[Row]:
    # Each printed formula is evaluated for one intensity at one point.
    intensity, x = Gumbel(mean=1, std=0.2), 1.5
    F = float(intensity.cdf(x))
    for name, process, instant, lifetime in (
        ("basic", PulseProcess(intensity, 50), F, F**50),
        ("mixed", PulseProcess(intensity, 50, 0.3), 1 - 0.3 * (1 - F), (1 - 0.3 * (1 - F)) ** 50),
        (
            "spike",
            SpikeProcess(intensity, rate=2, duration=6, life=50),
            np.exp(-2 * 6 / 8760 * (1 - F)),
            np.exp(-2 * 50 * (1 - F)),
        ),
    ):
        for item, printed, variable in (
            (f"Table 1, {name} type, lifetime maximum", lifetime, process.maximum),
            (f"Table 2, {name} type, point in time", instant, process.point_in_time),
        ):
            yield _row(
                item=item,
                expected=printed,
                computed=float(variable.cdf(x)),
                tolerance=1e-12,
                standing="checked",
                note="The printed formula at x = 1.5 for a Gumbel (1, 0.2) intensity, with n = 50, "
                "p = 0.3, and two spikes of 6 hours a year for 50 years.",
            )
    ours = equivalent_normal(intensity, x)
    for name, computed, printed in zip(
        ("mean", "standard deviation"),
        (ours.mean, ours.std),
        _equation_4(intensity, x),
        strict=True,
    ):
        yield _row(
            item=f"Equation 4, equivalent {name}",
            expected=printed,
            computed=computed,
            tolerance=1e-9,
            standing="checked",
            note="The printed formula for the same intensity and x, reading Φ⁻¹ for its φ⁻¹.",
        )
    yield _row(
        item="Number of combinations of three loads",
        published=4,
        computed=len(combinations(THREE_LOADS)),
        tolerance=0,
        standing="reproduced",
    )


def _equation_4(load: Variable, x: float) -> tuple[float, float]:
    u = ndtri(float(load.cdf(x)))
    std = np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi) / float(load.pdf(x))
    return x - u * std, std


def _iteration_row() -> Row:
    loads, level = combinations(THREE_LOADS)[0].loads, 6
    u = np.zeros(len(loads))
    for _ in range(50):
        mean, std = np.transpose(
            [_equation_4(X, float(X.from_standard(at))) for X, at in zip(loads, u, strict=True)]
        )
        alpha = std / np.linalg.norm(std)
        beta = (level - mean.sum()) / (std @ alpha)
        u = beta * alpha
    return _row(
        item="Equation 5, β that Z1 stays below 6",
        expected=beta,
        computed=sum_beta(loads, level),
        tolerance=1e-5,
        standing="checked",
        note="The printed iteration on our three assumed loads, against the library's search.",
    )


def _rule_rows() -> Iterator[Row]:
    def pf(counts: tuple[float, ...]) -> float:
        return sum_exceedance(Combination.of(THREE_LOADS, counts).loads, 6)

    exact = exact_exceedance(THREE_LOADS, 6)
    yield _row(
        item="Equation 1, all maxima together over the exact probability",
        computed=pf((5, 50, 1000)) / exact,
        claim=pf((5, 50, 1000)) > exact,
        standing="indicative",
        note="Claim: adding the maxima overstates the risk. The loads are assumed.",
    )
    plain = max(pf(each.counts) for each in turkstra(THREE_LOADS)) / exact
    yield _row(
        item="Equation 2, Turkstra's rule over the exact probability",
        computed=plain,
        claim=plain < 1,
        standing="indicative",
        note="Claim: the rule understates the risk. The source adds that the error is usually "
        "small, and gives no figure.",
    )
    for number, each in enumerate(combinations(THREE_LOADS), 1):
        ratio = pf(each.counts) / exact
        yield _row(
            item=f"Equation 3, Z{number} over the exact probability",
            computed=ratio,
            claim=ratio < 1,
            standing="indicative",
            note="Claim: like Turkstra's rule, each of these sums understates the risk.",
        )
    yield _row(
        item="Equation 3, probability that Z3 exceeds 6",
        computed=pf(combinations(THREE_LOADS)[2].counts),
        expected=3.531e-6,
        tolerance=1e-8,
        standing="differs",
        cause=_MISCOUNT,
        implied=pf((5, 1, 20)),
        note="The implied value is that of the formula as printed, on our three assumed loads.",
    )


def _pier_rows() -> Iterator[Row]:
    for number, case in enumerate(CASES, 1):
        if len(case) == 2:  # with one varying load the rule is exact
            continue
        name = "+".join(case)
        error = governing(*pier_case(case))[0] + ndtri(exact_exceedance(*pier_case(case)))
        yield _row(
            item=f"Case {number}, {name}, β by the rule less the exact β",
            computed=error,
            claim=error > 0,
            standing="indicative",
            note="Claim: the rule overstates β. The pier and its loads are assumed.",
        )


def calibration_rows() -> Iterator[Row]:
    """The rows on the general format and the seven checking formulas."""
    stress, factors = nominal_stresses(*PIER), {"D": 1.05, "E": 1.8}
    capacity = 1.1 * (1.05 * stress["D"] + 1.8 * stress["E"]) / 0.9
    yield _row(
        item="Equation 6, β of a pier that just satisfies it",
        expected=-ndtri(exact_exceedance(pier_case("DE")[0], capacity - stress["D"])),
        computed=design_betas([stress], actions_in("DE"), factors, importance=1.1, resistance=0.9)[
            0
        ],
        tolerance=1e-6,
        standing="checked",
        note="With assumed factors: 1.1 for importance, 0.9 for resistance, 1.05 on dead load and "
        "1.8 on earthquake.",
    )
    piers = [nominal_stresses(*pier) for pier in PIERS]
    for number, case in enumerate(CASES, 1):
        name = "+".join(case)
        before = design_betas(piers, actions_in(case), allowable_stress_factors(case))
        ratio = np.ptp(calibrate_formula(case).betas) / np.ptp(before)
        yield _row(
            item=f"Formula {number}, {name}, range of β after calibration over before",
            computed=ratio,
            claim=bool(ratio < 1),
            standing="indicative",
            note="Claim: calibrated factors even out β over twelve assumed piers.",
        )


def sorensen_rows() -> Iterator[Row]:
    """The rows of the outside check."""
    note = "Size z and design point of Sørensen's Example 4, as Pystra's tests give them."
    for leading, printed_z, printed_point in (
        (1, 3.0431, (0.6553, 1.0371, 1.6236, 2.0171)),
        (2, 3.0477, (0.6550, 1.0371, 1.5129, 2.2458)),
    ):
        z = size_for_beta(lambda z, i=leading: sorensen(z, i).beta, 4.3, start=3)  # type: ignore[misc]
        ours = {"z": z} | sorensen(z, leading).design_point
        for (name, value), printed in zip(ours.items(), (printed_z, *printed_point), strict=True):
            yield Row(
                source="other",
                item=f"Sørensen, Q{leading} leading, {name} at β = 4.3",
                published=printed,
                computed=value,
                tolerance=1e-4 if name == "z" else 1e-3,
                standing="reproduced",
                note=note,
            )
