"""Small tables: how results show themselves in Jupyter, in a terminal and as JSON."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from html import escape
from typing import Any


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of text under a header. Markup in a cell stays text."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""

    def __repr__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        text = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        return "\n".join([self.caption, *text] if self.caption else text)

    def _repr_html_(self) -> str:
        caption = f"<caption>{escape(self.caption)}</caption>" if self.caption else ""
        head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in self.header)
        body = "".join("<tr>" + "".join(map(_cell, row)) + "</tr>" for row in self.rows)
        return (
            '<div class="relib-table tex2jax_ignore mathjax_ignore">'
            f"<table>{caption}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )


def _cell(text: str) -> str:
    # Sentences may wrap; numbers may not.
    kind = ' class="prose"' if len(text) > 24 else ""
    return f"<td{kind}>{escape(text)}</td>"


class Report:
    """Base of the result classes, which are declared ``@dataclass(frozen=True, repr=False)``."""

    def _tables(self) -> Iterable[Table]:
        raise NotImplementedError

    def _tables_and_notes(self) -> Iterable[Table]:
        yield from self._tables()
        if notes := getattr(self, "notes", ()):
            yield Table(("notes",), [(note,) for note in notes])

    def to_dict(self) -> dict[str, Any]:
        """The fields as plain values, fit for JSON; an infinite or NaN number becomes None."""
        return _fields(self)

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self._tables_and_notes()))

    def _repr_html_(self) -> str:
        return "".join(table._repr_html_() for table in self._tables_and_notes())


def _fields(record: Any) -> dict[str, Any]:
    names = [field.name for field in fields(record) if not field.name.startswith("_")]
    if isinstance(getattr(type(record), "beta", None), property):
        names.append("beta")
    return {name: _plain(getattr(record, name)) for name in names}


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # numpy's arrays and scalars
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping):
        keys = (", ".join(map(str, key)) if isinstance(key, tuple) else key for key in value)
        return dict(zip(keys, map(_plain, value.values()), strict=True))
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if is_dataclass(value) and not hasattr(value, "from_standard"):  # a variable is named instead
        return _fields(value)
    return value if isinstance(value, int | str | None) else repr(value)
