"""An explorer under a kernel: its picture follows its controls."""

import asyncio
import itertools
import math
import time
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import ipywidgets

from relib_book.page._controls import Choice, Range

_PAUSE = 0.02  # s after a redraw, in which the kernel reads the moves that arrived during it


class Explorer(ipywidgets.VBox):
    """Controls over a picture. `tag` turns the controls' values, by name, into the picture."""

    def __init__(
        self,
        controls: Mapping[str, Choice | Range],
        tag: Callable[[Mapping[str, Any]], str],
        first: str,
    ) -> None:
        self.controls, self.tag, self.picture = controls, tag, ipywidgets.HTML(first)
        self._drawn_at, self._waiting = -math.inf, False
        rows = [
            ipywidgets.HBox(control.widgets, layout={"width": "min(100%, 616px)"})
            for control in controls.values()
        ]
        super().__init__([*rows, self.picture])
        for control in controls.values():
            control.source.observe(self._moved, "value")

    def _moved(self, _: object) -> None:
        """Redraw at once after a rest. In a burst of moves, redraw once, for the latest."""
        if self._waiting:
            return
        loop = _running_loop()
        if loop is None or time.monotonic() - self._drawn_at > _PAUSE:
            self._redraw()
        else:
            self._waiting = True
            loop.call_later(_PAUSE, self._redraw)

    def _redraw(self) -> None:
        self._waiting = False
        self.picture.value = self._nearest_picture()
        self._drawn_at = time.monotonic()

    def _nearest_picture(self) -> str:
        """The picture asked for. If that fails, the nearest that can be drawn, and the error."""
        readings = [control.readings() for control in self.controls.values()]
        failure = ""
        for ranks in sorted(itertools.product(*(range(len(each)) for each in readings)), key=sum):
            values = {
                name: each[rank]
                for name, each, rank in zip(self.controls, readings, ranks, strict=True)
            }
            try:
                picture = self.tag(values)
            except Exception as error:  # the widget would hide it, and keep a stale picture
                failure = failure or escape(f"{type(error).__name__}: {error}")
                continue
            if not failure:
                return picture
            pairs = zip(values.items(), ranks, strict=True)
            used = ", ".join(f"{name} = {value:.12g}" for (name, value), rank in pairs if rank)
            return f"{picture}<p>Drawn for {escape(used)}. The value asked for gives {failure}</p>"
        return f"<pre>{failure}</pre>"


def _running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
