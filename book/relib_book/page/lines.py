"""Breaks a chain of equalities into lines that fit a phone."""

import re
from collections.abc import Iterator, Sequence

PHONE_WIDTH = 18.0  # em: what a solution's box leaves of a screen 390 px wide
NUMBER_WIDTH = 3.0  # em: an equation's number, and the gap before it
RELATIONS = {"≈": r"\approx", "≤": r"\le", "≥": r"\ge", "→": r"\to"}  # in place of the next =

# Widths in em, a little over those of MathJax's font.
_LETTER, _DIGIT, _BRACKET, _POINT, _OPERATOR, _SCRIPT = 0.62, 0.5, 0.4, 0.28, 1.25, 0.72
_COMMANDS = {
    **dict.fromkeys(("text", "mathrm", "mathbf", "boldsymbol", "hat", "bar", "limits"), 0.0),
    **dict.fromkeys(("times", "le", "ge", "leq", "geq", "approx", "to", "pm"), _OPERATOR),
    **dict.fromkeys(("sin", "cos", "tan", "cot", "exp", "int", "sum", "lim", "max", "min"), 1.6),
    **{"left": 0.25, "right": 0.25, "sqrt": 1.0, "ln": 1.0, "quad": 1.0, ",": 0.17, " ": 0.25},
}
_TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\S")


def width(latex: str) -> float:
    """About how wide a formula is set, in em."""
    return _width(iter(_TOKEN.findall(latex)))


def _width(tokens: Iterator[str]) -> float:
    """The width up to the end of the present group."""
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        total += _piece(token, tokens)
    return total


def _piece(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _piece(next(tokens, "}"), tokens)

    if token == "{":
        return _width(tokens)
    if token in (r"\frac", r"\dfrac", r"\tfrac"):
        return max(argument(), argument()) + _BRACKET
    if token in "^_":
        return _SCRIPT * argument()
    if token.startswith("\\"):
        return _COMMANDS.get(token[1:], _LETTER)
    kinds = (("+-=<>", _OPERATOR), ("()[]|", _BRACKET), (".,", _POINT), ("0123456789/", _DIGIT))
    return next((size for signs, size in kinds if token in signs), _LETTER)


def _pieces(latex: str, room: float) -> Iterator[str]:
    """The terms of a sum, and the factors of any term that is itself too wide."""
    for term in _split(latex, " [+-] "):
        yield from _split(term, r" \\times (?!10\^)") if width(term) > room else [term]


def _split(latex: str, signs: str) -> list[str]:
    """Cut before each of the `signs` that stands outside every bracket."""
    pieces, depth, start = [], 0, 0
    for found in re.finditer(r"[({\[]|[)}\]]|" + signs, latex):
        if found[0] in "({[":
            depth += 1
        elif found[0] in ")}]":
            depth -= 1
        elif depth == 0:
            pieces.append(latex[start : found.start()])
            start = found.start()
    return [*pieces, latex[start:]]


def aligned(chains: Sequence[Sequence[str]], room: float = PHONE_WIDTH) -> str:
    r"""One block of LaTeX for these chains, each a left side and then what it equals in turn.

    Examples
    --------
    >>> print(aligned([["a", "b + c", "2"]]))
    a = b + c = 2
    """
    room -= max(width(chain[0]) for chain in chains)
    rows = []
    for left, *sides in chains:
        lines = [""]
        sign = "="
        for side in sides:
            if side in RELATIONS:
                sign = RELATIONS[side]
                continue
            # Start a side on a new line unless all of it fits; then break it only if it must.
            if lines[-1] and width(f"{lines[-1]} = {side}") > room:
                lines.append("")
            first, *rest = _pieces(side, room - _OPERATOR)
            lines[-1] += f" {sign} {first}"
            sign = "="
            for term in rest:
                if width(lines[-1] + term) > room:
                    lines.append(r" \quad {}")
                lines[-1] += term
        rows += [(left, lines[0]), *(("", line) for line in lines[1:])]
    if len(rows) == 1:
        return "".join(rows[0])
    body = r" \\[0.6ex] ".join(f"{left} &{line}" for left, line in rows)
    return rf"\begin{{aligned}} {body} \end{{aligned}}"
