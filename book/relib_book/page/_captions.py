"""Captions and labels, in the markup that the book's build finds and numbers."""

import re
from html import escape

from relib.errors import ModelError


def check_label(label: str, prefix: str) -> None:
    if label and not re.fullmatch(rf"{prefix}(-[a-z0-9]+)+", label):
        raise ModelError(
            f"the label {label!r} must be like '{prefix}-two-words': lower case, digits and hyphens"
        )


def captioned(html: str, caption: str, label: str, *, table: bool = False) -> str:
    """`html` with its caption: under a figure, and over a table."""
    check_label(label, "tab" if table else "fig")
    if label and not caption:
        raise ModelError(f"{label!r} needs a caption, since only what has a caption is numbered")
    legend = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
    kind, inside = ("tabular", legend + html) if table else ("figure", html + legend)
    anchor = f' id="{label}"' if label else ""
    return f'<figure class="relib-{kind}"{anchor}>{inside}</figure>'
