"""Equations, tables, numbers and files, as a notebook shows them."""

import base64
import math
import re
from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral
from pathlib import Path
from typing import Any
from urllib.parse import quote

from IPython.display import HTML, Latex, Math, display

from relib._report import Table
from relib.errors import ModelError
from relib_book.page._captions import captioned, check_label
from relib_book.page._mode import build_folder
from relib_book.page.derivation import formula
from relib_book.page.lines import NUMBER_WIDTH, PHONE_WIDTH
from relib_book.page.printer import number_text

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def equation(*sides: Any, label: str = "", number: str = "") -> None:
    """Display `formula` of the sides.

    The book numbers an equation that has a `label`, such as ``"eq-margin"``, and writes that
    `number` into the call in the notebook editions.
    """
    check_label(label, "eq")
    text = formula(*sides, room=PHONE_WIDTH - NUMBER_WIDTH if label else PHONE_WIDTH).data
    if label and build_folder():
        text += rf"\label{{{label}}}"
    elif number:  # IPython's Math is inline, and so could not have a number
        display(Latex(rf"$${text} \tag{{{number}}}$$"))
        return
    display(Math(text))


def tex(template: str, *values: float) -> Math:
    r"""A formula with numbers put into it, for the ``{eval}`` role or the last line of a cell.

    Each ``%d``, ``%.2f``, ``%.3g`` or ``%.1e`` in the LaTeX takes the next value.
    A worked example is better made with `Working`, from the derived formula.
    A per cent sign, ``\%``, is left alone.

    Examples
    --------
    >>> print(tex(r"\frac{%g}{%.1f} = %.1e", 3, 2500, 3 / 2500).data)
    \frac{3}{2500.0} = 1.2 \times 10^{-3}
    """
    pieces = re.split(r"(?<!\\)(%\+?(?:\.\d+)?[defg])", template)
    if len(pieces) // 2 != len(values):
        raise ModelError(f"{template!r} has {len(pieces) // 2} places for {len(values)} values")
    for i, value in zip(range(1, len(pieces), 2), values, strict=True):
        pieces[i] = number_text(value, pieces[i][1:].replace("d", ".0f"))  # %d would cut off
    return Math("".join(pieces))


def scientific(value: float, digits: int = 3) -> str:
    """A number in powers of ten, for prose and titles.

    Examples
    --------
    >>> scientific(0.00052681)
    '5.27 × 10⁻⁴'
    """
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × 10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    formats: str | Sequence[str] = ".4g",
    caption: str = "",
    label: str = "",
) -> None:
    """Display a table of plain text and numbers.

    Parameters
    ----------
    header : sequence of str
    rows : iterable of sequences
        None shows as a dash, and an integer in full.
    formats : str or sequence of str
        Format specification of the floats: one for all the columns, or one for each.
    caption : str
        The book numbers a table that has one.
    label : str
        A name to link to, such as ``"tab-steps"``.
    """
    shown = _table(header, rows, formats, caption)
    html = captioned(Table(shown.header, shown.rows)._repr_html_(), caption, label, table=True)
    display(_Shown(html, repr(shown)))


def markdown_table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], *, formats: str | Sequence[str] = ".4g"
) -> str:
    """As `table`, but as Markdown for an exercise's text. Its cells may hold mathematics.

    Examples
    --------
    >>> print(markdown_table(["$u$"], [[0.25]], formats=".1f").strip())
    | $u$ |
    | --- |
    | 0.2 |
    """
    lines = [header, ["---"] * len(header), *_table(header, rows, formats).rows]
    return "\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines) + "\n\n"


class _Shown(HTML):
    """HTML that a terminal shows as text."""

    def __init__(self, html: str, text: str) -> None:
        super().__init__(html)
        self._text = text

    def __repr__(self) -> str:
        return self._text


def _table(
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    formats: str | Sequence[str],
    caption: str = "",
) -> Table:
    specs = [formats] * len(header) if isinstance(formats, str) else formats
    cells = [[_text(value, spec) for value, spec in zip(row, specs, strict=True)] for row in rows]
    return Table(header, cells, caption)


def _text(value: Any, spec: str) -> str:
    if value is None:
        return "–"
    if isinstance(value, str):
        return value
    text = f"{value:,}" if isinstance(value, Integral) else format(value, spec)
    return text.replace("-", "−")


def download(name: str, text: str) -> None:
    """Display a link that saves `text` as the UTF-8 file `name`."""
    if Path(name).name != name:
        raise ModelError(f"name must be a file name without a folder, not {name!r}")
    folder = build_folder()
    if folder is None:
        target = "data:text/plain;charset=utf-8;base64," + base64.b64encode(text.encode()).decode()
    else:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
        target = quote(name)
    display(
        HTML(f'<p><a href="{target}" download="{escape(name)}">Download {escape(name)}</a></p>')
    )
