"""Ticks and axis labels, drawn once for all of an explorer's frames: they are half the work."""

from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from PIL import Image

_STYLES = {
    Text: "visible alpha color text fontfamily fontsize fontweight fontstyle rotation position",
    Line2D: "visible alpha color linewidth linestyle marker markersize markeredgecolor",
}


class Backdrop:
    """The ticks and axis labels of a figure. Make it before the figure is laid out or drawn."""

    def __init__(self, fig: Figure) -> None:
        self._fig, self._looks = fig, _looks(fig)

    def fits(self, fig: Figure) -> bool:
        """Whether another figure that is not yet laid out has the same ticks and labels."""
        return fig is not self._fig and _looks(fig) == self._looks

    def lend(self, fig: Figure) -> None:
        """Put the finished pixels in the place of the figure's own ticks and labels."""
        for axis, layer in zip(_plain_axes(fig), self._layers, strict=True):
            axis.set_visible(False)
            if layer:
                axis.axes.add_artist(_Stamp(*layer, axis.get_zorder()))

    @cached_property
    def _layers(self) -> list[tuple[int, int, np.ndarray] | None]:
        return [_layer(self._fig, axis) for axis in _plain_axes(self._fig)]


class _Stamp(Artist):
    def __init__(self, left: int, bottom: int, pixels: np.ndarray, zorder: float) -> None:
        super().__init__()
        self._image, self.zorder = (left, bottom, pixels), zorder

    def draw(self, renderer: Any) -> None:
        renderer.draw_image(renderer.new_gc(), *self._image)


def _layer(fig: Figure, axis: Axis) -> tuple[int, int, np.ndarray] | None:
    """The lower left corner and the pixels of an axis drawn alone, or None if it is blank."""
    width, height = fig.canvas.get_width_height(physical=True)
    renderer = RendererAgg(width, height, fig.dpi)
    renderer.clear()
    axis.draw(renderer)
    image = Image.fromarray(np.asarray(renderer.buffer_rgba()))
    box = image.getbbox()
    return box and (box[0], height - box[3], np.asarray(image.crop(box))[::-1].copy())


def _plain_axes(fig: Figure) -> list[Axis]:
    """Each x and y axis whose place is fixed, and which cannot push a title up."""
    found: list[Axis] = []
    for ax in fig.axes:
        ticks = ax.xaxis.get_tick_params()
        on_top = ticks.get("top") or ticks.get("labeltop") or ax.xaxis.get_label_position() == "top"
        fixed = ax.get_adjustable() == "box" and ax.get_axes_locator() is None
        if ax.name == "rectilinear" and ax.axison and fixed and not on_top:
            found += [axis for axis in (ax.xaxis, ax.yaxis) if axis.get_visible()]
    return found


def _looks(fig: Figure) -> list[object]:
    """What decides how the figure's ticks and labels look."""
    looks: list[object] = [fig.get_size_inches().tolist()]
    for axis in _plain_axes(fig):
        ax = axis.axes
        looks += [fig.axes.index(ax), ax.get_xlim(), ax.get_ylim(), axis.get_scale()]
        looks += [ax.get_aspect(), ax.get_anchor(), axis.labelpad, axis.get_label_position()]
        looks += [axis.get_tick_params(which) for which in ("major", "minor")]
        looks += [spine.get_position() for spine in ax.spines.values()]
        for ticker, places in (
            (axis.get_major_formatter(), axis.get_majorticklocs()),
            (axis.get_minor_formatter(), axis.get_minorticklocs()),
        ):
            looks += [list(places), ticker.format_ticks(list(places))]
            if ticker.get_offset():  # it may move the title, so the axis must be drawn afresh
                return [object()]
        # Only the ticks made so far can have been styled singly. Later ones copy the first.
        ticks = [*axis.majorTicks, *axis.minorTicks]
        for part in [axis.label, *(child for tick in ticks for child in tick.get_children())]:
            looks += [str(getattr(part, f"get_{name}")()) for name in _STYLES[type(part)].split()]
    return looks
