"""What the chapters are written with: derivations, worked examples, exercises and figures.

This package needs the ``chapters`` extra. A case's drawings are in that case's folder.
"""

from relib_book.page.answers import Answer, answer
from relib_book.page.comparisons import comparison_table
from relib_book.page.derivation import arranged, formula, prove_equal
from relib_book.page.display import download, equation, markdown_table, scientific, table, tex
from relib_book.page.exercises import Exercise, Problem, Vary, exercise
from relib_book.page.figures import show
from relib_book.page.normal import Phi, Phi_inverse, phi, with_Phi
from relib_book.page.printer import symbols
from relib_book.page.sliders import Slider, explore
from relib_book.page.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, figure
from relib_book.page.working import Working

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "Answer",
    "Exercise",
    "Phi",
    "Phi_inverse",
    "Problem",
    "Slider",
    "Vary",
    "Working",
    "answer",
    "arranged",
    "comparison_table",
    "download",
    "equation",
    "exercise",
    "explore",
    "figure",
    "formula",
    "markdown_table",
    "phi",
    "prove_equal",
    "scientific",
    "show",
    "symbols",
    "table",
    "tex",
    "with_Phi",
]
