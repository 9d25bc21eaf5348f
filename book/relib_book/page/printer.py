"""Sets sympy's expressions in LaTeX as a textbook would, in symbols or with numbers put in."""

import re
from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

_DECLARED: dict[str, int] = {}  # each symbol's place in the order of declaration
_FUNCTIONS = {"Phi": r"\Phi", "phi": r"\phi", "Phi_inverse": r"\Phi^{-1}"}
_SHORT_FUNCTIONS = (sp.sin, sp.cos, sp.tan, sp.cot, sp.log)  # sin θ needs no brackets
_LONGEST_EXPONENT = 26  # characters of LaTeX; a longer one is too small to read, so use exp(…)


def symbols(names: str, **assumptions: bool) -> Any:
    r"""As ``sympy.symbols``. Formulas then list these symbols in the order in which they came.

    ``mu_lnR`` is set as :math:`\mu_{\ln R}`, ``u_R_star`` as :math:`u_R^*`, and a subscript of
    three letters or more upright, as is the k of ``Q_krm``. A symbol that is declared again moves
    to the end.
    """
    made = sp.symbols(names, **assumptions)
    for symbol in sp.flatten([made]):
        _DECLARED[symbol.name] = max(_DECLARED.values(), default=0) + 1
    return made


class AsWritten(sp.UnevaluatedExpr):
    """An expression whose terms and factors are set in the order given. ``.doit()`` unwraps it."""


def latex(expression: Any, numbers: Mapping[Any, str] | None = None) -> str:
    r"""The LaTeX of an expression, with the text in `numbers` in place of each of its keys.

    Examples
    --------
    >>> u = symbols("u")
    >>> print(latex(sp.exp(-(u**2) / 2) / sp.sqrt(2 * sp.pi)))
    \frac{e^{-u^{2}/2}}{\sqrt{2 \pi}}
    """
    return _Printer(numbers or {}).doprint(expression)


def bracketed(text: str) -> str:
    """In round brackets, which grow only if they must."""
    is_tall = re.search(r"\\(frac|int|sum|begin)", text)
    return rf"\left({text}\right)" if is_tall else f"({text})"


def _place(expression: sp.Expr) -> list[tuple[float, str]]:
    """A sort key from an expression's symbols: the declared ones first, then alphabetically."""
    names = (str(symbol) for symbol in expression.free_symbols)
    return sorted((_DECLARED.get(name, float("inf")), name) for name in names)


def _factors(expression: sp.Expr) -> list[sp.Expr]:
    """The factors of a product, those of the unevaluated products inside it too."""
    if not expression.is_Mul:
        return [expression]
    return [factor for part in expression.args for factor in _factors(part)]


def _is_negative(term: sp.Expr) -> bool:
    return sum(bool(f.is_Number and f.is_negative) for f in _factors(term)) % 2 == 1


class _Printer(LatexPrinter):
    def __init__(self, numbers: Mapping[Any, str]) -> None:
        super().__init__({"ln_notation": True, "inv_trig_style": "full", "mat_delim": "["})
        self.numbers = numbers
        self.as_written = False
        self.in_exponent = False

    def _print(self, expression: Any, **options: Any) -> str:
        if self._is_put_in(expression):
            return self.numbers[expression]
        if isinstance(expression, AsWritten):
            before, self.as_written = self.as_written, True
            text = self._print(expression.args[0])
            self.as_written = before
            return text
        return super()._print(expression, **options)

    def _is_put_in(self, expression: Any) -> bool:
        return (
            isinstance(expression, sp.Expr)
            and not expression.is_Matrix
            and expression in self.numbers
        )

    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        if symbol.name.endswith("_star"):
            return self._print_Symbol(sp.Symbol(symbol.name.removesuffix("_star"))) + "^*"
        text = super()._print_Symbol(symbol, style).replace("_{krm}", r"_{\mathrm{k}}")
        text = re.sub(r"_\{ln(\w*)\}", lambda found: rf"_{{\ln {found[1]}".strip() + "}", text)
        return re.sub(r"_\{([A-Za-z]{3,})\}", r"_{\\mathrm{\1}}", text)

    def _print_Float(self, number: sp.Float) -> str:
        return number_text(float(number), ".6g")

    # Sums

    def _print_Add(self, total: sp.Add, order: Any = None) -> str:
        text = ""
        for term in total.args if self.as_written else self._ordered_terms(total):
            shown = self._print(term)
            if text and shown.startswith("-") and not _is_negative(term):  # a negative number
                number, times, rest = re.split(r"( \\times (?!10\^)|$)", shown, maxsplit=1)
                shown = bracketed(number) + times + rest
            if not text:
                text = shown
            elif shown.startswith("-") and _is_negative(term):
                text += f" - {shown[1:]}"
            else:
                text += f" + {shown}"
        return text

    def _ordered_terms(self, total: sp.Add) -> list[sp.Expr]:
        """Falling powers in a polynomial, else the declared order; and a positive term first."""
        terms = sorted(total.args, key=lambda t: (_place(t), sp.default_sort_key(t)))
        for symbol in sorted(total.free_symbols, key=_place):
            powers = [term.as_coeff_exponent(symbol) for term in terms]
            degrees = {power for _, power in powers}
            is_plain = all(not rest.has(symbol) and p.is_Integer for rest, p in powers)
            if is_plain and len(degrees) > 2:
                terms.sort(key=lambda term: -term.as_coeff_exponent(symbol)[1])
                break
        else:
            # 1 + x, as in a series, but x + 5.
            terms.sort(key=lambda term: term.is_number and abs(term) != 1)
        first = next((term for term in terms if not _is_negative(term)), terms[0])
        return [first, *(term for term in terms if term is not first)]

    # Products and quotients

    def _print_Mul(self, product: sp.Expr) -> str:
        above, below = self._above_and_below(product)
        text = self._product(above, alone=bool(below) and not self.in_exponent)
        if below and self.in_exponent:
            under = self._product(below, alone=False)
            text += "/" + (bracketed(under) if len(below) > 1 else under)
        elif below:
            text = rf"\frac{{{text}}}{{{self._product(below, alone=True)}}}"
        if not _is_negative(product):
            return text
        return "-" + (bracketed(text) if text.startswith("-") else text)

    def _above_and_below(self, product: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """The factors of the numerator and of the denominator, without the sign."""
        factors = _factors(product)
        if not self.as_written:
            factors = sorted(_one_root(factors), key=_factor_order)
        above, below = [], []
        for factor in factors:
            base, power = factor.args if factor.is_Pow else (factor, sp.S.One)
            if factor.is_Rational:
                above.append(sp.Integer(abs(factor.p)))
                below.append(sp.Integer(factor.q))
            elif factor.is_Number:
                above.append(abs(factor))
            elif self._is_put_in(factor) or not (power.is_Number and power.is_negative):
                above.append(factor)
            elif isinstance(base, sp.tan) and not self.as_written:
                above.append(_power(sp.cot(base.args[0], evaluate=False), -power))
            else:
                below += _factors(base) if power == -1 else [_power(base, -power)]
        return [f for f in above if f != 1], [f for f in below if f != 1]

    def _product(self, factors: list[sp.Expr], *, alone: bool) -> str:
        """Factors side by side. A sum needs no brackets if it stands `alone` in a fraction."""
        text = previous = ""
        for factor in factors:
            shown = self._print(factor)
            is_sum = (factor.is_Add or isinstance(factor, AsWritten)) and not self._is_put_in(
                factor
            )
            if (is_sum and not (alone and len(factors) == 1)) or (text and shown.startswith("-")):
                shown = bracketed(shown)
            if text and ((self.numbers and factor != sp.pi) or shown[0].isdigit()):
                text += r" \times "
            elif text:
                text += r"\, " if previous.startswith(r"\sqrt") else " "
            text += shown
            previous = shown
        return text or "1"

    # Powers and functions

    def _print_Pow(self, expression: sp.Pow) -> str:
        base, power = expression.args
        if power.is_Number and power.is_negative:
            return self._print_Mul(expression)
        if power == sp.S.Half:
            return rf"\sqrt{{{self._print(base)}}}"
        shown, exponent = self._print(base), self._exponent(power)
        if self._is_put_in(base):
            is_bare = bool(re.fullmatch(r"[\d.]+", shown))
        elif isinstance(base, _SHORT_FUNCTIONS[:4]):
            return self._function(base, exponent)
        else:
            is_atom = base.is_Symbol or base.is_NumberSymbol or base.is_Number and base.is_positive
            is_bare = is_atom and not re.search(r"[\^']|frac|partial", shown)
            is_bare = is_bare or type(base).__name__ in _FUNCTIONS
        return f"{shown if is_bare else bracketed(shown)}^{{{exponent}}}"

    def _exponent(self, power: sp.Expr) -> str:
        before, self.in_exponent = self.in_exponent, True
        text = self._print(power)
        self.in_exponent = before
        return text

    def _print_Rational(self, number: sp.Rational) -> str:
        if self.in_exponent and number.q != 1:
            return f"{number.p}/{number.q}"
        return super()._print_Rational(number).replace("- ", "-")

    def _print_ExpBase(self, expression: sp.exp, exp: str | None = None) -> str:
        exponent = self._exponent(expression.args[0])
        if len(exponent) <= _LONGEST_EXPONENT and "_" not in exponent:
            return f"e^{{{exponent}}}"
        return r"\exp" + bracketed(self._print(expression.args[0]))

    def _function(self, call: sp.Function, exponent: str = "") -> str:
        name = r"\ln" if isinstance(call, sp.log) else "\\" + type(call).__name__
        name += f"^{{{exponent}}}" if exponent else ""
        argument = call.args[0]
        shown = self._print(argument)
        is_bare = argument.is_Atom and not re.search(r"^-|times|frac", shown)
        return f"{name} {shown}" if is_bare else name + bracketed(shown)

    def _print_log(self, call: sp.log, exp: str | None = None) -> str:
        return self._function(call)

    def _print_Function(self, call: sp.Function, exp: str | None = None) -> str:
        if type(call).__name__ in _FUNCTIONS:
            return _FUNCTIONS[type(call).__name__] + bracketed(self._print(call.args[0]))
        if isinstance(call, _SHORT_FUNCTIONS):
            return self._function(call)
        return super()._print_Function(call, exp)


def _power(base: sp.Expr, power: sp.Expr) -> sp.Expr:
    return base if power == 1 else sp.Pow(base, power, evaluate=False)


def _factor_order(factor: sp.Expr) -> tuple:
    """Numbers, then constants such as π, symbols, sums, roots and functions."""
    base, power = factor.args if factor.is_Pow else (factor, sp.S.One)
    is_sum = base.is_Add and power.is_integer
    is_root = factor.is_Pow and not base.is_Function
    kinds = (factor.is_Number, factor.is_number, base.is_Symbol, is_sum, is_root, True)
    return [bool(kind) for kind in kinds].index(True), _place(factor), sp.default_sort_key(factor)


def _one_root(factors: list[sp.Expr]) -> list[sp.Expr]:
    """sympy keeps 1/√(2π) as √2/(2√π). Put the roots of whole numbers and of π back together."""
    roots = [f for f in factors if f.is_Pow and f.is_number and abs(f.exp) == sp.S.Half]
    whole = next((root.base for root in roots if root.base.is_Integer), None)
    if whole is None:
        return factors
    coefficient = sp.Mul(*(factor for factor in factors if factor.is_Rational))
    rest = [f for f in factors if not f.is_Rational and f not in (sp.sqrt(whole), sp.sqrt(sp.pi))]
    inside = sp.Mul(whole, sp.pi, evaluate=False)
    if sp.sqrt(sp.pi) in roots and coefficient.q % whole:
        return [coefficient, sp.Pow(inside, sp.S.Half, evaluate=False), *rest]
    if sp.sqrt(sp.pi) in roots:
        return [coefficient * whole, sp.Pow(sp.pi / whole, sp.S.Half, evaluate=False), *rest]
    if 1 / sp.sqrt(sp.pi) in roots and coefficient.q % whole == 0:
        rest.remove(1 / sp.sqrt(sp.pi))
        return [coefficient * whole, sp.Pow(inside, -sp.S.Half, evaluate=False), *rest]
    return factors


def number_text(value: float, spec: str) -> str:
    r"""A number in LaTeX, with a power of ten where the format would give an e.

    Examples
    --------
    >>> print(number_text(0.000526, ".2e"))
    5.26 \times 10^{-4}
    """
    text = format(value, spec)
    digits, _, power = text.partition("e")
    digits = digits.removesuffix(".") if float(text) else digits.removeprefix("-")
    return rf"{digits} \times 10^{{{int(power)}}}" if power else digits
