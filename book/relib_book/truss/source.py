"""The ten-member truss of Ohkubo and Hatada (大久保・畠田). Units are kgf, mm and yen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relib import Normal
from relib_book.published.comparison import Cause, Row
from relib_book.published.verdict import Verdict, extent, gap_sizes, named, tally
from relib_book.truss.cost import TrussProblem, expected_cost, margins, optimise
from relib_book.truss.mechanics import Truss
from relib_book.truss.plastic import by_columns, by_sampling, optimise_for_collapse
from relib_book.truss.search import ROUNDING, paper_search

__all__ = [
    "MIRROR",
    "PROBLEM",
    "TABLE_1",
    "Column",
    "elastic_rows",
    "plastic_rows",
    "rows",
    "three_panels",
]


def three_panels(panel: float = 7000, height: float = 5000) -> TrussProblem:
    """The paper's problem. Its figures are lost; the default sizes are inferred from Table 1."""
    bottom = {name: (i * panel, 0.0) for i, name in enumerate("LABR")}
    truss = Truss(
        nodes=bottom | {"C": (panel, height), "D": (2 * panel, height)},
        members=[(a, b) for a, b in ("AB", "AC", "CD", "BD", "AD", "CB", "LA", "LC", "DR", "BR")],
        supports={"L": "pin", "R": "roller"},
        modulus=21000,
        unit_weight=7.85e-6,
        weight_shares={"A": 1 / 3, "B": 1 / 3},
    )
    return TrussProblem(
        truss,
        dead=dict.fromkeys("AB", 2.625 * panel),  # 2.625 tf/m is 2.625 kgf/mm
        live=dict.fromkeys("AB", Normal(mean=4520, std=2590)),
        struts=(3, 8, 9),
    )


PROBLEM = three_panels()
MIRROR = (0, 1, 2, 1, 3, 3, 4, 5, 5, 4)  # mirror-image members have the same number


@dataclass(frozen=True)
class Column:
    """One column of Table 1 as our copy has it: the design reached from one `start`."""

    start: float
    areas: tuple[float, ...]
    pf: tuple[float, ...]
    total_pf: float
    cost: float


TABLE_1 = (
    Column(
        start=1e4,
        areas=(6206, 5077, 4154, 5077, 374, 374, 5615, 5077, 5077, 5615),
        pf=(3e-6, 1.6e-6, 2.4e-6, 1.6e-6, 9.5e-7, 9.5e-7, 5.4e-6, 3.4e-6, 3.4e-6, 5.4e-6),
        total_pf=1.91e-5,
        cost=2.51e8,
    ),
    Column(
        start=5e3,
        areas=(5494, 4495, 4065, 4495, 447, 447, 5491, 4968, 4968, 5491),
        pf=(5.7e-6, 2.8e-6, 1.3e-6, 2.8e-6, 5.2e-7, 5.2e-7, 6.1e-6, 5.9e-6, 5.9e-6, 6.1e-6),
        total_pf=3.77e-5,
        cost=2.59e8,
    ),
)
# By the start of each column, mm²: the steps of 10 % and of 5 % that we infer from its areas.
STEPS = {1e4: (34, 4), 5e3: (30, 5)}
# By column and member: the power of ten that makes the column agree with its own sum.
_MISREAD = {(1, 3): 1e-3, (1, 8): 1e-2, (1, 9): 1e-2}
_MISREAD_COST = 1e-2  # the same for both costs, which the areas put in millions of yen
# A design near the optimum against collapse, at which the paper's method is far too cautious.
_LIGHT_PANEL = (2289, 1863, 4563, 1863, 1425, 1425, 5569, 5044, 5044, 5569)

_EXPONENT = Cause(
    "Exponent misread",
    "The digits agree and the power of ten does not. The table's own sums and areas need our "
    "power, so the slip may well be the scan's.",
)
_UNFINISHED = Cause(
    "Search stopped early",
    "The search that gives the printed areas was still zigzagging when it stopped. With move "
    "limits that go on shrinking, both starts lead to one optimum, cheaper than either design.",
)
_STRUTS_YIELD = Cause(
    "Our variant: struts yield",
    "The printed probabilities of members 3, 8 and 9 count buckling only. We also let those "
    "members yield, which calls for a dearer truss. The paper prints no result for this.",
)

_row = partial(Row, source="truss")


def rows() -> tuple[Row, ...]:
    """Every number of Table 1, the converged optimum, and the elasto-plastic results."""
    return (*elastic_rows(), *plastic_rows())


def verdict(rows: Sequence[Row]) -> Verdict:
    """Whether the paper matches, from its `rows`."""
    areas = named(rows, "area of member")
    probabilities = [row for row in named(rows, "Table 1", "PF") if row.agrees]
    misread = [row for row in rows if row.cause == _EXPONENT]
    savings = gap_sizes(row for row in rows if row.cause == _UNFINISHED)
    return Verdict(
        "matches, except misread exponents",
        f"With a truss and a search that we infer, we match {tally(areas)} areas to the last "
        f"digit, and {len(probabilities)} probabilities within "
        f"{np.ceil(max(gap_sizes(probabilities))):.0f} %. The other {len(misread)} numbers have a "
        f"wrong power of ten in our copy. Its search stopped early: the true optimum is "
        f"{extent(savings, '.1f')} % cheaper.",
    )


def elastic_rows() -> Iterator[Row]:
    """The rows on Table 1 and the elastic optimum."""
    for number, column in enumerate(TABLE_1, 1):
        name, pf = f"Table 1, column {number}", margins(PROBLEM, column.areas).pf
        for i, printed in enumerate(column.pf):
            yield _read(
                f"{name}, PF of member {i + 1}", printed, pf[i], 0.1, _MISREAD.get((number, i + 1))
            )
        yield _read(f"{name}, ΣPF", column.total_pf, pf.sum(), 0.02)
        yield _read(
            f"{name}, M0 (yen)",
            column.cost,
            expected_cost(PROBLEM, column.areas)[0],
            0.005,
            _MISREAD_COST,
        )

        reached = paper_search(PROBLEM, column.start, STEPS[column.start])[-1]
        for i, printed in enumerate(column.areas):
            yield _row(
                item=f"{name}, area of member {i + 1} (mm²)",
                published=printed,
                computed=reached[i],
                tolerance=ROUNDING,
                standing="recovered",
                note="The search's move limits and its numbers of steps are inferred from these "
                "areas. The tolerance is the table's rounding.",
            )
        yield _row(
            item=f"Converged optimum from {column.start:g} mm², M0 (yen)",
            computed=optimise(PROBLEM, column.start).cost,
            implied=_MISREAD_COST * column.cost,
            expected=2.47385e6,  # by SLSQP
            tolerance=10,
            standing="differs",
            cause=_UNFINISHED,
            note="The implied value is the printed cost from that start, with its exponent mended.",
        )
    yield _row(
        item="Optimum when the struts may also yield, M0 (yen)",
        computed=optimise(replace(PROBLEM, struts_yield=True)).cost,
        implied=_MISREAD_COST * min(column.cost for column in TABLE_1),
        expected=2.974e6,
        tolerance=1e3,
        standing="differs",
        cause=_STRUTS_YIELD,
        note="The implied value is the lower printed cost, with its exponent mended.",
    )


def plastic_rows() -> Iterator[Row]:
    """The rows on the elasto-plastic method, for which the paper prints no result."""
    design = TABLE_1[1].areas
    found = by_columns(PROBLEM, design, by_height=True)
    yield _row(
        item="Column 2 design, probability of collapse",
        computed=found.collapse,
        claim=found.determinate < found.collapse < found.first_failure,
        standing="indicative",
        note="Claim: one member's failure need not bring the truss down. Failed members are "
        "assumed to hold their strength.",
    )
    elastic = optimise(PROBLEM)
    best, cost = optimise_for_collapse(PROBLEM, elastic.x, MIRROR)
    yield _row(
        item="Optimum against collapse, M0 (yen)",
        computed=cost,
        claim=cost < elastic.cost,
        standing="indicative",
        note="The paper left this for its talk. Our claim: it is below the elastic optimum.",
    )
    light = f"Areas {', '.join(map(str, _LIGHT_PANEL))} mm²"
    for name, areas in (
        ("Column 2 design", design),
        ("Optimum against collapse", best),
        (light, _LIGHT_PANEL),
    ):
        yield _sampled(f"{name}, Pf by the paper's equations 7 to 11", areas, every_member=False)
        yield _sampled(f"{name}, collapse with every member followed", areas)
        if areas is not _LIGHT_PANEL:
            yield _sampled(f"{name}, collapse if struts also yield", areas, struts_yield=True)
            yield _sampled(f"{name}, collapse if diagonals also buckle", areas, ties_buckle=True)
            yield _sampled(
                f"{name}, collapse with both", areas, struts_yield=True, ties_buckle=True
            )


def _sampled(item: str, areas: ArrayLike, struts_yield: bool = False, **options: Any) -> Row:
    """The method of columns, against a simulation of the same definition of failure."""
    problem = replace(PROBLEM, struts_yield=struts_yield)
    sampled = by_sampling(problem, areas, 100_000, seed=1, **options)
    return _row(
        item=item,
        computed=by_columns(problem, areas, by_height=True, **options).collapse,
        expected=sampled.pf,
        tolerance=4 * sampled.cov * sampled.pf,
        standing="checked",
        note="The paper prints the method and no result. Checked against a sampled step-by-step "
        "collapse analysis, within four standard errors.",
    )


def _read(
    item: str, printed: float, computed: float, share: float, power: float | None = None
) -> Row:
    """The row for a printed value, whose exponent may be misread by the factor `power`."""
    meant = printed * (power or 1)
    row = partial(_row, published=printed, computed=computed, tolerance=share * meant)
    if power:
        return row(
            item=f"{item}, as printed",
            expected=meant,
            standing="differs",
            cause=_EXPONENT,
        )
    return row(
        item=item,
        standing="recovered",
        note="The geometry and sections were inferred from column 2; column 1 then follows. The "
        "tolerances are ours, and wider than the table's rounding.",
    )
