"""What the notebooks use to show things: sliders, tables, equations and the plot style.

This package needs the ``book`` extra. The drawings of the structures are in its modules, one
per source.
"""

from relib.teaching.display import comparison_table, download, equation, scientific, table
from relib.teaching.figures import show
from relib.teaching.sliders import Slider, explore
from relib.teaching.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, figure

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Slider",
    "comparison_table",
    "download",
    "equation",
    "explore",
    "figure",
    "scientific",
    "show",
    "table",
]
