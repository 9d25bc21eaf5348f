"""Agencies' layouts that are not read. Their blocks of header numbers must not pass for data."""

import re
from collections.abc import Sequence

from relib.files.text import Line, UnknownLayout

_SIGNATURES = {
    "COSMOS": r"\(format v\d\d\.\d\d with|integer-header values follow",
    "USGS SMC": r"\A\s*\d (?:(?:un)?corrected accelerogram|velocity|displacement|response spectra"
    r"|fourier amplitude|unknown)",
    "GeoNet": r"accelerogram.*gns science",
    "CSMIP": r"^\s*(?:un)?corrected accelerogram|^response and fourier amplitude spectra",
    "SAC text": r"^\s*(?:-12345(?:\.0*)?\s+){4}",
}
# All of them have a block of whole numbers, which a table cut out of such a file has lost.
_INTEGERS = re.compile(r"(?m)^[ \t]*-?\d+(?:(?:[ \t]+-?|-)\d+){4,}[ \t]*$")
# After such a block, other layouts go on with words, or with a row of decimal numbers.
_NEXT_BLOCK = re.compile(
    r"(?m)^(?![ \t]*[#%!*]).*[a-z]{3} +[a-z]{2}.*\n[-+.\de \t]{20,}$|^(?: *-?\d*\.\d+ ){3}"
)


def refuse(lines: Sequence[Line]) -> None:
    head = "\n".join(line.text[:200].lower() for line in lines[:100])
    integers = _INTEGERS.search(head)
    if not integers:
        return
    for name, signature in _SIGNATURES.items():
        if re.search(signature, head, re.MULTILINE):
            raise UnknownLayout(f"this looks like a {name} file, which is not read")
    block = len(integers[0].split()) >= 8 and integers[0].strip("0 \t")
    if block and _NEXT_BLOCK.search(head, integers.end()):
        raise UnknownLayout("this layout, which changes between blocks of numbers, is not known")
