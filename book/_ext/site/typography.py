"""Keeps a number with its unit at the end of a line, and sets computed formulas like typed ones."""

import re

from docutils import nodes
from sphinx.application import Sphinx

SPACE = "\N{NO-BREAK SPACE}"
DIGIT = r"[\d⁰¹²³⁴⁵⁶⁷⁸⁹]"
UNITS = (
    "%|‰|°C?|[kMG]?(?:N|Pa)|kNm|[kcmµ]?m|kgf?|tf?|tonnes?|m?s|min|h|Hz|rad|gal|g|mph|knots?|ft|in\\."
    "|ksi|psi|[kM]B|yen|(?:second|minute|hour|day|week|month|year|degree|metre)s?"
)
UNIT = rf"(?:{UNITS})(?![A-Za-z])(?:[·/²³⁴]\w*)*"
LEADING_UNIT = re.compile(rf"\s{UNIT}")
GAPS = re.compile(rf"(?<={DIGIT})\s(?={UNIT}|×\s10)|(?<=×)\s(?=10)|(?<=[Cc]hapter)\s(?=\d)")
VERBATIM = (nodes.literal, nodes.FixedTextElement, nodes.math, nodes.raw)


def bind(text: str) -> str:
    return GAPS.sub(SPACE, text)


def bind_units(app: Sphinx, doctree: nodes.document, page: str) -> None:
    for parent in list(doctree.findall(nodes.Element)):
        for i, text in enumerate(parent.children):
            if not isinstance(text, nodes.Text):
                continue
            if isinstance(parent, nodes.raw) and "<script" not in text:
                parent[i] = nodes.Text(re.sub(r">[^<]+<", lambda words: bind(words[0]), text))
            elif not isinstance(parent, VERBATIM):
                parent[i] = nodes.Text(bind(text))
                if i and (tail := tail_of(parent[i - 1], text)):
                    # A browser may break after a formula, even at a no-break space or a full stop.
                    whole = (parent[i - 1], nodes.Text(re.sub(r"\s", SPACE, tail)))
                    parent[i - 1] = nodes.inline("", "", *whole, classes=["relib-quantity"])
                    parent[i] = nodes.Text(bind(text[len(tail) :]))


def tail_of(node: nodes.Node, text: str) -> str:
    """The unit or the punctuation at the start of `text` that belongs with the node before it."""
    if ends_in_digit(node) and (unit := LEADING_UNIT.match(text)):
        return unit[0]
    stop = re.match(r"[.,;:?)]+", text)
    return stop[0] if stop and isinstance(node, nodes.math) else ""


def ends_in_digit(node: nodes.Node) -> bool:
    """Whether this is a computed or a typeset number."""
    return isinstance(node, nodes.Inline) and bool(re.search(rf"{DIGIT}\}}*$", node.astext()))


def set_computed_formulas(app: Sphinx, doctree: nodes.document) -> None:
    """A computed formula is displayed if it is alone in its paragraph, and is in line otherwise."""
    for formula in list(doctree.findall(nodes.math)):
        if formula.parent.get("mime_type") != "text/latex":
            continue
        latex = formula.astext().removeprefix(r"\displaystyle ")
        bundle = formula.parent.parent
        line = bundle.parent
        alone = isinstance(line, nodes.paragraph) and len(line) == 1
        if alone and not isinstance(line.parent, nodes.entry):
            line.replace_self(nodes.math_block(latex, latex, nowrap=False, number=None))
        else:
            line.replace(bundle, nodes.math(latex, latex))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", set_computed_formulas)
    app.connect("doctree-resolved", bind_units)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
