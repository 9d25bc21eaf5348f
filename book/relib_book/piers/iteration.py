"""Chapter 3's FORM for a sum of loads, line by line, from the formulas that chapter 7 derives."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import sympy as sp

from relib.errors import ConvergenceError
from relib.loads import equivalent_normal, sum_beta
from relib.probability import Variable
from relib_book.page import Phi, Working, formula, phi, symbols, table
from relib_book.page.derivation import Formula
from relib_book.page.inputs import require

__all__ = ["HandSum", "Iteration", "Term", "iterate"]

START = 3.0  # the first u of the load with the longest tail
SETTLED = 0.01  # chapter 3's rule for stopping by hand
MAX_ITERATIONS = 12
AGREEMENT = 0.02  # in β: what stopping early and rounding every line may cost

_G, _LENGTH, _BETA = sp.symbols("G"), sp.Symbol(r"\|\nabla G\|"), sp.symbols("beta")


@dataclass(frozen=True)
class Term:
    """One load of a sum.

    Attributes
    ----------
    name : str
        Its letter.
    variable : Variable
        The same load in relib, against which its value and slope are checked.
    given : mapping
        Its parameters, from symbols to numbers.
    u : sympy.Symbol
        The standard normal value in its formulas.
    value, slope : sympy.Expr
        x and dx/du. The slope may use the load's letter for x.
    steps : sequence of (name, formula, format)
        What must be worked out before those two.
    """

    name: str
    variable: Variable
    given: Mapping[sp.Expr, float]
    u: sp.Symbol
    value: sp.Expr
    slope: sp.Expr
    steps: Sequence[tuple[sp.Expr, sp.Expr, str]] = ()

    @property
    def x(self) -> sp.Symbol:
        """Its letter as a symbol."""
        return symbols(self.name)

    @property
    def slope_name(self) -> str:
        return f"d{self.name}/du"

    def at(self, u: float) -> Working:
        """The lines that lead from `u` to the load and its slope."""
        work = Working({**self.given, self.u: u})
        if self.steps:
            zeros = int(-math.log10(Phi(-abs(u)).evalf()))  # keep four figures of the tail
            work.step(Phi(self.u), Phi(self.u), f".{4 + zeros}f")
            work.step(phi(self.u), phi(self.u))
        for step in self.steps:
            work.step(*step)
        x = float(self.variable.from_standard(u))
        work.step(self.x, self.value, ".2f", check=x)
        work.step(self.slope_name, self.slope, ".2f", check=equivalent_normal(self.variable, x).std)
        return work


@dataclass(frozen=True)
class Iteration:
    """One iteration: each load's lines at the trial point `u`, and the lines that join them."""

    u: tuple[float, ...]
    parts: tuple[Working, ...]
    joined: Working
    alpha: tuple[float, ...]

    @property
    def beta(self) -> float:
        return self.joined[_BETA]

    @property
    def target(self) -> tuple[float, ...]:
        """The next trial point."""
        return tuple(round(self.beta * each, 2) for each in self.alpha)

    def show(self) -> Formula:
        """From G to β, in numbers."""
        return self.joined.show(formulas=False)

    def show_point(self) -> Formula:
        """This trial point, in a formula."""
        return formula(r"\mathbf{u}", f"({', '.join(f'{each:g}' for each in self.u)})")

    def show_target(self) -> Formula:
        """The next trial point, in a formula."""
        point = ", ".join(f"{each:.2f}" for each in self.target)
        return formula(r"\mathbf{u}'", r"\beta\boldsymbol\alpha", f"({point})")


@dataclass(frozen=True)
class HandSum:
    """All the iterations for one sum."""

    terms: Sequence[Term]
    iterations: Sequence[Iteration]

    @property
    def first(self) -> Iteration:
        return self.iterations[0]

    @property
    def beta(self) -> float:
        """To two decimals, as the table of Φ takes it."""
        return round(self.iterations[-1].beta, 2)

    @property
    def betas(self) -> str:
        """Every iteration's β, in words."""
        *earlier, last = (f"{each.beta:.3f}" for each in self.iterations)
        return f"{', '.join(earlier)} and {last}"

    def table(self, caption: str, label: str) -> None:
        """Display the iterations side by side."""
        rows: dict[str, list[str]] = {}
        for each in self.iterations:
            for term, u, part in zip(self.terms, each.u, each.parts, strict=True):
                rows.setdefault(f"u of {term.name}", []).append(f"{u:.2f}")
                for name in (term.x, term.slope_name):
                    rows.setdefault(str(name), []).append(f"{part[name]:.2f}")
            for name, key, spec in (
                ("G", _G, ".2f"),
                ("‖∇G‖", _LENGTH, ".2f"),
                ("β", _BETA, ".3f"),
            ):
                rows.setdefault(name, []).append(format(each.joined[key], spec).replace("-", "−"))
        header = ["iteration", *(str(i + 1) for i in range(len(self.iterations)))]
        table(header, [(name, *row) for name, row in rows.items()], caption=caption, label=label)


def iterate(terms: Sequence[Term], strength: float) -> HandSum:
    """FORM for a dead load and then the varying loads, with the result checked against relib."""
    rises = [np.ptp(term.variable.from_standard([0, START])) for term in terms[1:]]
    longest = 1 + int(np.argmax(rises))
    iterations = [_once(terms, strength, tuple(START * (i == longest) for i in range(len(terms))))]
    for _ in range(MAX_ITERATIONS):
        before, latest = iterations[-1], _once(terms, strength, iterations[-1].target)
        iterations.append(latest)
        to_go = latest.joined[_G] / latest.joined[_LENGTH]
        if max(abs(latest.beta - before.beta), abs(to_go)) < SETTLED:
            library = sum_beta([term.variable for term in terms], strength)
            require(
                abs(latest.beta - library) < AGREEMENT,
                f"the iteration by hand ends at β = {latest.beta}, but relib's at {library:.3f}",
            )
            return HandSum(terms, iterations)
    raise ConvergenceError("the iteration by hand does not settle", [i.beta for i in iterations])


def _once(terms: Sequence[Term], strength: float, point: tuple[float, ...]) -> Iteration:
    parts = tuple(term.at(u) for term, u in zip(terms, point, strict=True))
    R = symbols("R")
    xs, slopes, alphas, us = (
        [symbols(f"{letter}_{term.name}") for term in terms] for letter in ("x", "s", "alpha", "u")
    )
    given = {R: strength} | dict(zip(us, point, strict=True))
    for term, part, x, slope in zip(terms, parts, xs, slopes, strict=True):
        given |= {x: part[term.x], slope: part[term.slope_name]}
    work = Working(given)
    work.step(_G, R - sum(xs), ".2f")
    work.step(_LENGTH, sp.sqrt(sum(slope**2 for slope in slopes)), ".2f")
    alpha = tuple(work.step(a, s / _LENGTH, ".3f") for a, s in zip(alphas, slopes, strict=True))
    come = sum(a * u for a, u, at in zip(alphas, us, point, strict=True) if at)
    work.step(_BETA, come + _G / _LENGTH, ".3f")
    return Iteration(point, parts, work, alpha)
