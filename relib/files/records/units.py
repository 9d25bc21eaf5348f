"""Units of acceleration, and the statements that give a record's unit."""

import re
from collections.abc import Iterator, Sequence

from relib.errors import ModelError
from relib.files.cells import NUMBER
from relib.files.records.statements import not_acceleration
from relib.files.text import normalised

UNITS = {  # in m/s²
    "g": 9.80665,
    "gal": 0.01,
    "m/s2": 1.0,
    "mm/s2": 0.001,
    "in/s2": 0.0254,
    "ft/s2": 0.3048,
    "mg": 0.00980665,
}
PASS_UNITS = 'pass units="g", "gal" or "m/s2"'
NO_UNIT = "the file does not state its unit in a form that is known"

_SECOND = r"s(?:ec(?:ond)?)?"
_SQUARED = (
    rf"(?: ?/ ?\(?{_SECOND} ?(?:\^?2|\*\*2|[/*] ?{_SECOND})|[ .·*_]?s\^?-2|_(?:per_)?s2|ps2"
    r"|/ss|/秒\^?2)"
)
_LENGTH = r"[cm]?m|in(?:ch(?:es)?)?|ft|feet"
_UNIT = re.compile(
    rf"(?<![a-zμ])(?:(?P<length>{_LENGTH}){_SQUARED}|(?P<gal>gals?|ガル)|(?P<g>m?g)(?:'?s)?)"
    r"(?![a-z\d])"
)
_LABEL = r"(?:units?|[単单單]位)"
_ACCELERATION = r"(?:\bacc[a-z.]{0,12}|加速度)"
_LINK = r"(?:[\s:=,;\"(\[_/]|\b(?:of|in|is|are)\b|[はが为為是]){0,30}$"
# What may stand before a unit, searched for in the characters that lead up to it.
_NAMED = re.compile(rf"(?:{_LABEL}|{_ACCELERATION}(?: data| values)?){_LINK}")
_OTHER_VALUE = re.compile(
    r"(?:\b(?:pga|peak|a?max|min(?:imum)?\b|rms|range|full.scale|sensitivity|resolution|gravity"
    r"|trigger|threshold|offset|(?:converted )?from(?= $)"
    r"|original|raw\b|(?:station|site|class|code|name|component|channel)(?= ?[:=] ?$))"
    r"|最大|最小|峰值|ピーク|重力)"
    r"(?:(?!\bunits? ?[:=]|\bto\b)[^,;])*(?:units? ?[:=] ?|[,;\t\"(\[ ]*)$"
)
_OPENS_G = re.compile(r"(?:^|[(\[,;\t\"_/]|\b(?:in|of|to)|(?:data|values?) ?[:=]) *$")
_CLOSES_G = re.compile(r" *(?:$|[)\],;\t\"。、]|\.(?!\w)| [a-z(])")
_AFTER_NUMBER = re.compile(r"(?:\d|(?<![a-z\d])\d+ |\de\d+ |% ?)$")
_FACTOR = r"(?:[x×*] ?)?(?:10\^?\(?-\d\)?|10\^\d|1e-?\d+|0?\.0*1|1/10+|10+|%) ?[x×*]? ?"
# Units that are recognised, but that no value of `units` stands for.
_UNCONVERTED = re.compile(
    rf"(?:{_LABEL}(?: of| are| is)?[\s:=]{{0,30}}|[(\[] ?|\bin (?=\S{{1,9}}/|counts|milli))"
    rf"({_FACTOR}(?:gal|g|[cm]?m{_SQUARED})|(?:gal|g|[cm]?m{_SQUARED})[)\]]? ?"
    rf"[/*x×] ?\d[\d.^e-]{{0,9}}"
    rf"|(?!(?:{_LENGTH})[/ ._*p])[a-zμ]{{2,9}}/s(?:ec)?\^?2|(?:[uμ]|milli-?|micro-?)g|[muμ]gal"
    r"|counts?|m?volts?|mv|kn|[km]pa"
    rf"|(?P<velocity>kine|(?:{_LENGTH})/{_SECOND})|(?P<displacement>[cm]?m))"
    r"(?= {0,9}(?:$|[)\],;\"]|\.(?!\d))| [a-z]{2})"
)


def unit_named(name: object) -> str:
    """The key in `UNITS` for a caller's spelling of a unit."""
    found = _UNIT.fullmatch(normalised(str(name)).strip(" ()[]").lower())
    if not found:
        raise ModelError(f"units must be one of {', '.join(UNITS)}, not {name!r}")
    return _key(found)


def has_unit(title: str) -> bool:
    return any(role != "other" for role, _, _ in _mentions(title, is_title=True))


def stated_units(header: Sequence[str], title: str = "") -> tuple[set[str], str]:
    """The units stated in a header and in the samples' title, or why there is none.

    A unit that is labelled as such, or is in the title, outranks one that is only mentioned.
    """
    in_title = list(_mentions(title, is_title=True))
    mentions = [each for line in header for each in _mentions(line)] + in_title
    named = {unit for role, unit, _ in mentions if role == "named"}
    if not any(role == "named" for role, _, _ in in_title):
        _refuse_unconverted(title, is_title=True, known=False)
        for line in header:
            _refuse_unconverted(line, is_title=False, known=bool(named))
    if named:
        return named, NO_UNIT
    for line in header:
        label = re.search(rf"(?i)(?<!time ){_LABEL} {{0,9}}[:=] {{0,30}}([^,;\t]{{1,30}})", line)
        if label and label[1].strip() and not has_unit(line):
            return set(), f"the unit {label[1].strip()!r} is not known"
    bracket = re.search(r"[(\[]([^()\[\]]{1,30})[)\]]\W{0,9}$", title)
    why = f"{bracket[1]!r}, in {title[:60]!r}, is not a unit that is known" if bracket else NO_UNIT
    return {unit for role, unit, _ in mentions if role == "mentioned"}, why


def numbers_with_units(header: Sequence[str]) -> list[tuple[str, str]]:
    """The first few decimal numbers that have a unit of acceleration, as (unit, number)."""
    mentions = (each for line in header for each in _mentions(line))
    return [(unit, number) for _, unit, number in mentions if "." in number][:10]


def _mentions(line: str, is_title: bool = False) -> Iterator[tuple[str, str, str]]:
    """Each unit on a line: its role, its key, and the number that it labels, if any."""
    line = line.lower().strip("#%!/$* \t")
    for found in _UNIT.finditer(line):
        before = line[max(found.start() - 50, 0) : found.start()]
        after = line[found.end() : found.end() + 50]
        if _AFTER_NUMBER.search(before) or re.match(r"[)\]]? ?[/*x×] ?\d", after):
            continue  # "0.32 g" is a quantity, and "g/10" is another unit
        named = _NAMED.search(before)
        opens = named or (is_title and re.fullmatch(r"(?:ns|ew|ud|[axyz]) ", before))
        if found["g"] and not (_CLOSES_G.match(after) and (opens or _OPENS_G.search(before))):
            continue  # only a letter
        labels = re.match(rf"[)\]]?[\s:=,;\"]*[-+]?({NUMBER})", after)
        number = labels or re.search(rf"({NUMBER}) ?[(\[]$", before)
        about_other = _OTHER_VALUE.search(before) and (number or not is_title or ":" in line)
        if about_other or (labels and not named and re.match(r"[)\]]? *[:=]", after)):
            yield "other", _key(found), number[1] if number else ""
        else:
            yield "named" if named or is_title else "mentioned", _key(found), ""


def _refuse_unconverted(line: str, is_title: bool, known: bool) -> None:
    """Refuse values in a unit that cannot be converted. `known`: a usable one is stated too."""
    line = line.lower()
    for found in _UNCONVERTED.finditer(line):
        before = line[max(found.start() - 50, 0) : found.start()]
        labelled = re.match(_LABEL, found[0])
        quantity = "velocity" if found["velocity"] else found["displacement"] and "displacement"
        if _OTHER_VALUE.search(before) or (known and (quantity or not labelled)):
            continue
        if is_title and (labelled or not re.search(r"\d", line[found.end() :][:50])):
            ours = not quantity or not re.search(r"vs|shear|depth|elev|height|dist", before)
        else:
            ours = bool(labelled or re.search(rf"{_ACCELERATION} ?$", before))
        if not ours or (labelled and found["displacement"]):  # "units: cm, s" is a system
            continue
        if quantity:
            what = f"{quantity} (it is not in g, gal or m/s2)"
            raise not_acceleration(what, before + found[0] + line[found.end() :][:1])
        advice = f"rescale the values, delete that unit from the file, and {PASS_UNITS}"
        raise ModelError(f"the unit {found[1]!r} is not known; {advice}")


def _key(found: re.Match[str]) -> str:
    if length := found["length"]:
        return "gal" if length == "cm" else f"{'ft' if length == 'feet' else length[:2]}/s2"
    return "gal" if found["gal"] else found["g"]
