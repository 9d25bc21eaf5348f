"""Tables of published numbers beside ours."""

from collections.abc import Iterable, Sequence
from html import escape

from IPython.display import HTML, display

from relib_book.page._captions import captioned
from relib_book.published import Row, check

# A sign for each standing, so that colour is never the only mark.
SIGNS = {
    "reproduced": "✓",
    "recovered": "✓",
    "checked": "✓",
    "indicative": "≈",
    "differs": "≠",
    "unavailable": "?",
}
_MEANINGS = {
    "reproduced": "matched from printed inputs.",
    "recovered": "matched after inferring lost inputs.",
    "checked": "a formula or an input, held to a second evaluation.",
    "indicative": "our inputs are assumed, so only a claim is tested.",
    "differs": "we do not agree, and the gap is measured from the source's value.",
    "unavailable": "it cannot be computed from what survives.",
}
_HEADER = ("item", "published", "computed", "gap", "standing")
_GREATEST_IN_PER_CENT = 3  # a greater ratio, either way, reads better as a factor


def comparison_table(
    rows: Iterable[Row], *, folded: str = "", caption: str = "", label: str = ""
) -> None:
    """Display published numbers beside ours, with each distinct note once underneath.

    A row that matches shows its tolerance, and any other how far it is from the source's value.

    Parameters
    ----------
    rows : iterable of Row
    folded : str
        If given, the table starts folded under this heading.
    caption, label : str
        As for `table`.

    Raises
    ------
    AssertionError
        If a row does not hold, which stops the book's build.
    """
    html = comparison_html(list(rows), folded=folded)
    display(HTML(captioned(html, caption, label, table=True)))


def comparison_html(rows: Sequence[Row], *, folded: str = "", explain_causes: bool = True) -> str:
    """The markup of `comparison_table`. Its notes include the causes if `explain_causes`."""
    check(rows)
    notes: list[str] = []
    body = ""
    for row in rows:
        explanation = row.cause.explanation if row.cause and explain_causes else ""
        own = [note for note in (explanation, row.note) if note]
        notes += [note for note in own if note not in notes]
        body += _line(row, [notes.index(note) + 1 for note in own])
    head = "".join(f'<th scope="col">{name}</th>' for name in _HEADER)
    html = (
        '<div class="relib-comparison"><div class="relib-table tex2jax_ignore mathjax_ignore">'
        f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div></div>"
        f'<p class="relib-notes">{_key(rows)}</p>'
    )
    if notes:
        items = "".join(f"<li>{escape(note)}</li>" for note in notes)
        html += f'<ol class="relib-notes tex2jax_ignore mathjax_ignore">{items}</ol>'
    if folded:
        return f'<details class="relib-rows"><summary>{escape(folded)}</summary>{html}</details>'
    return html


def gap_text(gap: float) -> str:
    """A row's `gap` as a signed percentage, or as a factor if it is large.

    Examples
    --------
    >>> gap_text(0.0403), gap_text(-0.41), gap_text(2.76), gap_text(-0.99)
    ('+4 %', '−41 %', '× 3.8', '÷ 100')
    """
    ratio = 1 + gap
    if ratio > _GREATEST_IN_PER_CENT:
        return f"× {_two_figures(ratio)}"
    if 0 < ratio < 1 / _GREATEST_IN_PER_CENT:
        return f"÷ {_two_figures(1 / ratio)}"
    return f"{'−' if gap < 0 else '+'}{_two_figures(100 * abs(gap))} %"


def _two_figures(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def _line(row: Row, note_numbers: Sequence[int]) -> str:
    published = _number(row.published) if row.implied is None else f"({row.implied:.3g})"
    computed = f"{row.span[0]:.3g} to {row.span[1]:.3g}" if row.span else _number(row.computed)
    if row.agrees and row.tolerance is not None:
        gap = f"≤ {row.tolerance:.2g}" if row.tolerance else "0"
    else:
        gap = "–" if row.gap is None else gap_text(row.gap)
    standing = f"{SIGNS[row.standing]}\N{NO-BREAK SPACE}{row.standing}"
    if note_numbers:
        standing += f" [{', '.join(map(str, note_numbers))}]"
    cells = "".join(f"<td>{escape(text)}</td>" for text in (published, computed, gap, standing))
    return f'<tr class="relib-{row.standing}"><td class="prose">{escape(row.item)}</td>{cells}</tr>'


def _number(value: float | None) -> str:
    return "–" if value is None else f"{value:.6g}"


def _key(rows: Sequence[Row]) -> str:
    """What the standings and the notations in these rows mean."""
    parts = [
        f"{SIGNS[standing]}&nbsp;<i>{standing.capitalize()}</i>: {_MEANINGS[standing]}"
        for standing in dict.fromkeys(row.standing for row in rows)
    ]
    if any(row.agrees and row.tolerance for row in rows):
        parts.append("A gap with ≤ is the tolerance that the row meets, in its own units.")
    if any(row.implied is not None for row in rows):
        parts.append("A value in brackets is implied by the source, and not printed.")
    return " ".join(parts)
