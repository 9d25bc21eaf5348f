"""Boxes in which a reader types the answer to an exercise, and is told whether it is right."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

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
_OTHER_UNIT = re.compile(r"(.*[\d⁰¹²³⁴⁵⁶⁷⁸⁹])\s*(?![ex]$)([A-Za-zµ°][A-Za-z/·.^ ]*[23²³]?)", re.A)

AT_THE_LIMIT = 1 + 1e-9  # an answer just at the limit is within it
NEAR = 3  # tolerances; about what rounding too early costs
CHECK_SHARE = 2 / 3
POWERS = (-6, -3, -2, -1, 1, 2, 3, 6)  # a slipped point, a percentage, or a unit's prefix


@dataclass(frozen=True)
class Answer:
    """One number that an exercise asks for.

    Attributes
    ----------
    name, value, unit, percent, tolerance
        As for `answer`.
    mistakes : mapping of str to float
        A hint for each usual mistake, and the number to which that mistake leads.
    check : float, optional
        The same number from relib or a second method. `ModelError` is raised unless it lies
        within two thirds of the tolerance, so that an answer by hand and an exact one both pass.
    """

    name: str
    value: float
    unit: str = ""
    percent: float = 1.0
    tolerance: float | None = None
    mistakes: Mapping[str, float] = field(default_factory=dict)
    check: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", float(self.value))
        about = f"the answer for {self.name!r}"
        if not math.isfinite(self.value):
            raise ModelError(f"{about} must be a finite number, not {self.value}")
        if not 0 < self.margin < math.inf:
            raise ModelError(f"{about} needs a positive tolerance; give `tolerance`")
        if self.check is not None and not abs(self.check - self.value) <= CHECK_SHARE * self.margin:
            raise ModelError(f"{about} is {self.value:.6g}, but its check is {self.check:.6g}")

    @property
    def margin(self) -> float:
        """How far a typed number may be from `value`."""
        if self.tolerance is None:
            return abs(self.value) * self.percent / 100
        return float(self.tolerance)

    def arguments(self) -> dict[str, Any]:
        """What `answer` needs to show the same box, as plain values."""
        mistakes = {hint: float(x) for hint, x in self.mistakes.items() if math.isfinite(x)}
        shared = {"name": self.name, "value": self.value, "unit": self.unit, "mistakes": mistakes}
        return shared | {"percent": self.percent, "tolerance": self.tolerance}

    def form(self) -> str:
        """The box for the built page, which ``answers.js`` brings to life."""
        return (
            f'<form class="relib-answer" data-value="{self.value!r}" data-margin="{self.margin!r}" '
            f'data-unit="{escape(self.unit)}" data-replies="{escape(json.dumps(self._replies()))}">'
            f'<label><span>{escape(self.name)} =</span> <input type="text" autocomplete="off" '
            'autocapitalize="off" spellcheck="false" maxlength="60" disabled> '
            f"<span>{escape(self.unit)}</span></label> <button disabled>Check</button>"
            f'<small>{escape(self.how_close())}</small><output aria-live="polite"></output></form>'
        )

    def widget(self) -> ipywidgets.Widget:
        """The box for a running notebook."""
        box = ipywidgets.Text(continuous_update=False, layout={"width": "10em"})
        verdict = ipywidgets.HTML(escape(f"{self.how_close()} Press Enter to check."))

        def judge(_: object) -> None:
            verdict.value = escape(f"{self.verdict(box.value)} {self.how_close()}", quote=False)

        box.observe(judge, "value")
        line = [ipywidgets.Label(f"{self.name} ="), box, ipywidgets.Label(self.unit)]
        return ipywidgets.VBox([ipywidgets.HBox(line), verdict])

    def verdict(self, typed: str) -> str:
        """The reply to a typed answer."""
        typed = re.split("[=≈]", typed)[-1]  # of "β = 2.68"
        readings = _readings(typed, self.unit)
        if not readings:
            other = _OTHER_UNIT.fullmatch(typed.strip())
            if other and _readings(other[1], ""):
                wanted = f"in {self.unit}" if self.unit else "as a plain number"
                return f"Give it {wanted}, not in {other[2]}."
            return "Type one number, such as 2.5 or 1.2e-3."
        for target, margin, reply in [(self.value, self.margin, "✓ Right."), *self._replies()]:
            if any(abs(number - target) <= margin * AT_THE_LIMIT for number in readings):
                return reply
        return "✗ Not yet. Check your working, or open the solution."

    def hints(self) -> list[tuple[float, float, str]]:
        """For each usual mistake: the number to which it leads, its margin, and its hint."""
        return [
            (x, abs(x) * self.percent / 100 if self.tolerance is None else self.margin, hint)
            for hint, x in self.arguments()["mistakes"].items()
        ]

    def _replies(self) -> list[tuple[float, float, str]]:
        """The wrong numbers that we can explain, each with its margin: the surest come first."""
        value, margin = self.value, self.margin
        share = margin / abs(value) if value else 0
        replies = [(x, within, f"✗ Not yet. {hint}") for x, within, hint in self.hints()]
        near = "✗ Close, but not within the tolerance. Keep more figures on the way."
        replies.append((value, NEAR * margin, near))
        replies.append((-value, margin, "✗ Not yet: check the sign."))
        if 0 < value < 1 and not self.unit:
            replies.append((1 - value, margin, "✗ That is one minus the answer: the other tail?"))
        if share < 1 / NEAR:
            tens = "✗ The figures are right, but check the power of ten and the units."
            replies += [(value * 10.0**k, margin * 10.0**k, tens) for k in POWERS]
        return replies

    def how_close(self) -> str:
        """The sentence that states the tolerance."""
        if self.unit == "%":  # "within 1 %" would have two meanings
            within = f"{self.margin:.2g} percentage point{'' if self.margin == 1 else 's'}"
        elif self.tolerance is None:
            within = f"{self.percent:g} %"
        else:
            within = f"{self.tolerance:g} {self.unit}".strip()
        return f"Answer to within {within}."


def answer(
    name: str,
    value: float,
    *,
    unit: str = "",
    percent: float = 1.0,
    tolerance: float | None = None,
    mistakes: Mapping[str, float] | None = None,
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
    mistakes : mapping of str to float, optional
        A hint for each usual mistake, and the number to which that mistake leads.
    """
    asked = Answer(name, value, unit, percent, tolerance, mistakes or {})
    if build_folder() is None:
        display(asked.widget())
    else:
        display(HTML(asked.form(), metadata={"relib": {"answers": [asked.arguments()]}}))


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
