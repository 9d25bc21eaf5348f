"""Explorers: live widgets under a kernel, frames drawn beforehand in the built book."""

import gc
import itertools
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any

import numpy as np
from IPython.display import HTML, display
from matplotlib.figure import Figure

from relib.errors import ModelError
from relib_book.page._backdrop import Backdrop
from relib_book.page._captions import captioned
from relib_book.page._controls import Choice, Range, is_numeric
from relib_book.page._live import Explorer
from relib_book.page._mode import build_folder
from relib_book.page.figures import image_tag, image_uri

MAX_FRAMES = 64

Position = tuple[int, ...]  # an index into each slider's values


@dataclass(frozen=True)
class Slider:
    """One input of an explorer.

    The built book offers the listed values. Under a kernel, a slider of numbers takes any value
    from the least to the greatest, dragged or typed, on a log scale if they grow geometrically.
    If the drawing function fails there, the explorer draws the nearest integer or listed value
    that works, and says so.

    Attributes
    ----------
    label : str
        Plain text, with the unit.
    values : sequence
        The positions: numbers or short strings.
    default : optional
        The value shown first, and in print. The first one if left out.
    format : str
        Format specification for a number, such as ``".2f"``.
    whole : bool
        True for a count, an index or a seed: the slider takes only the integers in its range.
    """

    label: str
    values: Sequence[Any]
    default: Any = None
    format: str = "g"
    whole: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", tuple(self.values))
        if len(set(self._texts)) < max(len(self.values), 2):
            raise ModelError(f"the slider {self.label!r} needs two or more values that print apart")
        if self.default is not None and self._text(self.default) not in self._texts:
            raise ModelError(f"the default {self.default!r} is not a value of {self.label!r}")
        if self.whole and (not is_numeric(self.values) or any(each % 1 for each in self.values)):
            raise ModelError(f"the slider {self.label!r} is whole, so its values must be integers")

    def _text(self, value: Any) -> str:
        return value if isinstance(value, str) else format(value, self.format)

    @property
    def _texts(self) -> list[str]:
        return [self._text(value) for value in self.values]

    @property
    def _start(self) -> int:
        return 0 if self.default is None else self._texts.index(self._text(self.default))

    def _control(self) -> Choice | Range:
        if is_numeric(self.values):
            return Range(self.label, self.values, self.whole, self._start)
        return Choice(self.label, self.values, self._texts, self._start)


def explore(
    draw: Callable[..., Figure],
    *,
    alt: str,
    caption: str | Slider = "",
    label: str | Slider = "",
    **sliders: Slider,
) -> None:
    """Display a figure that follows its sliders, in JupyterLab and in the built book alike.

    Parameters
    ----------
    draw : callable
        Takes one value per slider, by name, and returns a figure. It must keep its axis limits
        fixed, and put the key result in a title, which also joins the frame's alt text.
    alt : str
        What the figure shows, for a reader who cannot see it.
    caption, label : str
        As for `show`. A `Slider` given under either name is one of the sliders.
    **sliders : Slider
        By the names of `draw`'s arguments. The book draws every combination, at most 64.
    """
    if isinstance(caption, Slider):
        sliders["caption"], caption = caption, ""
    if isinstance(label, Slider):
        sliders["label"], label = label, ""
    if not sliders or not all(isinstance(slider, Slider) for slider in sliders.values()):
        raise ModelError("explore needs a Slider for each argument of the drawing function")
    _settle_memory()
    frames = _Frames(draw, alt, sliders)
    if build_folder() is not None:
        display(HTML(captioned(_static(frames), caption, label)))
        return
    legend = HTML(captioned("", caption, label))
    controls = {name: slider._control() for name, slider in frames.sliders.items()}
    display(Explorer(controls, frames.tag, image_tag(frames.first, *frames.opening)))
    if caption:
        display(legend)


@cache
def _settle_memory() -> None:
    """Exempt the loaded libraries from garbage collection, which would stall a drag for 0.2 s."""
    gc.collect()
    gc.freeze()


class _Frames:
    """Draws frames on the layout of the default one, so that the axes stand still."""

    def __init__(
        self, draw: Callable[..., Figure], alt: str, sliders: Mapping[str, Slider]
    ) -> None:
        self._draw, self._alt, self.sliders = draw, alt, sliders
        self.start = tuple(slider._start for slider in sliders.values())
        self.first = self.figure(self.values(self.start))
        self._backdrop = Backdrop(self.first)
        self.first.draw_without_rendering()
        self._boxes = [ax.get_position(original=True).frozen() for ax in self.first.axes]
        self.opening = self._render(self.first)

    def values(self, position: Position) -> dict[str, Any]:
        pairs = zip(self.sliders.items(), position, strict=True)
        return {name: slider.values[i] for (name, slider), i in pairs}

    def figure(self, values: Mapping[str, Any]) -> Figure:
        fig = self._draw(**values)
        if not isinstance(fig, Figure):
            raise ModelError("the drawing function must return its figure")
        return fig

    def render(self, fig: Figure) -> tuple[str, str]:
        """The image's URI and its alt text."""
        if self._backdrop.fits(fig):
            self._backdrop.lend(fig)
        return self._render(fig)

    def _render(self, fig: Figure) -> tuple[str, str]:
        fig.set_layout_engine("none")
        for ax, box in zip(fig.axes, self._boxes, strict=True):
            ax.set_position(box)
        titles = [ax.get_title(side) for ax in fig.axes for side in ("left", "center")]
        words = " ".join([self._alt, fig.get_suptitle(), *titles]).split()
        return image_uri(fig, dpi=125), " ".join(words)

    def tag(self, values: Mapping[str, Any]) -> str:
        return image_tag(self.first, *self.render(self.figure(values)))


def _static(frames: _Frames) -> str:
    """Range inputs over every frame. The book's ``explorer.js`` brings them to life."""
    sizes = [len(slider.values) for slider in frames.sliders.values()]
    if math.prod(sizes) > MAX_FRAMES:
        raise ModelError(f"{math.prod(sizes)} frames are too many; the limit is {MAX_FRAMES}")
    rendered = {}
    for position in itertools.product(*map(range, sizes)):
        if position == frames.start:
            rendered[position] = frames.opening
            continue
        fig = frames.figure(frames.values(position))
        if not np.allclose(_limits(fig), _limits(frames.first), rtol=1e-6, atol=0):
            raise ModelError(f"the axis limits change at slider position {position}; fix them")
        rendered[position] = frames.render(fig)

    controls = "".join(
        f'<label><span>{escape(slider.label)}</span><input type="range" min="0" '
        f'max="{len(slider.values) - 1}" value="{slider._start}" autocomplete="off" disabled '
        f'aria-label="{escape(slider.label)}" data-texts="{escape(json.dumps(slider._texts))}">'
        f'<span class="value">{escape(slider._texts[slider._start])}</span></label>'
        for slider in frames.sliders.values()
    )
    data = json.dumps(list(rendered.values())).replace("<", "\\u003c")
    return (
        f'<div class="relib-explorer">{controls}{image_tag(frames.first, *frames.opening)}'
        f'<script type="application/json">{data}</script></div>'
    )


def _limits(fig: Figure) -> list[float]:
    return [limit for ax in fig.axes for limit in (*ax.get_xlim(), *ax.get_ylim())]
