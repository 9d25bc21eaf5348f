"""Figures as compact images with alt text and a caption."""

import base64
import io
from html import escape

import numpy as np
from IPython.display import HTML, display
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from relib.errors import ModelError
from relib.teaching._captions import captioned

_PIXELS_PER_INCH = 110  # on the page


def image_uri(fig: Figure, dpi: int) -> str:
    """The figure as a data URI: lossless WebP on a small palette, a fifth the size of a PNG."""
    fig.set_dpi(dpi)
    canvas = FigureCanvasAgg(fig)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[..., :3]
    image = Image.fromarray(pixels).quantize(96, Image.Quantize.FASTOCTREE)
    # The quantiser averages white with its near neighbours; make the paper white again.
    palette = np.reshape(image.getpalette() or [], (-1, 3))
    palette[palette.min(axis=1) >= 250] = 255
    image.putpalette(palette.ravel().tolist())
    data = io.BytesIO()
    image.save(data, "WEBP", lossless=True, method=1, quality=30)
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
