"""Boxes in which a reader types the answer to an exercise, and is told whether it is right."""

import math
import re
from html import escape

import ipywidgets
from IPython.display import HTML, display

from relib.errors import ModelError
from relib_book.page._mode import build_folder

# The book's answers.js reads and judges in the same way, and one table of cases tests both.
_PLAIN = str.maketrans("−–⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹×·*", "---+0123456789xxx")
_NUMBER = re.compile(
    r"([+-]?)(?:(\d+\.?\d*|\.\d+)(?:(?:e|x10\^?)([+-]?\d+))?|10\^([+-]?\d+))", re.A
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", re.A)


def answer(
    name: str, value: float, *, unit: str = "", percent: float = 1.0, tolerance: float | None = None
) -> None:
    """Display a box that checks a typed number against `value`, with no kernel in the built book.

    Parameters
    ----------
    name : str
        What is asked for, as plain text.
    value : float
        The right answer, in `unit`.
    unit : str
    percent : float
        How far an answer may be from `value`, in per cent of it. The box says so.
    tolerance : float, optional
        The same in `unit`; it replaces `percent`.
    """
    value = float(value)
    margin = abs(value) * percent / 100 if tolerance is None else float(tolerance)
    if not math.isfinite(value):
        raise ModelError(f"the answer for {name!r} must be a finite number, not {value}")
    if not 0 < margin < math.inf:
        raise ModelError(f"the answer for {name!r} needs a positive tolerance; give `tolerance`")
    if unit == "%":  # "within 1 %" would have two meanings
        within = f"{margin:.2g} percentage point{'' if margin == 1 else 's'}"
    else:
        within = f"{percent:g} %" if tolerance is None else f"{tolerance:g} {unit}".strip()
    hint = f"Answer to within {within}."
    if build_folder() is None:
        display(_live(name, value, margin, unit, hint))
        return
    display(
        HTML(
            f'<form class="relib-answer" data-value="{value!r}" data-margin="{margin!r}" '
            f'data-unit="{escape(unit)}"><label><span>{escape(name)} =</span> <input type="text" '
            'autocomplete="off" autocapitalize="off" spellcheck="false" maxlength="60" disabled> '
            f"<span>{escape(unit)}</span></label> <button disabled>Check</button>"
            f'<small>{escape(hint)}</small><output aria-live="polite"></output></form>'
        )
    )


def _live(name: str, value: float, margin: float, unit: str, hint: str) -> ipywidgets.Widget:
    box = ipywidgets.Text(continuous_update=False, layout={"width": "10em"})
    verdict = ipywidgets.Label(f"{hint} Press Enter to check.")

    def judge(_: object) -> None:
        verdict.value = f"{_verdict(box.value, value, margin, unit)} {hint}"

    box.observe(judge, "value")
    line = ipywidgets.HBox([ipywidgets.Label(f"{name} ="), box, ipywidgets.Label(unit)])
    return ipywidgets.VBox([line, verdict])


def _tidy(text: str) -> str:
    text = re.sub("10(?=[⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])", "10^", text).replace("**", "^")
    return re.sub(r"[\s(){}]", "", text.translate(_PLAIN).lower())


def _readings(typed: str, unit: str) -> list[float]:
    """The numbers that the text could mean: the comma of 1,250 may or may not be a decimal one."""
    text = _tidy(typed).removesuffix(_tidy(unit))
    scale = 0.01 if text.endswith("%") else 1
    text = text.removesuffix("%")
    forms = [text.replace(",", ".")]
    if _GROUPED.fullmatch(text):
        forms.append(text.replace(",", ""))
    found = [match.groups() for form in forms if (match := _NUMBER.fullmatch(form))]
    return [scale * float(f"{sign}{digits or 1}e{a or b or 0}") for sign, digits, a, b in found]


def _verdict(typed: str, value: float, margin: float, unit: str) -> str:
    readings = _readings(typed, unit)
    margin *= 1 + 1e-9  # an answer just at the limit is within it
    if not readings:
        return "Type one number, such as 2.5 or 1.2e-3."
    if any(abs(number - value) <= margin for number in readings):
        return "✓ Right."
    if any(abs(number + value) <= margin for number in readings):
        return "✗ Not yet: check the sign."
    return "✗ Not yet. Check your working, or open the solution."
