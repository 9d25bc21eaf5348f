"""The widgets that set one input of a live explorer."""

import math
from collections.abc import Sequence
from typing import Any

import ipywidgets
import numpy as np

_LOOK = {"style": {"description_width": "initial"}, "layout": {"flex": "1 1 auto"}}


def is_numeric(values: Sequence[Any]) -> bool:
    """Whether the values are all finite numbers, and so mark out a range."""
    kinds = (int, float, np.integer, np.floating)
    return all(
        isinstance(value, kinds) and not isinstance(value, bool) and math.isfinite(value)
        for value in values
    )


def _is_geometric(values: Sequence[float]) -> bool:
    """Whether the values span a decade, and are spaced more evenly in their logarithms."""
    grid = np.sort(np.array(values, float))
    if grid[0] <= 0 or grid[-1] < 10 * grid[0]:
        return False
    plain, logs = (np.diff(each) for each in (grid, np.log(grid)))
    return len(grid) == 2 or bool(logs.std() / logs.mean() < plain.std() / plain.mean())


class Choice:
    """A slider over values that have nothing between them, such as names."""

    def __init__(self, label: str, values: Sequence[Any], texts: Sequence[str], start: int) -> None:
        self.values = values
        self.source = ipywidgets.SelectionSlider(
            options=texts, index=start, description=label, **_LOOK
        )
        self.widgets = [self.source]

    def readings(self) -> list[Any]:
        return [self.values[self.source.index]]


class Range:
    """A slider that is dragged in round steps, and a box that takes any number in its range."""

    def __init__(self, label: str, values: Sequence[Any], whole: bool, start: int) -> None:
        self.values, self._whole = values, whole
        self._integers = all(isinstance(value, int | np.integer) for value in values)
        self._log = _is_geometric(values)
        number = int if whole else float
        low, high, value = number(min(values)), number(max(values)), number(values[start])
        if self._log:
            kind, step = ipywidgets.FloatLogSlider, math.log10(high / low) / 200
        elif whole:
            kind, step = ipywidgets.IntSlider, 1
        else:
            kind, step = ipywidgets.FloatSlider, 10.0 ** math.floor(math.log10((high - low) / 40))
        ends = {"min": self._place(low), "max": self._place(high)}
        self.slider = kind(value, step=step, description=label, readout=False, **ends, **_LOOK)
        box = ipywidgets.BoundedIntText if whole else ipywidgets.BoundedFloatText
        self.source = box(value, min=low, max=high, layout={"width": "7em"}, tooltip=label)
        self.widgets = [self.slider, self.source]
        self.slider.observe(self._dragged, "value")
        self.source.observe(self._typed, "value")

    def _place(self, value: float) -> float:
        return math.log10(value) if self._log else value

    def _under_handle(self) -> float:
        value = float(format(self.slider.value, ".3g" if self._log else ".12g"))
        return round(value) if self._whole else value

    def _dragged(self, _: object) -> None:
        # The browser moves the handle to the step nearest a typed number, and reports that move.
        gap = abs(self._place(self.slider.value) - self._place(self.source.value))
        if gap > 0.501 * self.slider.step:
            self.source.value = self._under_handle()

    def _typed(self, _: object) -> None:
        if self.source.value != self._under_handle():
            self.slider.value = self.source.value

    def readings(self) -> list[Any]:
        """The value, then coarser ones for a function that needs an integer or a listed value."""
        value = self.source.value
        nearest = min(self.values, key=lambda each: abs(self._place(each) - self._place(value)))
        if math.isclose(value, nearest):
            return [nearest]
        if not self._integers:
            return [value, nearest]
        exact = [value] if value % 1 else []
        return list(dict.fromkeys([*exact, round(value), nearest]))
