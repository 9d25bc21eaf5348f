"""Worked examples: a derived formula, the numbers put into it, and the result."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import sympy as sp

from relib.errors import ModelError
from relib_book.page.derivation import Formula
from relib_book.page.lines import aligned
from relib_book.page.printer import latex, number_text

INPUT_FORMAT = ".7g"  # all that anyone types, and none of a float's noise
AGREEMENT = 1e-3  # relative; above the error of relib's searches, and below that of any slip
_UNIT_SIGNS = str.maketrans(
    {
        "%": r"}\%\text{",
        "·": r"}{\cdot}\text{",
        "²": r"}^2\text{",
        "³": r"}^3\text{",
        "⁴": r"}^4\text{",
    }
)


class Working:
    r"""A calculation by hand. Each step is rounded as it is shown, and later steps use that.

    The same steps are also carried out unrounded, to be checked against relib.

    Parameters
    ----------
    given : mapping
        The inputs, from symbols to numbers.
    degrees : collection of symbols
        The inputs that are angles in degrees. A step whose unit is "°" is one too.

    Examples
    --------
    >>> a, b, c = sp.symbols("a b c")
    >>> work = Working({a: 2, b: 3})
    >>> work.step(c, a / b, ".2f", "kN", check=2 / 3)
    0.67
    >>> print(work.show(c).data)
    c = \frac{a}{b} = \frac{2}{3} = 0.67\ \text{kN}
    """

    def __init__(self, given: Mapping[Any, float], degrees: Collection[Any] = ()) -> None:
        self._degrees = set(degrees)
        self._exact = {symbol: float(value) for symbol, value in given.items()}
        self._rounded = {s: float(format(x, INPUT_FORMAT)) for s, x in self._exact.items()}
        self._texts = {s: number_text(x, INPUT_FORMAT) for s, x in self._exact.items()}
        self._texts |= {angle: self._texts[angle] + _unit("°") for angle in degrees}
        self._chains: dict[Any, list[str]] = {}

    def step(
        self,
        name: Any,
        formula: sp.Expr,
        spec: str = "#.4g",
        unit: str = "",
        *,
        check: float | None = None,
    ) -> float:
        """Work out `formula` from the inputs and the earlier steps, and give the rounded result.

        Parameters
        ----------
        name : sympy.Symbol or str
            The left side: a symbol that later formulas may use, or LaTeX. A name that is used
            again, as in an iteration, takes its new value.
        formula : sympy.Expr
        spec : str
            The format to which the result is rounded.
        unit : str
            Plain text.
        check : float, optional
            The same quantity from relib or a second method. `ModelError` is raised if the
            unrounded result is not within 0.1 % of it.
        """
        left = name if isinstance(name, str) else latex(name)
        formula = sp.sympify(formula)
        scale = math.degrees(1) if unit == "°" else 1
        exact = scale * self._value(left, formula, self._exact)
        if check is not None and not math.isclose(exact, check, rel_tol=AGREEMENT, abs_tol=0):
            raise ModelError(f"the formula for {left} gives {exact:.6g}, but the check {check:.6g}")
        rounded = float(format(scale * self._value(left, formula, self._rounded), spec))
        result = number_text(rounded, spec)
        self._chains[name] = [left, latex(formula), latex(formula, self._texts), result, unit]
        self._exact[name], self._rounded[name], self._texts[name] = exact, rounded, result
        if unit == "°":
            self._degrees.add(name)
            self._texts[name] += _unit(unit)
        return rounded

    def __getitem__(self, name: Any) -> float:
        """An input or a result, rounded as it is shown."""
        return self._rounded[name]

    def exact(self, name: Any) -> float:
        """The same, had nothing been rounded on the way."""
        return self._exact[name]

    def show(self, *names: Any, formulas: bool = True) -> Formula:
        """These steps, or all, as formula = numbers = result; or without their `formulas`."""
        chains = []
        for name in names or self._chains:
            left, symbolic, numeric, result, unit = self._chains[name]
            sides = [symbolic, numeric] if formulas else [numeric]
            sides = [side for side in dict.fromkeys(sides) if side not in (left, result)]
            chains.append([left, *sides, result + _unit(unit)])
        return Formula(aligned(chains))

    def _value(self, left: str, formula: sp.Expr, known: Mapping[Any, float]) -> float:
        numbers = {
            key: sp.Float(math.radians(x) if key in self._degrees else x)
            for key, x in known.items()
            if not isinstance(key, str)
        }
        result = formula.xreplace(numbers).doit().evalf()
        if result.free_symbols:
            missing = ", ".join(sorted(map(str, result.free_symbols)))
            raise ModelError(f"the formula for {left} needs a value for {missing}")
        if not (result.is_real and result.is_finite):
            raise ModelError(f"the formula for {left} has no real value with these inputs")
        return float(result)


def _unit(unit: str) -> str:
    if unit == "°":
        return r"^\circ"
    return rf"\ \text{{{unit.translate(_UNIT_SIGNS)}}}".replace(r"\text{}", "") if unit else ""
