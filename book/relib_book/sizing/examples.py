"""Four published examples of sensitivities, design for a target, and partial factors."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from relib import Gumbel, Lognormal, Model, Normal, Weibull, design, partial_factors, sensitivities
from relib._types import Array
from relib_book.published.comparison import Row

__all__ = [
    "BEAM",
    "BEAM_FRACTILES",
    "BEAM_TARGET",
    "COLUMN",
    "beam",
    "beam_rows",
    "column",
    "column_rows",
    "rows",
]

# Köhler's INFRASTAR compendium, section 3, in N and mm. W is only a start.
BEAM = Model(
    {
        "F": Normal(mean=200, std=20),
        "G": Normal(mean=2, std=0.3),
        "Q": Normal(mean=10_000, std=4000),
        "span": 6000,
        "W": 100_000,
    }
)
BEAM_TARGET = 4.2
BEAM_FRACTILES = {"F": 0.05, "G": 0.5, "Q": 0.95}

# Der Kiureghian, Structural and System Reliability, examples 6.5 and 6.7, in kN and m.
COLUMN = Model(
    {
        "M1": Normal(mean=250, std=75),
        "M2": Normal(mean=125, std=37.5),
        "P": Gumbel(mean=2500, std=500),
        "Y": Weibull(mean=40_000, std=4000),
        "s1": 0.030,
        "s2": 0.015,
        "a": 0.190,
    },
    correlation={("M1", "M2"): 0.5, ("M1", "P"): 0.3, ("M2", "P"): 0.3},
)
_FORTUNA = "As quoted in the tests of Fortuna.jl."


def beam(F: Array, G: Array, Q: Array, span: float, W: float) -> Array:
    """Margin of midspan moment (N·mm) under a line load G and a central force Q."""
    return W * F - G * span**2 / 8 - Q * span / 4


def column(M1: Array, M2: Array, P: Array, Y: Array, s1: float, s2: float, a: float) -> Array:
    """Margin against yield of a short column under two moments and an axial force."""
    return 1 - M1 / (s1 * Y) - M2 / (s2 * Y) - (P / (a * Y)) ** 2


def _rows(work: str, note: str, entries: Iterable[tuple]) -> tuple[Row, ...]:
    return tuple(
        Row(
            source="other",
            item=f"{work}, {item}",
            standing="reproduced",
            published=published,
            computed=computed,
            tolerance=tolerance,
            note=note,
        )
        for item, published, computed, tolerance in entries
    )


def beam_rows() -> tuple[Row, ...]:
    """Köhler's section modulus, sensitivities and partial factors."""
    found = design(beam, BEAM, "W", beta=BEAM_TARGET)
    alpha, factors = found.form.alpha, partial_factors(found.form, BEAM, BEAM_FRACTILES)
    entries: list[tuple] = [("W (mm³)", 300_610, found.value, 5)]
    entries += [
        (f"α of {n}", x, alpha[n], 5e-4) for n, x in {"F": -0.699, "G": 0.157, "Q": 0.698}.items()
    ]
    entries += [
        (f"factor on {n}", x, factors[n], 5e-3) for n, x in {"F": 1.18, "G": 1.1, "Q": 1.31}.items()
    ]
    return _rows("Köhler's beam", "", entries)


def column_rows() -> tuple[Row, ...]:
    """Der Kiureghian's index, design point, importances and slopes."""
    slopes = sensitivities(column, COLUMN)
    result = slopes.form
    entries: list[tuple] = [("β", 2.47, result.beta, 5e-3), ("Pf", 0.00682, result.pf, 1e-5)]
    for name, unit, point, importance, by_mean, by_std, digits in [
        ("M1", "kN·m", 341, 0.269, -3.24e-3, -3.92e-3, (1, 1e-5)),
        ("M2", "kN·m", 170, 0.269, -6.48e-3, -7.84e-3, (1, 1e-5)),
        ("P", "kN", 3223, 0.451, -0.546e-3, -0.790e-3, (1, 1e-6)),
        ("Y", "kPa", 31_770, -0.808, 0.124e-3, -0.245e-3, (10, 1e-6)),
    ]:
        entries += [
            (f"design value of {name} ({unit})", point, result.design_point[name], digits[0]),
            (f"importance of {name}", importance, result.alpha[name], 1e-3),
            (f"∂β/∂mean of {name} (per {unit})", by_mean, slopes.mean[name], digits[1]),
            (f"∂β/∂std of {name} (per {unit})", by_std, slopes.std[name], digits[1]),
        ]
    entries += [
        (f"∂β/∂{name} (per {unit})", printed, slopes.constant[name], digit)
        for name, unit, printed, digit in [
            ("s1", "m³", 36.8, 0.1),
            ("s2", "m³", 73.6, 0.1),
            ("a", "m²", 9.26, 0.01),
        ]
    ]
    note = f"{_FORTUNA} Held to one unit of the last printed digit, and β to half."
    near = f"{_FORTUNA} Ours is under 0.2 % away, a little over one unit of the last digit."
    on_record = {0.00682: 0.006831, -0.790e-3: -0.7886e-3}  # by the printed value
    return tuple(
        replace(row, standing="differs", expected=on_record[row.published], note=near)
        if row.published in on_record
        else row
        for row in _rows("Der Kiureghian's column", note, entries)
    )


def _inverse_rows() -> tuple[Row, ...]:
    def g(u1: Array, u2: Array, u3: Array, u4: Array, theta: float) -> Array:
        return np.exp(-theta * (u1 + 2 * u2 + 3 * u3)) - u4 + 1.5

    printed = {"u1": 0.2183, "u2": 0.4365, "u3": 0.6548, "u4": 1.8256}
    model = Model({**dict.fromkeys(printed, Normal(mean=0, std=1)), "theta": 0.1})
    found = design(g, model, "theta", beta=2, tolerance=1e-10)
    entries = [("θ", 0.367146, found.value, 5e-7)]
    entries += [(name, x, found.form.design_point[name], 5e-5) for name, x in printed.items()]
    return _rows("Der Kiureghian's example 6.12", _FORTUNA, entries)


def _lognormal_rows() -> tuple[Row, ...]:
    variables = {"R": Lognormal(mean=5, std=5), "S": Lognormal(mean=1, std=1)}
    model = Model(variables, {("R", "S"): 0.5})
    slopes = sensitivities(lambda R, S: R - S, model, tolerance=1e-10)  # for a fifth decimal
    entries = [
        ("β", 2.1218, slopes.form.beta),
        ("∂β/∂mean of R", 0.5184, slopes.mean["R"]),
        ("∂β/∂std of R", -0.2548, slopes.std["R"]),
        ("∂β/∂mean of S", -1.3629, slopes.mean["S"]),
        ("∂β/∂std of S", 0.0445, slopes.std["S"]),
        ("∂β/∂ρ", 2.4585, slopes.correlation["R", "S"]),
    ]
    note = "As quoted in Pystra's documentation."
    return _rows("Bourinet (2017), example 2", note, [(*entry, 5e-5) for entry in entries])


def rows() -> tuple[Row, ...]:
    """The beam, the column, an inverse problem, and two correlated lognormals."""
    return (*beam_rows(), *column_rows(), *_inverse_rows(), *_lognormal_rows())
