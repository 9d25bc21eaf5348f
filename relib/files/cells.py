"""How a line is cut into cells, and what a cell may hold."""

import csv
import re

from relib.files.text import BLANK, normalised

NUMBER = r"(?:\d{1,20}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:[eE][-+]?\d{1,3})?"
# Numbers by their decimal mark, perhaps with thousands marks. India groups lakhs in twos.
WRITTEN_WITH = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d{{1,20}}|[1-9]\d{{0,2}}(?:(?:[ '’]\d{{3}})+"
        rf"|(?:[{other}]\d\d)*(?:[{other}]\d{{3}})+))(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eEdD][-+]?0?\d\d?)?"
    )
    for mark, other in (".,", ",.")
}
# A spreadsheet's error value starts like a comment, but stands where a number should be.
MISSING = r"(?i:#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)|(?:N/?A|nan|null|none|--?)$)"
NO_VALUE = re.compile(
    rf"(?i)\W*|{MISSING}|#?n[./ ]?[adv]\.?|s[./]?d\.?|k\.? ?a\.?|[mx]|missing|no data|欠測"
)
COMMENT = re.compile(rf"(?!{MISSING})(?:[#%!]|\*+(?![^*]*\w\*|\*)|//(?!/)|```)")
# A number, perhaps with a flag or a unit: "22.7 ]", ">40", "24 m/s".
is_like_number = re.compile(
    r"[<>~≈(\[]? ?[-+]?[.,]?\d[\d.,'’ ]{0,30}(?:[eEdD][-+]?\d+)?(?:\D{0,4}| ?\w{1,4}/\w{1,3})"
).fullmatch
FORMULA_SIGNS = tuple("=+-@＝＋－＠")  # a spreadsheet works out a cell that starts with one
_UNIT = re.compile(
    r"[(\[].*[)\]]|-+|[\w^]{1,4}/[\w^/]{1,7}|[cm]?m|m?s|sec|m?g|gal|cfs|k[nt]s?|mph|k?pa|y{4}"
    r"|\d+[sdn]"  # the U.S. Geological Survey gives each column's width and type
)
_PADDING = BLANK.replace(",", "")  # a comma may begin a number, as in ",5"
_REMARK = re.compile(r"[ \t]#[ \t].*")
# Fixed-width numbers run together when a minus sign fills the gap.
_RUN_TOGETHER = re.compile(r"-(?<=\d-)(?=\d{0,9}[.,]\d)")


def to_number(cell: str) -> float | None:
    """The value of a number written with a point or a decimal comma; None for other text."""
    try:
        return float(cell.replace(",", ".").lower().replace("d", "e").replace("_", "?"))
    except ValueError:
        return None


def is_number(cell: str) -> bool:
    return len(cell) < 50 and any(pattern.fullmatch(cell) for pattern in WRITTEN_WITH.values())


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(normalised(cell).lower()))


def as_text(cell: str) -> str:
    """A cell to write, with an apostrophe before it if it could be taken for a formula."""
    return f"'{cell}" if cell.lstrip().startswith(FORMULA_SIGNS) else cell


def split(line: str, delimiter: str) -> list[str]:
    """A line's cells. The delimiter " " stands for any run of blanks, and "" for none."""
    if "#" in line:
        line = _REMARK.sub("", line)
    if line.count('"') == 2 and line[0] == line.rstrip()[-1] == '"':
        line = line.replace('"', "")  # the whole row was saved as one cell
    if not delimiter:
        return [line.rstrip(BLANK).lstrip(_PADDING)]
    if delimiter == " ":
        line = _RUN_TOGETHER.sub(" -", line).replace("\t", " ").strip()
        if '"' not in line:
            return line.rstrip(BLANK).lstrip(_PADDING).split()
    if '"' in line:
        row = next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True))
    else:
        row = line.split(delimiter)
    return [cell.rstrip(BLANK).lstrip(_PADDING) for cell in row]
