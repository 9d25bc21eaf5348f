"""What the notebooks use to show things: sliders, tables, equations, answers and the plot style.

This package needs the ``book`` extra. The drawings of the structures are in its modules, one
per source.
"""

from relib.teaching.answers import answer
from relib.teaching.display import comparison_table, download, equation, scientific, table, tex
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
    "answer",
    "comparison_table",
    "download",
    "equation",
    "explore",
    "figure",
    "scientific",
    "show",
    "table",
    "tex",
]
