"""Shows the steps of a derivation, and proves an author's own arrangement of a result."""

from typing import Any

import sympy as sp
from IPython.display import Math

from relib.errors import ModelError
from relib_book.page.lines import PHONE_WIDTH, aligned
from relib_book.page.normal import Phi, Phi_inverse, phi, written_out
from relib_book.page.printer import AsWritten, latex

# What an arrangement may name besides the derived result's own symbols.
_FUNCTIONS = {"Phi": Phi, "phi": phi, "Phi_inverse": Phi_inverse, "ln": sp.log}


class Formula(Math):
    """Typeset mathematics, for the ``{eval}`` role. In an f-string it is a displayed formula."""

    def __format__(self, spec: str) -> str:
        return f"${self.data}$" if spec == "inline" else f"\n\n$${self.data}$$\n\n"


def formula(*sides: Any, room: float = PHONE_WIDTH) -> Formula:
    """The sides, typeset and joined by equals signs. A string is taken as LaTeX.

    A side "≈", "≤", "≥" or "→" takes the place of the equals sign where it stands. A dict, from
    left sides to right sides, gives several equations in one block. What is wider than `room`, in
    em, is broken into lines.
    """
    if sides and isinstance(sides[0], dict):
        return Formula(aligned([_typeset(pair) for pair in sides[0].items()], room))
    texts = _typeset(sides)
    is_laid_out = any("&" in text or "\\\\" in text for text in texts)
    if is_laid_out or len(texts) < 2:
        return Formula(" = ".join(texts))
    return Formula(aligned([texts], room))


def _typeset(sides: tuple[Any, ...]) -> list[str]:
    return [side if isinstance(side, str) else latex(side) for side in sides]


def arranged(derived: sp.Expr, text: str, **names: sp.Expr) -> AsWritten:
    """`derived` in the arrangement that the `text` gives, if sympy can prove the two equal.

    The text is Python, in the symbols of `derived` and any other `names`. It is set as written.

    Examples
    --------
    >>> a, b = sp.symbols("a b")
    >>> print(latex(arranged(a**2 - b**2, "(a + b) * (a - b)")))
    (a + b) (a - b)
    """
    known = _FUNCTIONS | {str(symbol): symbol for symbol in derived.free_symbols} | names
    wanted = sp.parse_expr(text, known, evaluate=False)
    prove_equal(derived, sp.parse_expr(text, known))
    return AsWritten(wanted)


def prove_equal(first: sp.Expr, second: sp.Expr) -> None:
    """Raise `ModelError` unless sympy can bring the difference of the two to zero."""
    difference = written_out((first - second).doit())
    ways = (
        sp.expand,
        sp.cancel,
        lambda x: sp.cancel(sp.expand(x.rewrite(sp.exp))),  # settles most trigonometry
        lambda x: sp.simplify(sp.expand_log(sp.expand_func(x))),
    )
    if not any(way(difference) == 0 for way in ways):
        raise ModelError(f"sympy cannot prove that {first} equals {second}")
