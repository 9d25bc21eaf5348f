"""What the notebooks use to show things: sliders, tables, equations, answers and the plot style.

This package needs the ``chapters`` extra. A case's drawings are in that case's folder.
"""

from relib_book.page.answers import answer
from relib_book.page.comparisons import comparison_table
from relib_book.page.display import download, equation, scientific, table, tex
from relib_book.page.figures import show
from relib_book.page.sliders import Slider, explore
from relib_book.page.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, figure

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
