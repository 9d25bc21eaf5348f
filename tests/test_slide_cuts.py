"""Where a long box is cut into slides, and that cutting a cell loses nothing."""

from nbformat.v4 import new_markdown_cell

from _ext.editions.plain_cells import text_cell, text_of
from _ext.slides.height import SLIDE_LINES, widened
from _ext.slides.lecture import height, slides_of, with_slideshow
from _ext.slides.parts import parts_of
from relib_book.page.lines import aligned

STEPS = "".join(f"Step {i} gives\n\n{{eval}}`step({i})`\n\n" for i in range(12))
BOX = f"***\n\n**Example 1.1. Long**\n\n{STEPS}***"


def chapter():
    shown = BOX.replace("{eval}`step(", "$$\nx = ").replace(")`", "\n$$")
    prose = "# 1. Title\n\n**Why?**\n\n## 1.1. Section\n\nMere prose."
    return [new_markdown_cell(prose), text_cell(BOX, shown, [])]


def test_a_long_box_is_cut_evenly_and_never_between_a_formula_and_its_words():
    parts = list(parts_of(chapter()))
    _, first, *others = slides_of(parts)
    assert others and all(slide.continued == "**Example 1.1. Long**" for slide in others)
    assert all(parts[slide.parts[0]].shown.startswith("Step") for slide in others)
    for slide in (first, *others):
        assert slide.titles == ("1.1. Section",)
        assert SLIDE_LINES / 2 < height(parts, slide.parts) <= SLIDE_LINES


def test_the_cut_cells_keep_all_their_text_and_their_roles():
    cells = chapter()
    parts = list(parts_of(cells))
    cut = list(with_slideshow(cells, parts, slides_of(parts)))
    types = [cell.metadata.slideshow["slide_type"] for cell in cut]
    assert types == ["slide", "slide", "skip", "-", "subslide", "subslide"]
    assert "\n\n".join(map(text_of, cut)) == "\n\n".join(map(text_of, cells))
    assert "x = 11" in cut[-1].outputs[0].data["text/markdown"]


def test_lines_broken_for_a_phone_are_joined_as_far_as_a_slide_allows():
    short, long = (aligned([["a", *["1234 + 5678"] * sides], ["b", "2"]]) for sides in (4, 8))
    assert short.count(r"\\") > widened(short).count(r"\\") == 1
    assert widened(long).count(r"\\") == 2
