"""How much of a slide a part takes. The build has no browser, so this is an estimate."""

import math
import re

from _ext.slides.parts import Part
from relib_book.page.lines import width

# Heights are in lines of the text of slides.css.
SLIDE_LINES = 17.0
TITLE_LINES = 1.4  # of a box, repeated on its later slides
LINE_LETTERS = 98
GAP = 0.4  # after each part
PLAIN_ROW, TALL_ROW, TABLE_ROW = 1.2, 2.15, 1.0
FORMULA_WIDTH = 36.0  # em: a slide's width, less an equation's number and a list's indent

DISPLAY = re.compile(r"\$\$(.+?)\$\$", re.S)
INLINE = re.compile(r"\$([^$]+)\$")
TALL = re.compile(r"\\(?:d?frac|sum|int|prod)")
ROW_BREAK = r" \\[0.6ex] "  # as `relib_book.page.lines` writes it
CARRIED_OVER = re.compile(r" & (?:\\quad \{\})?")


def widened(latex: str) -> str:
    """Joins again the lines of a computed formula that were broken to fit a phone."""
    first, *others = latex.split(ROW_BREAK)
    rows = [first]
    for row in others:
        carried = CARRIED_OVER.match(row)
        joined = f"{rows[-1]} {row[carried.end() :]}" if carried else ""
        bare = re.sub(r"\\(?:begin|end|tag)\{.*?\}|&", "", joined)
        if carried and width(bare) <= FORMULA_WIDTH:
            rows[-1] = joined
        else:
            rows.append(row)
    return ROW_BREAK.join(rows)


def formula_lines(latex: str) -> float:
    rows = widened(latex).split(r"\\")
    return GAP + sum(TALL_ROW if TALL.search(row) else PLAIN_ROW for row in rows)


def text_lines(markdown: str) -> float:
    # A letter is about half an em wide.
    words = INLINE.sub(lambda formula: "x" * round(2 * width(formula[1])), markdown)
    words = re.sub(r"\]\(.*?\)|[*\[]", "", words)
    return GAP + math.ceil(len(" ".join(words.split())) / LINE_LETTERS) if words.strip() else 0


def lines_of(part: Part) -> float:
    if part.kind in ("heading", "rule"):
        return 0
    if part.kind == "figure":
        return SLIDE_LINES
    if part.kind == "table":
        rows = part.shown.count("<tr") or part.shown.strip().count("\n")
        return GAP + TABLE_ROW * (rows + part.shown.count("<figcaption>"))
    pieces = DISPLAY.split(part.shown)
    return sum(map(text_lines, pieces[::2])) + sum(map(formula_lines, pieces[1::2]))
