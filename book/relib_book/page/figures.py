"""Figures as compact images with alt text and a caption."""

import base64
import io
import threading
from functools import lru_cache
from html import escape

import numpy as np
from IPython.display import HTML, display
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from relib.errors import ModelError
from relib_book.page._captions import captioned

_PIXELS_PER_INCH = 110  # on the page


@lru_cache(maxsize=8)
def _renderer(width: int, height: int, dpi: float, thread: int) -> RendererAgg:
    """One for each thread, since a kernel may redraw a widget while it runs a cell."""
    return RendererAgg(width, height, dpi)


class _Canvas(FigureCanvasAgg):
    """Figures of one size share a renderer, which remembers the text that it has laid out."""

    def get_renderer(self) -> RendererAgg:
        width, height = self.get_width_height(physical=True)
        return _renderer(width, height, self.figure.dpi, threading.get_ident())


def image_uri(fig: Figure, dpi: int) -> str:
    """The figure as a data URI: lossless WebP on a small palette, a fifth the size of a PNG."""
    fig.set_dpi(dpi)
    canvas = _Canvas(fig)
    canvas.draw()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = pixels.quantize(96, Image.Quantize.FASTOCTREE)
    # The quantiser averages white with its near neighbours; make the paper white again.
    palette = np.reshape(image.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) >= 250] = 255
    image.putpalette(palette.ravel().tolist())
    data = io.BytesIO()
    image.save(data, "WEBP", lossless=True, method=1, quality=0)
    return "data:image/webp;base64," + base64.b64encode(data.getvalue()).decode()


def image_tag(fig: Figure, uri: str, alt: str) -> str:
    if not alt.strip():
        raise ModelError("a figure needs alt text that says what it shows")
    width, height = np.round(fig.get_size_inches() * _PIXELS_PER_INCH).astype(int)
    return (
        f'<img src="{uri}" alt="{escape(alt)}" width="{width}" height="{height}" '
        'style="max-width:100%;height:auto">'
    )


def show(fig: Figure, *, alt: str, caption: str = "", label: str = "") -> None:
    """Display a figure.

    Parameters
    ----------
    fig : matplotlib.figure.Figure
    alt : str
        What the figure shows, for a reader who cannot see it.
    caption : str
        Plain text under the figure: its message. The book numbers a figure that has one.
    label : str
        A name to link to, such as ``"fig-hanger"``.
    """
    image = image_tag(fig, image_uri(fig, dpi=170), alt)
    display(HTML(captioned(image, caption, label)))
