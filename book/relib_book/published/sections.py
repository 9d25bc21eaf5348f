"""What the page of published numbers and the sources' pages show: verdicts, causes and counts."""

from collections import Counter
from collections.abc import Sequence
from html import escape

from IPython.display import HTML, display

from relib_book.page.comparisons import SIGNS, comparison_html, gap_text
from relib_book.page.display import table
from relib_book.page.figures import image_tag, image_uri
from relib_book.published import verdict_on
from relib_book.published.chart import draw_ratios
from relib_book.published.comparison import STANDINGS, Cause, Row, by_cause

TITLES = {
    "wall": "Retaining wall",
    "web": "Web stiffener",
    "loads": "Load combination",
    "truss": "Truss",
    "seismic": "Seismic design",
}
_CHART_WORDS = (
    "A chart of our value over the source's, with one line for each source's results that agree "
    "and one for each cause of a difference. The sections below give each cause's gap in words."
)


def show_overview(rows: Sequence[Row]) -> None:
    """Display the verdict on each of the five sources, beside the chart of them all."""
    verdicts = "".join(_verdict(source, rows) for source in TITLES)
    fig = draw_ratios(rows, TITLES)
    chart = image_tag(fig, image_uri(fig, dpi=220), _CHART_WORDS)
    _show(
        f'<div class="relib-overview"><div>{verdicts}</div>'
        f'<div class="relib-figure">{chart}</div></div>'
    )


def show_verdict(source: str, rows: Sequence[Row]) -> None:
    """Display the verdict on one source, as the overview has it."""
    _show(_verdict(source, rows))


def show_by_cause(source: str, rows: Sequence[Row]) -> None:
    """Display each of a source's causes once, over its folded rows, and then fold the others."""
    own = [row for row in rows if row.source == source]
    html = "".join(_cause(cause, group) for cause, group in by_cause(own).items())
    for agrees, heading in ((False, "Not in agreement"), (True, "In agreement")):
        if rest := [row for row in own if not row.cause and row.agrees == agrees]:
            html += comparison_html(rest, folded=f"{heading}: {_count(rest)}")
    _show(f'<div class="relib-causes" data-source="{escape(source)}">{html}</div>')


def show_counts(rows: Sequence[Row]) -> None:
    """Display how many rows of each standing each of the five sources has."""
    counts = Counter((row.standing, row.source) for row in rows)
    lines = [
        (f"{SIGNS[standing]} {standing}", *(counts[standing, source] for source in TITLES))
        for standing in STANDINGS
    ]
    table(["standing", *TITLES], lines, caption="Rows by standing and source.", label="tab-counts")


def _verdict(source: str, rows: Sequence[Row]) -> str:
    verdict = verdict_on(source, rows)
    return (
        f'<p class="relib-verdict" data-source="{source}">'
        f"<strong>{TITLES[source]}: {escape(verdict.answer)}.</strong> "
        f"<span>{escape(verdict.reasons)}</span></p>"
    )


def _cause(cause: Cause, rows: Sequence[Row]) -> str:
    gaps = sorted(row.gap for row in rows if row.gap is not None)
    if gaps:
        ends = dict.fromkeys([gap_text(gaps[0]), gap_text(gaps[-1])])
        size = f"gap {' to '.join(ends)}"
    else:
        size = "cannot be computed"
    standing = rows[0].standing
    return (
        f'<div class="relib-cause relib-{standing}"><p>'
        f"<strong>{SIGNS[standing]} {escape(cause.name)}</strong> ({size}). "
        f"{escape(cause.explanation)}</p>"
        f"{comparison_html(rows, folded=_count(rows), explain_causes=False)}</div>"
    )


def _count(rows: Sequence[Row]) -> str:
    return "1 row" if len(rows) == 1 else f"{len(rows)} rows"


def _show(html: str) -> None:
    display(HTML(f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'))
